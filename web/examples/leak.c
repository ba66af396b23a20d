// Step through it to see the moment when the first block is
// lost.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    char *name = strdup("Ada");
    printf("Hello, %s\n", name);

    name = strdup("Grace");
    printf("Hello, %s\n", name);

    free(name);
    return 0;
}
