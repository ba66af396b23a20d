#include <complex.h>
#include <math.h>
#include <stdio.h>

int main(void) {
    volatile double huge = 1e308, tiny = 1e-308, zero = 0;
    double complex a = 1.5 + 2 * I, b = 0.3 - 7 * I;
    double complex results[] = {
        a * b, a / b, b / a, (float complex)a / (float complex)b, (long double complex)a * b,
        CMPLX(huge, huge) / CMPLX(huge, huge), CMPLX(tiny, tiny) / CMPLX(tiny, -tiny),
        a / CMPLX(zero, zero), a / CMPLX(INFINITY, INFINITY), CMPLX(INFINITY, NAN) * a,
    };
    for (size_t i = 0; i < sizeof results / sizeof *results; i++)
        printf("%.17g %.17g\n", creal(results[i]), cimag(results[i]));
}
