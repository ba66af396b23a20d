// Control that enters and leaves in the middle of things.
#include <setjmp.h>
#include <stdio.h>

static jmp_buf point;
static void fail(int code) { longjmp(point, code); }
int never_defined(void);

static int duff(int count) {
    int done = 0, rounds = (count + 3) / 4;
    switch (count % 4) {
    case 0: do { done++;
    case 3:      done++;
    case 2:      done++;
    case 1:      done++;
            } while (--rounds);
    }
    return done;
}

static int into_dead_code(int n) {
    goto inside;
    while (n < 100) {
        n *= 2;
    inside:
        n++;
    }
    if (0) { skipped: return n; }
    goto skipped;
}

static int threaded(const char *program) {
    static void *const steps[] = {&&add, &&twice, &&end};
    int value = 0;
    goto *steps[*program++ - '0'];
add:   value++;    goto *steps[*program++ - '0'];
twice: value *= 2; goto *steps[*program++ - '0'];
end:   return value;
}

int main(void) {
    printf("%d %d %d %d\n", duff(7), duff(8), into_dead_code(1), threaded("001012"));

    int sum = 0;
    for (int i = 0; i < 10; i++)
        sum = sum + 2 * ({ if (i == 3) continue; if (i == 6) break; i; });
    struct { int a[3]; } copy = ({ __typeof__(copy) inner = {{1, 2, 3}}; inner; });
    printf("%d %d %.1f\n", sum, copy.a[2], 0.5 + ({ int n = 0; while (n < 4) n++; n; }));

    volatile int tries = 0;
    if (100 + setjmp(point) < 103)
        fail(++tries);
    printf("%d\n", tries);

    if (sizeof(int) == 3) never_defined();
    while (0) never_defined();
    switch (2) { case 1: never_defined(); case 2: break; default: never_defined(); }
    return 0 && never_defined();
}
