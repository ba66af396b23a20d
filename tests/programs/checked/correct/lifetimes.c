// Objects that are still alive, however control came back to them.
#include <alloca.h>
#include <assert.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

static jmp_buf back;

static int sum(int count, ...) {
    va_list arguments;
    va_start(arguments, count);
    int total = 0;
    while (count--)
        total += *va_arg(arguments, int *);
    va_end(arguments);
    return total;
}

static int descend(int depth, int *outer) {
    int here[2] = {depth, *outer};
    if (depth == 3000)
        longjmp(back, 1);
    return descend(depth + 1, &here[0]) + here[1];
}

static int *counter(void) {
    static int count;
    return &count;
}

int main(void) {
    int kept = 4, *p = &kept, rounds = 0;
    if (!setjmp(back))
        descend(0, p);
    assert(*p == 4 && ++*counter() == 1);

    int *earlier = NULL;
again:;
    int declared = rounds;
    if (earlier)
        assert(*earlier == 1);
    earlier = &declared;
    if (!rounds++)
        goto again;

    char *taken[3];
    for (int i = 0; i < 3; i++)
        *(taken[i] = alloca(1)) = i;
    assert(*taken[0] + *taken[2] == 2);

    // Many more lives than there are generations of a tag.
    for (int i = 0; i < 600000; i++) {
        int inner[1] = {i};
        assert(sum(2, inner, &(int){1}) == i + 1);
    }
    for (int n = 0; n < 50; n++) {
        int values[n + 1];
        values[n] = n;
        assert(values[n] == n);
    }
    assert(*p == 4);
}
