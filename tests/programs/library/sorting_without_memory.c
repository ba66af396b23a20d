// With no room for a copy, qsort still sorts and keeps ties in order, and the run is not starved.
// limit: heap=100000
// exit: 3
#include <stdio.h>
#include <stdlib.h>

static struct pair { int key, place; } pairs[10000];

static int by_key(const void *a, const void *b) {
    return ((const struct pair *)a)->key - ((const struct pair *)b)->key;
}

int main(void) {
    unsigned long digest = 0;
    for (int i = 0; i < 10000; i++)
        pairs[i] = (struct pair){rand() % 100, i};
    qsort(pairs, 10000, sizeof *pairs, by_key);
    for (int i = 0; i < 10000; i++)
        digest = digest * 31 + pairs[i].place;
    printf("%lx\n", digest);
    return 3;
}
