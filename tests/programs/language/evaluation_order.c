// Where C leaves the order open, programs still get the one that gcc takes.
#include <stdio.h>

static int total, slots[4], place;
static int bump(void) { total += 10; place++; return 1; }

int main(void) {
    total = 1; printf("%d\n", total + bump());
    total = 1; printf("%d\n", total * bump());
    total = 1; printf("%d\n", total - bump());
    total = 1; printf("%d\n", total < bump() + 1);
    total = 1; total += bump(); printf("%d\n", total);
    total = 1; total -= bump(); printf("%d\n", total);
    place = 0; slots[place] += bump(); printf("%d %d\n", slots[0], slots[1]);
    return 0;
}
