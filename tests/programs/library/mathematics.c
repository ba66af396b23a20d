// math.h, complex.h and tgmath.h, with errno, and the generators' sequences.
#include <errno.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <tgmath.h>

static volatile double half = 0.5, zero = 0;
#define SHOW(expression) (errno = 0, show(#expression, (expression)))
static void show(const char *expression, long double value) {
    printf("%s = %.12Lg %d\n", expression, isnan(value) ? NAN : value, errno);
}

int main(void) {
    double whole;
    int exponent;
    SHOW(sin(half) + cos(half) + tan(half) + atan2(half, -1) + sinh(half) + erf(half) + tgamma(half));
    SHOW(exp(half) + log(half) + log10(half) + cbrt(half) + hypot(half, 2) + lgamma(half) + j0(half));
    SHOW(sqrt(-half));
    SHOW(log(zero));
    SHOW(pow(10, 400 + half));
    SHOW(acos(4 * half));
    SHOW(fmod(-7 - half, 2) + remainder(7 + half, 2));
    SHOW(fmod(half, zero));
    SHOW(round(-half) + rint(2 + half) + floor(-half) + ceil(half) + trunc(-1 - half) + lround(2 + half));
    SHOW(modf(-3 - half, &whole));
    SHOW(frexp(96 * half, &exponent));
    SHOW(whole + exponent + ldexp(half, 5) + ilogb(half) + fma(half, 3, 1) + fmax(half, NAN) + copysign(2, -zero));
    SHOW(sqrt((float)half));
    SHOW(pow((long double)half, -10000) / 1e3000L);
    SHOW(sizeof sqrt(1) + sizeof sqrt(1.0f) * 100 + sizeof pow(1.0f, 1.0L) * 10000 + sizeof fabs(I) * 1000000);
    printf("%d %d %d %d %d %d\n", !!isnan(zero / zero), isinf(-1 / zero), !!signbit(-zero), isnormal(DBL_MIN * half),
           fpclassify((float)(half * FLT_MIN)) == FP_SUBNORMAL, isunordered(half, NAN));
    double complex z = sqrt(CMPLX(-4, zero)) + exp(I * half) * conj(1 + I) + pow(1 + I * half, 3);
    printf("%.9f %.9f %.9f %.9f\n", creal(z), cimag(z), fabs(z), carg(z));
    printf("%.5f %.15Lf\n", cimag(log((float complex)z)), creal(acos((long double complex)z)));

    unsigned seed = 7;
    unsigned short state[3] = {1, 2, 3};
    printf("%d ", rand());
    printf("%f\n", drand48());
    for (unsigned i = 0; i < 4; i++) {
        srand(i * 1400000000);
        for (int skip = 0; skip < 100; skip++)
            rand();
        srand48(i);
        printf("%ld %d %ld %ld\n", random(), rand_r(&seed), lrand48(), jrand48(state));
    }
    printf("%d %d %d %d %x\n", __builtin_popcountll(-seed), __builtin_clz(seed), __builtin_ctzl(seed * 64L),
           __builtin_clrsb(seed >> 9), __builtin_bswap32(seed));
}
