// mode: check

int main(void) {
    int big[100000], *p = big;
    p[99999] = 1;
    p[100000] = 2; // fault: out_of_bounds write to big[100000], but big has 100000 elements
}
