// mode: check
#include <stdlib.h>

int main(void) {
    char *p = malloc(0);
    *p = 0; // fault: out_of_bounds write to *p, but the block has 0 bytes
}
