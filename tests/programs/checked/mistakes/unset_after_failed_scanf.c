// mode: check
#include <stdio.h>

int main(void) {
    int n;
    scanf("%d", &n);
    return n * 2; // fault: uninitialized_read n is read
}
