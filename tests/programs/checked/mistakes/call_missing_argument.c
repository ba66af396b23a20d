// mode: check

static int add(int a, int b) {
    return a + b;
}

int main(void) {
    int (*f)(int) = (int (*)(int))add;
    return f(1); // fault: bad_call add takes 2 arguments, but this call gives it 1
}
