// mode: check

int main(void) {
    int x = 1, y = 2, *p = &x, *q = &y;
    return *q + p[1]; // fault: out_of_bounds read of p[1], but that is outside x, a single int
}
