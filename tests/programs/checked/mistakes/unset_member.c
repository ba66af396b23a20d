// mode: check

struct point {
    double x, y;
};

int main(void) {
    struct point p, copy;
    p.x = 1;
    copy = p;
    return copy.x + copy.y; // fault: uninitialized_read copy.y is read
}
