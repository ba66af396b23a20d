// The processor raises one signal for this and for a zero divisor.
#include <limits.h>

int main(int argc, char **argv) {
    long total = argv != 0;
    for (long divisor = -5 * argc; divisor < 5; divisor++)
        total ^= LONG_MIN % divisor; // fault: signed_overflow lowest value
    return (int)total;
}
