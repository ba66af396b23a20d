// mode: check

int main(void) {
    int by = -1;
    return 8u >> by; // fault: invalid_shift shift by -1
}
