// mode: check

int main(void) {
    int count = count + 1; // fault: uninitialized_read count is read
    return count;
}
