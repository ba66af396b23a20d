// limit: stack=100000
#include <stdio.h>

static int depth(int n) { return n ? depth(n - 1) + 1 : 0; } // fault: stack_overflow

int main(void) {
    printf("%d\n", depth(1000));
    return depth(100000);
}
