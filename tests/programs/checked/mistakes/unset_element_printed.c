// mode: check
#include <stdio.h>

int main(void) {
    int a[3];
    a[0] = a[1] = 1;
    printf("%d\n", a[2]); // fault: uninitialized_read a[2] is read before it is given a value
}
