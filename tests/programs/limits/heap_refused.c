// limit: heap=1000000
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    char *block = malloc(2000000);
    puts(block ? "granted" : "refused");
    block[0] = 1; // fault: memory_limit heap limit
}
