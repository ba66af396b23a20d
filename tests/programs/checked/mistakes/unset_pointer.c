// mode: check

int main(void) {
    int *p;
    *p = 1; // fault: uninitialized_read p is read
}
