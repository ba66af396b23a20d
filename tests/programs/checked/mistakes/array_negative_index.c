// mode: check

int main(void) {
    int a[4] = {4, 3, 2, 1}, sum = 0;
    for (int i = 0; i < 4; i++)
        sum += a[i - 1]; // fault: out_of_bounds read of a[-1], but a has 4 elements
    return sum;
}
