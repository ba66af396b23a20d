// mode: check

int main(void) {
    int a[2];
    return a[1]; // fault: uninitialized_read a[1] is read
}
