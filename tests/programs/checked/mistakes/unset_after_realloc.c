// mode: check
#include <stdlib.h>

int main(void) {
    int *a = calloc(2, sizeof *a);
    a = realloc(a, 4 * sizeof *a);
    return a[1] + a[2]; // fault: uninitialized_read a[2] is read
}
