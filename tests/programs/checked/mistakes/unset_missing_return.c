// mode: check
#include <stdio.h>

static int sign(int n) {
    if (n > 0)
        return 1;
}

int main(void) {
    printf("%d\n", sign(0)); // fault: uninitialized_read the result of sign is used, but it ended without returning a value
}
