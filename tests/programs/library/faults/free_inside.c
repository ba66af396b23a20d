// A pointer into a block is not the block.
#include <stdlib.h>

int main(void) {
    char *block = malloc(50000);
    free(block + 1024); // fault: invalid_free not the start of a block
}
