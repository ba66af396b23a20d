// mode: check
#include <stdlib.h>

static int compare(const void *a, const void *b) {
    return (a > b) - (a < b);
}

int main(void) {
    int a[3] = {3, 1, 2};
    qsort(a, 4, sizeof *a, compare); // fault: out_of_bounds a has 3 elements
}
