// Likewise for a copy, which must not be mistaken for an endless loop.
// limit: cycles=1000000
#include <string.h>

int main(void) {
    char bytes[8];
    volatile int size = -1;
    memcpy(bytes, "text", size); // fault: invalid_pointer
}
