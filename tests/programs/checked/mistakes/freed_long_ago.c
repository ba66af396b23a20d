// mode: check
#include <stdlib.h>

int main(void) {
    int *old = malloc(sizeof *old);
    free(old);
    for (int i = 0; i < 100000; i++)
        free(malloc(sizeof *old));
    int *fresh = calloc(1, sizeof *fresh);
    return *fresh + *old; // fault: use_after_free read of *old
}
