// Built-in headers are read once for all programs, yet act as if read where they are included.
#define EXIT_FAILURE 9
enum { BEFORE = EXIT_FAILURE };
#undef EXIT_FAILURE
#include <stdlib.h>
enum { AFTER = EXIT_FAILURE };

#include <stdio.h>
#undef EOF
#include "stdio.h"
#ifdef EOF
#error a second #include defined it again
#endif

// These belong to headers that are not included.
int sqrt, isalpha, I, errno;

#define NDEBUG
#include <assert.h>
static int quiet(int calls) {
    assert(++calls == 0);
    return calls;
}
#undef NDEBUG
#include <assert.h>

int main(void) {
    int calls = 0;
    assert(++calls == 1);
    printf("%d %d %d %d %d\n", BEFORE, AFTER, quiet(0), calls, sqrt + isalpha + I + errno);
}
