// Arithmetic too small to be worth a call to the host.
#include <complex.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>

#define DIVISION(name, Result, Integer)                          \
    Result name(Integer dividend, Integer divisor) {             \
        return (Result){dividend / divisor, dividend % divisor}; \
    }

DIVISION(div, div_t, int)
DIVISION(ldiv, ldiv_t, long)
DIVISION(lldiv, lldiv_t, long long)
DIVISION(imaxdiv, imaxdiv_t, intmax_t)

#define PARTS(Real, suffix)                                \
    Real creal##suffix(Real _Complex z) {                  \
        return __real__ z;                                 \
    }                                                      \
    Real cimag##suffix(Real _Complex z) {                  \
        return __imag__ z;                                 \
    }                                                      \
    Real _Complex conj##suffix(Real _Complex z) {          \
        return __builtin_complex(__real__ z, -__imag__ z); \
    }

PARTS(double, )
PARTS(float, f)
PARTS(long double, l)

double difftime(time_t later, time_t earlier) {
    return (double)((long double)later - (long double)earlier);
}

void __timer_combine(const struct timeval *a, const struct timeval *b, int sign,
                     struct timeval *result) {
    long microseconds = a->tv_usec + sign * b->tv_usec;
    int carry = (microseconds >= 1000000) - (microseconds < 0);
    result->tv_sec = a->tv_sec + sign * b->tv_sec + carry;
    result->tv_usec = microseconds - carry * 1000000;
}
