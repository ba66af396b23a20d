// fenv.h: rounding reaches arithmetic, rint, printf and strtod.
// mode: interpreted
#include <fenv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    volatile double one = 1, three = 3, zero = 0, result;
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (int i = 0; i < 4; i++) {
        fesetround(modes[i]);
        printf("%d %a %g %.2f %.2f %a\n", fegetround(), one / three, rint(-one / 2), 0.125, -0.125, atof("-0.1"));
    }
    fenv_t saved;
    feclearexcept(FE_ALL_EXCEPT);
    result = one / zero;
    feholdexcept(&saved);
    result = zero / zero;
    printf("%d", fetestexcept(FE_INVALID | FE_DIVBYZERO));
    feupdateenv(&saved);
    printf(" %d %d\n", fetestexcept(FE_INVALID | FE_DIVBYZERO), fesetround(5) != 0 && result != result);
}
