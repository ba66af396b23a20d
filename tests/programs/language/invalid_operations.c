// The NaN of an invalid operation is negative, as on x86-64; one that is passed on keeps its sign.
#include <math.h>
#include <stdio.h>

#define SHOW(Type)                                                                     \
    do {                                                                               \
        volatile Type zero = 0, huge = INFINITY, given = NAN;                          \
        printf("%g %g %g %g %g\n", (double)(zero / zero), (double)(huge - huge),       \
               (double)(zero * huge), (double)(given + 1), sqrt((double)(zero - 1)));  \
    } while (0)

int main(void) {
    SHOW(float);
    SHOW(double);
    SHOW(long double);
}
