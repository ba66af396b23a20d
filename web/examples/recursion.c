// Step through it to watch the stack grow and shrink.
#include <stdio.h>

long factorial(int n) {
    if (n <= 1)
        return 1;
    long rest = factorial(n - 1);
    return n * rest;
}

int main(void) {
    printf("5! = %ld\n", factorial(5));
    return 0;
}
