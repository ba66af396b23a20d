// mode: check
#include <stdlib.h>

int main(void) {
    int *a = calloc(2, sizeof *a), *first = a;
    a = realloc(a, 3 * sizeof *a);
    return *first; // fault: use_after_free freed on line 6 by realloc
}
