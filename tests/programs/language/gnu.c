// GNU C: statement expressions, case ranges, labels as values, cleanups, and constructors.
#include <stdio.h>

#define MAX(a, b) ({ __auto_type x_ = (a); typeof(b) y_ = (b); x_ > y_ ? x_ : y_; })
#define FIND(values, wanted) ({ __label__ found; int i_ = 0; \
    for (; i_ < 3; i_++) if (values[i_] == wanted) goto found; \
    i_ = -1; found: i_; })

struct pair { int a, b; };
union number { int i; double d; };

__attribute__((constructor(102))) static void second(void) { puts("second"); }
__attribute__((constructor(101))) static void first(void) { puts("first"); }
__attribute__((destructor)) static void last(void) { puts("last"); }
static void release(int *value) { printf("release %d\n", *value); }

static const char *classify(__int128 c) {
    switch (c) {
    case '0' ... '9': return "digit";
    case (__int128)1 << 100: return "huge";
    default: return "other";
    }
}

static int interpret(const char *code) {
    static void *operations[] = {&&add, &&twice, &&stop};
    static const int offsets[] = {&&stop - &&add};
    int value = 0;
    goto *operations[*code++ - '0'];
add: value++;
    goto *operations[*code++ - '0'];
twice: value *= 2;
    goto *(*code++ == '2' ? &&add + offsets[0] : &&twice);
stop: return value;
}

static int with_cleanups(void) {
    int outer __attribute__((cleanup(release))) = 1;
    for (int i = 2;; i++) {
        __attribute__((cleanup(release))) int inner = i;
        if (i == 2)
            continue;
        goto done;
    }
done:
    return outer++;
}

int main(void) {
    int n = 0, values[] = {4, 5, 6};
    printf("%g %d %d\n", MAX(1, 2.5), FIND(values, 6), FIND(values, 7));
    printf("%d\n", ({ struct pair p = {1, 2}; p; }).b);
    int chosen = ++n ?: 9;
    printf("%d %d %d\n", chosen, n, 0 ?: 9);
    printf("%s %s %s\n", classify('5'), classify((__int128)1 << 100), classify(((__int128)1 << 64) + '5'));
    printf("%d %d\n", interpret("00112"), with_cleanups());
    asm volatile("" : "=r"(n) : "0"(41) : "memory");
    void *bytes = values;
    printf("%d %d %g\n", n, *(int *)(bytes + sizeof(int)), ((union number)1.5).d);
    return 0;
}
