// mode: check
#include <stdlib.h>
#include <string.h>

int main(void) {
    const char *word = "hello";
    char *copy = malloc(strlen(word));
    strcpy(copy, word); // fault: out_of_bounds strcpy writes 6 bytes to copy, but the block has 5 bytes (allocated on line 7)
}
