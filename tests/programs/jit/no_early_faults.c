// What would fault is not hoisted out of a loop, or speculated, to where it would not have run.
#include <stdio.h>

static int sum(const int *maybe, int divisor, int rounds, int from) {
    int total = 0;
    for (int i = 0; i < rounds; i++) {
        if (i >= from)
            total += *maybe + 1000 / divisor;
        total += maybe ? maybe[0] : 1;
        total += divisor ? 7 % divisor : 2;
    }
    for (int i = from; i < rounds; i++)
        total += *maybe / divisor;
    return total;
}

int main(int argc, char **argv) {
    static int table[4] = {5};
    int far = argc << 28, total = 0;
    table[argc] = argv != 0;
    for (int i = 0; i < 100; i++)
        total += i > 100 * argc ? table[far] : 1;
    printf("%d %d %d\n", sum(argc > 1 ? table : 0, argc - 1, 50, 50), sum(table, argc, 50, 10), total);
    return 0;
}
