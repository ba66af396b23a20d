// Nor is anything outside the heap.
#include <stdlib.h>

int main(void) {
    char local[8], *volatile pointer = local;
    return !realloc(pointer, 100); // fault: invalid_free realloc
}
