#include <stdarg.h>
#include <stdio.h>

typedef struct { long a, b, c; } Triple;
typedef struct { char text[3]; } Tiny;

static Triple rotate(Triple t) { return (Triple){t.b, t.c, t.a}; }
static Triple twice(Triple t) { return rotate(rotate(t)); }
static Triple combine(Triple x, Triple y) { x.a += y.a * 10; return x; }

static void show(const char *kinds, ...) {
    va_list list, again;
    va_start(list, kinds);
    va_copy(again, list);
    for (; *kinds; kinds++) {
        switch (*kinds) {
        case 'i': printf("%d ", va_arg(list, int)); break;
        case 'd': printf("%g ", va_arg(list, double)); break;
        case 'x': printf("%Lg ", va_arg(list, long double)); break;
        case 'w': printf("%ld ", (long)(va_arg(list, __int128) >> 64)); break;
        case 'T': printf("%ld ", va_arg(list, Triple).c); break;
        case 't': printf("%s ", va_arg(list, Tiny).text); break;
        }
    }
    vprintf("%d\n", again);
    va_end(again);
    va_end(list);
}

static int address_taken(char c, double d) {
    char *p = &c;
    double *q = &d;
    return ++*p + *q;
}

int main(void) {
    Triple t = {1, 2, 3};
    t = rotate(t);
    Triple u = combine(rotate(t), twice(t));
    printf("%ld %ld %ld %ld\n", t.a, u.a, twice(u).b, (t = u).a);
    show("idxwTti", -1, 1.5f, 2.5L, (__int128)7 << 64, rotate(t), (Tiny){"ab"}, (char)'A');
    show("ii", printf("%d%d ", 1, printf("%s", "in")), address_taken(127, 0.5));
    int nested(int n) { return n + t.a++; }
    printf("%d ", nested(1));
    printf("%ld\n", t.a);
}
