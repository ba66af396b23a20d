// mode: check
#include <limits.h>

int main(void) {
    long n = LONG_MAX;
    n++; // fault: signed_overflow 9223372036854775807 + 1 does not fit in a long
}
