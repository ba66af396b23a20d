// Two minus signs are two negations, except where they can only be C's decrement.
// exit: 25
int main() {
    int a = 5;
    a--;
    --a;
    return ----7 + --(2 + 3) + 5--2 + a--a;
}
