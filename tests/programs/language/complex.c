// Complex arithmetic, conversions and parts.
#include <complex.h>
#include <stdio.h>

#define SHOW(z) show(#z, z)
static void show(const char *name, double complex z) { printf("%s = %g%+gi\n", name, creal(z), cimag(z)); }
static float complex rotate(float complex z) { return z * I; }
static const double complex unit = 1 + 2 * I;
static double complex table[] = {unit * unit, 3, (1 + I) / (1 - I)};

int main(void) {
    double complex a = 3 + 4 * I, b = table[2];
    long double complex wide = a;
    _Complex int whole = 7 + 2i;
    SHOW(a + b); SHOW(a - 1); SHOW(1 - a); SHOW(a * b); SHOW(a / unit); SHOW(2 / a); SHOW(a / 2);
    SHOW(-a); SHOW(~a); SHOW(rotate(a)); SHOW(wide * wide); SHOW(table[0]); SHOW(table[1]);
    SHOW(whole * whole); SHOW(whole / 1i); SHOW(a += b); SHOW(a *= a); SHOW(b++); SHOW(b);
    SHOW(b ? a : 1); SHOW(CMPLX(1, -0.0));
    __real__ a = 1;
    __imag__ a += 2;
    double real = a, scaled = 2;
    scaled *= a;
    printf("%g %g %g %d %d %d %d\n", real, scaled, __imag__ a, a == a, a != 1, !a, (_Bool)(0 * a + I));
    return 0;
}
