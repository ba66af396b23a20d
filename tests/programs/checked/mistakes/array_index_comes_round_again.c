// mode: check

int main(void) {
    int a[2] = {1, 2}, *p = a;
    long index = 1L << 30;
    return p[index]; // fault: out_of_bounds p[1073741824]
}
