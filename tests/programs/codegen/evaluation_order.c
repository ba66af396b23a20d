// Where C leaves the order open, it is gcc's.
#include <stdio.h>

int total, at, cells[4], *cursor;
struct pair { int a, b; } pairs[2];

static int bump(void) { total += 10; at++; cursor++; return 1; }
static int say(int n) { printf("%d ", n); return n; }
static int *place(int n) { printf("p%d ", n); return cells; }
static int sum(int a, int b, int c) { return a + b + c; }
static int (*pick(int n))(int) { printf("f%d ", n); return say; }
static struct pair make(int n) { at++; return (struct pair){n, n}; }

#define TRY(expression)                                                          \
    do {                                                                         \
        total = 1, at = 0, cursor = cells, cells[0] = 100, cells[1] = 200;       \
        int value = (expression);                                                \
        printf("%s: %d %d %d %d\n", #expression, value, total, cells[0], cells[1]); \
    } while (0)

int main(void) {
    TRY(total + bump());
    TRY(total - bump());
    TRY(total < bump() * 5);
    TRY(total * 2 + bump());
    TRY(total += bump());
    TRY(total -= bump());
    TRY(cells[at] + bump());
    TRY(cells[at] = bump());
    TRY(cells[at] = bump() + 1);
    TRY(cells[at] = say(bump()));
    TRY(cells[at] += bump());
    TRY(cells[bump()] = total);
    TRY(*cursor = bump());
    TRY(*cursor += bump());
    TRY(cursor[bump()]);
    TRY(*place(1) = say(2));
    TRY(*place(1) = say(say(2)));
    TRY(*place(1) = say(2) + 1);
    TRY(*place(1) += say(2));
    TRY(*place(1) = *place(2));
    TRY(-say(1) + say(2));
    TRY(say(1) - (say(2) - say(3)));
    TRY(sum(say(1), say(2), say(3)));
    TRY(sum(total, bump(), total));
    TRY(printf("%d%d ", say(1), say(2)));
    TRY(pick(1)(say(2)));
    TRY((pairs[at] = make(7), pairs[0].a));
}
