// Files count as heap.
// limit: heap=300000
// status: memory_limit
#include <stdio.h>

int main(void) {
    FILE *file = fopen("large", "w");
    while (fputs("more and more", file) != EOF) {}
    return 1;
}
