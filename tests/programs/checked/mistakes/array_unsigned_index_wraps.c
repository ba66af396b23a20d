// mode: check

static int last(const int *values, unsigned count) {
    return values[count - 1]; // fault: out_of_bounds read of values[4294967295], but a has 2 elements
}

int main(void) {
    int a[2] = {1, 2};
    return last(a, 0);
}
