// Bit-fields, bit sets and unions are used while their neighbouring bits have no value.
#include <assert.h>
#include <stdlib.h>
#include <string.h>

struct flags {
    unsigned ready : 1;
    int level : 5;
    unsigned long wide : 40;
    char after;
};

struct __attribute__((packed)) straddling {
    unsigned low : 7;
    unsigned long across : 64;
};

union number {
    char small;
    int whole;
    double real;
    unsigned char bytes[8];
};

int main(void) {
    struct flags flags, copy;
    flags.level = -3;
    assert(flags.level == -3);
    flags.wide = 1UL << 39;
    flags.wide++;
    copy = flags;
    assert(copy.wide == (1UL << 39) + 1 && copy.level == -3);

    struct straddling packed;
    packed.across = ~0UL;
    assert(packed.across == ~0UL);

    unsigned *set = malloc(4 * sizeof *set);
    set[1] |= 1U << 9;
    set[2] &= ~(1U << 3);
    assert(set[1] >> 9 & 1);
    assert(!(set[2] & 1U << 3));
    free(set);

    union number n, m;
    n.small = 'a';
    m = n;
    assert(m.small == 'a' && (m.whole & 0xff) == 'a' && (char)m.whole == 'a');
    n.real = 1.0;
    assert(n.bytes[7] == 0x3f);

    long double extended = 1.5L, other;
    memcpy(&other, &extended, 10);
    assert(other == 1.5L);
}
