// A conversion that never ends is still charged as it goes.
// limit: cycles=2000000
#include <stdio.h>

int main(void) {
    return fscanf(fopen("/dev/zero", "r"), "%*s"); // fault: cycle_limit
}
