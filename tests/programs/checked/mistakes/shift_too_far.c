// mode: check

int main(void) {
    int bit = 40;
    long mask = 1 << bit; // fault: invalid_shift shift by 40, but the value has only 32 bits
}
