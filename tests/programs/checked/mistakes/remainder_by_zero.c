// mode: check

int main(void) {
    unsigned long a = 10, b = 3;
    return a % (b - 3); // fault: division_by_zero b - 3 is 0
}
