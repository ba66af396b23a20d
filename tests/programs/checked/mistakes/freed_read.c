// mode: check
#include <stdlib.h>

int main(void) {
    int *p = malloc(sizeof *p);
    *p = 1;
    free(p);
    return *p; // fault: use_after_free read of *p, but the block is gone: freed on line 7, allocated on line 5
}
