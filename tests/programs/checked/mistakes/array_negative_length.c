// mode: check

int main(int argc, char **argv) {
    int values[argc - 5]; // fault: stack_overflow negative size
    values[0] = 1;
}
