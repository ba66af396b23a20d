// mode: check
#include <stdlib.h>

static void allocate(int *p) {
    p = malloc(sizeof *p);
}

int main(void) {
    int *a = NULL;
    allocate(a);
    a[2] = 1; // fault: null_dereference write to a[2], but a is NULL
}
