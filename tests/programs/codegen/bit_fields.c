#include <stdio.h>

struct small { unsigned a : 1, b : 7; int c : 5, : 0, d : 32; _Bool e : 1; char f : 3; };
struct wide { long a : 40; unsigned long b : 24; __int128 c : 100; };
struct __attribute__((packed)) tight { char lead : 3; long across : 64; int odd : 21; unsigned end : 9; };

static struct tight *counted(struct tight *t, int *calls) {
    ++*calls;
    return t;
}

int main(void) {
    struct small s;
    s.b = 300, s.c = 17, s.a = 3, s.d = -1, s.e = 4, s.f = 5;
    printf("%d %d %d %d %d %d\n", s.a, s.b, s.c, s.d, s.e, s.f);
    printf("%d", s.c = 31);
    printf(" %d", s.b += 100);
    printf(" %d", s.a++);
    printf(" %d", --s.a);
    printf(" %d\n", s.b - 100 < 0);

    struct wide w = {-5, 0xabcdef, -((__int128)1 << 90)};
    w.a *= 1000000000, w.c >>= 60;
    printf("%ld %x %ld\n", (long)w.a, (unsigned)w.b, (long)w.c);

    struct tight t = {-1, 0x8123456789abcdef, -77777, 511};
    int calls = 0;
    counted(&t, &calls)->across += 0x10;
    counted(&t, &calls)->odd--;
    counted(&t, &calls)->end = 258;
    printf("%d %lx %d %d %d %zu\n", t.lead, (long)counted(&t, &calls)->across, t.odd, t.end, 0,
           sizeof t);
    return calls; // exit: 4
}
