// mode: check
#include <stdint.h>
#include <stdlib.h>

int main(void) {
    int *block = calloc(4, sizeof *block);
    int *p = (int *)((uintptr_t)block + 4);
    return p[3]; // fault: out_of_bounds read of p[3]
}
