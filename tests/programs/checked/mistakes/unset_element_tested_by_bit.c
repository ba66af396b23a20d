// mode: check

int main(void) {
    unsigned flags[2];
    if (flags[1] & 1) // fault: uninitialized_read flags[1] is read
        return 1;
}
