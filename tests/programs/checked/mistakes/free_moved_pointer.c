// mode: check
#include <stdlib.h>

int main(void) {
    int *p = malloc(4 * sizeof *p);
    p++;
    free(p); // fault: invalid_free it points 4 bytes past the start of its block
}
