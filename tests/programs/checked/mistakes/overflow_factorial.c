// mode: check

int main(void) {
    int product = 1;
    for (int i = 1; i <= 13; i++)
        product *= i; // fault: signed_overflow 479001600 * 13 does not fit in an int
}
