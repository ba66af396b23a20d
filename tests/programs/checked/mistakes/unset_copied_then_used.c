// mode: check

int main(void) {
    int a[3];
    a[1] = a[2] = 5;
    int best = a[0];
    if (a[1] > best) // fault: uninitialized_read a[0] is read on line 6 before it is given a value, and used here
        return 1;
}
