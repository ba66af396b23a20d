// mode: unchecked
// Loads that look the same, or look invariant, when a store in between does reach them.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int limit = 10, cells[12], *anchor = &cells[3], hidden;

typedef union {
    double number;
    unsigned long bits;
    struct { unsigned low, high; } halves;
    unsigned char bytes[8];
} View;

static int bump(int times) {
    hidden++;
    return times ? bump(times - 1) + hidden : 0;
}

// The sum's own store may move the row.
static void add_to(long **rows, long step, int rounds) {
    for (int k = 0; k < rounds; k++)
        rows[0][0] += step;
}

static void prefix_sums(int *to, const int *from, int n) {
    for (int i = 1; i < n; i++)
        to[i] = to[i - 1] + from[i - 1];
}

int main(int argc, char **argv) {
    int *end = argc > 5 ? &hidden : &limit, rounds = 0;
    for (int i = 0; i < limit; i++, rounds++)
        *end -= i & 1;
    for (int i = 0; i < 8; i++) {
        cells[3] += i;
        *anchor *= 2;
        rounds += cells[3];
    }
    for (int i = 0; i < 6; i++) {
        hidden += i;
        rounds += i == 4 ? bump(i) : hidden;
    }
    printf("%d %d %d\n", rounds, limit, hidden);

    View view = {1.5}, *shared = malloc(sizeof view), *same = shared + (argv[0] == 0);
    view.halves.low = 7;
    view.bytes[7] ^= 0x80;
    *shared = view;
    same->number *= 2;
    printf("%lx %x\n", view.bits, shared->halves.high);

    long *block[4] = {(long *)block, 0, 0, 0};
    add_to(block, sizeof(long), 3 + argc);
    printf("%td %ld\n", (long **)block[0] - block, (long)block[1]);

    for (int i = 0; i < 12; i++)
        cells[i] = i;
    prefix_sums(cells, cells + argc, 11);
    prefix_sums(cells + 1, cells + argc, 11);
    printf("%d %d\n", cells[5], cells[11]);
    return 0;
}
