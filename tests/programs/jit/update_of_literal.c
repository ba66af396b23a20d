// One instruction reads and writes here, and it is the write that fails.
int main(int argc, char **argv) {
    char buffer[8] = "", *text = buffer;
    for (int i = 0; i < 100; i++) {
        text[argc] += 2; // fault: read_only_write
        text = i < 50 || !argv ? buffer : "literal";
    }
    return buffer[1];
}
