// A negative size is refused before any work is done.
#include <string.h>

int main(void) {
    char bytes[8];
    volatile int size = -1;
    memset(bytes, 0, size); // fault: invalid_pointer
}
