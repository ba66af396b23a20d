// A double free is a fault without checked mode too.
#include <stdlib.h>

int main(void) {
    char *a = malloc(8), *b = malloc(8);
    free(a);
    free(b);
    free(a); // fault: double_free already freed
}
