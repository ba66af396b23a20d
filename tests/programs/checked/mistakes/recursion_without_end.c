// limit: stack=1000000
// mode: check

static int count(int n) {
    return 1 + count(n + 1); // fault: stack_overflow the recursion goes too deep or never ends
}

int main(void) {
    return count(0);
}
