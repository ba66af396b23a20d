// mode: check

struct point {
    int x, y;
};

static int total(const struct point *p, int count) {
    int sum = 0;
    for (int i = 0; i <= count; i++)
        sum += p[i].y; // fault: out_of_bounds read of points[2].y, but points has 2 elements
    return sum;
}

int main(void) {
    struct point points[2] = {{1, 2}, {3, 4}};
    return total(points, 2);
}
