// mode: check

int main(void) {
    int a[3] = {1, 2, 3};
    return a[3]; // fault: out_of_bounds read of a[3], but a has 3 elements
}
