// A width of two billion costs no memory, and ends at the cycle limit.
// limit: cycles=50000000
#include <stdio.h>

int main(void) {
    return snprintf(NULL, 0, "%2000000000d%.2000000000f", 1, 1.0); // fault: cycle_limit
}
