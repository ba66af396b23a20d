// mode: check

int main(void) {
    int n = 1 << 30;
    return n << 2; // fault: signed_overflow 1073741824 << 2
}
