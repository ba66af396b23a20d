// So is one of a block that was joined with its neighbour.
#include <stdlib.h>

int main(void) {
    char *a = malloc(50000), *b = malloc(50000), *c = malloc(50000);
    free(a);
    free(b);
    free(b); // fault: double_free already freed
    free(c);
}
