// mode: check
#include <stdlib.h>

int main(void) {
    int *old = malloc(sizeof *old);
    free(old);
    int *fresh = malloc(sizeof *fresh);
    *fresh = 1;
    *old = 2; // fault: use_after_free write to *old
}
