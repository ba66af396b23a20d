// Type-generic mathematics (C17 7.25). Read at each #include, because its macros hide functions.
#ifndef __TGMATH_H
#define __TGMATH_H

#include <complex.h>
#include <math.h>

// clang-format off
// A zero of the type that an argument counts as: integers count as double.
#define __TG_ZERO(x) _Generic((x), float: 0.0F, long double: 0.0L, \
    float _Complex: 0.0iF, double _Complex: 0.0i, long double _Complex: 0.0iL, default: 0.0)
#define __TG_REAL(name, zero) _Generic((zero), float: name##f, long double: name##l, default: name)
#define __TG_COMPLEX(name, zero) _Generic((zero), float: name##f, float _Complex: name##f, \
    long double: name##l, long double _Complex: name##l, default: name)
#define __TG_EITHER(name, complex_name, zero) _Generic((zero), float: name##f, double: name, \
    long double: name##l, default: __TG_COMPLEX(complex_name, zero))
// clang-format on

#define acos(x) __TG_EITHER(acos, cacos, __TG_ZERO(x))(x)
#define asin(x) __TG_EITHER(asin, casin, __TG_ZERO(x))(x)
#define atan(x) __TG_EITHER(atan, catan, __TG_ZERO(x))(x)
#define acosh(x) __TG_EITHER(acosh, cacosh, __TG_ZERO(x))(x)
#define asinh(x) __TG_EITHER(asinh, casinh, __TG_ZERO(x))(x)
#define atanh(x) __TG_EITHER(atanh, catanh, __TG_ZERO(x))(x)
#define cos(x) __TG_EITHER(cos, ccos, __TG_ZERO(x))(x)
#define sin(x) __TG_EITHER(sin, csin, __TG_ZERO(x))(x)
#define tan(x) __TG_EITHER(tan, ctan, __TG_ZERO(x))(x)
#define cosh(x) __TG_EITHER(cosh, ccosh, __TG_ZERO(x))(x)
#define sinh(x) __TG_EITHER(sinh, csinh, __TG_ZERO(x))(x)
#define tanh(x) __TG_EITHER(tanh, ctanh, __TG_ZERO(x))(x)
#define exp(x) __TG_EITHER(exp, cexp, __TG_ZERO(x))(x)
#define log(x) __TG_EITHER(log, clog, __TG_ZERO(x))(x)
#define sqrt(x) __TG_EITHER(sqrt, csqrt, __TG_ZERO(x))(x)
#define fabs(x) __TG_EITHER(fabs, cabs, __TG_ZERO(x))(x)
#define pow(x, y) __TG_EITHER(pow, cpow, __TG_ZERO(x) + __TG_ZERO(y))(x, y)

#define cbrt(x) __TG_REAL(cbrt, __TG_ZERO(x))(x)
#define ceil(x) __TG_REAL(ceil, __TG_ZERO(x))(x)
#define erf(x) __TG_REAL(erf, __TG_ZERO(x))(x)
#define erfc(x) __TG_REAL(erfc, __TG_ZERO(x))(x)
#define exp2(x) __TG_REAL(exp2, __TG_ZERO(x))(x)
#define expm1(x) __TG_REAL(expm1, __TG_ZERO(x))(x)
#define floor(x) __TG_REAL(floor, __TG_ZERO(x))(x)
#define ilogb(x) __TG_REAL(ilogb, __TG_ZERO(x))(x)
#define lgamma(x) __TG_REAL(lgamma, __TG_ZERO(x))(x)
#define llrint(x) __TG_REAL(llrint, __TG_ZERO(x))(x)
#define llround(x) __TG_REAL(llround, __TG_ZERO(x))(x)
#define log10(x) __TG_REAL(log10, __TG_ZERO(x))(x)
#define log1p(x) __TG_REAL(log1p, __TG_ZERO(x))(x)
#define log2(x) __TG_REAL(log2, __TG_ZERO(x))(x)
#define logb(x) __TG_REAL(logb, __TG_ZERO(x))(x)
#define lrint(x) __TG_REAL(lrint, __TG_ZERO(x))(x)
#define lround(x) __TG_REAL(lround, __TG_ZERO(x))(x)
#define nearbyint(x) __TG_REAL(nearbyint, __TG_ZERO(x))(x)
#define rint(x) __TG_REAL(rint, __TG_ZERO(x))(x)
#define round(x) __TG_REAL(round, __TG_ZERO(x))(x)
#define tgamma(x) __TG_REAL(tgamma, __TG_ZERO(x))(x)
#define trunc(x) __TG_REAL(trunc, __TG_ZERO(x))(x)
#define atan2(x, y) __TG_REAL(atan2, __TG_ZERO(x) + __TG_ZERO(y))(x, y)
#define copysign(x, y) __TG_REAL(copysign, __TG_ZERO(x) + __TG_ZERO(y))(x, y)
#define fdim(x, y) __TG_REAL(fdim, __TG_ZERO(x) + __TG_ZERO(y))(x, y)
#define fmax(x, y) __TG_REAL(fmax, __TG_ZERO(x) + __TG_ZERO(y))(x, y)
#define fmin(x, y) __TG_REAL(fmin, __TG_ZERO(x) + __TG_ZERO(y))(x, y)
#define fmod(x, y) __TG_REAL(fmod, __TG_ZERO(x) + __TG_ZERO(y))(x, y)
#define hypot(x, y) __TG_REAL(hypot, __TG_ZERO(x) + __TG_ZERO(y))(x, y)
#define nextafter(x, y) __TG_REAL(nextafter, __TG_ZERO(x) + __TG_ZERO(y))(x, y)
#define remainder(x, y) __TG_REAL(remainder, __TG_ZERO(x) + __TG_ZERO(y))(x, y)
#define frexp(x, y) __TG_REAL(frexp, __TG_ZERO(x))(x, y)
#define ldexp(x, y) __TG_REAL(ldexp, __TG_ZERO(x))(x, y)
#define nexttoward(x, y) __TG_REAL(nexttoward, __TG_ZERO(x))(x, y)
#define scalbn(x, y) __TG_REAL(scalbn, __TG_ZERO(x))(x, y)
#define scalbln(x, y) __TG_REAL(scalbln, __TG_ZERO(x))(x, y)
#define remquo(x, y, quotient) __TG_REAL(remquo, __TG_ZERO(x) + __TG_ZERO(y))(x, y, quotient)
#define fma(x, y, z) __TG_REAL(fma, __TG_ZERO(x) + __TG_ZERO(y) + __TG_ZERO(z))(x, y, z)

#define carg(z) __TG_COMPLEX(carg, __TG_ZERO(z))(z)
#define cimag(z) __TG_COMPLEX(cimag, __TG_ZERO(z))(z)
#define conj(z) __TG_COMPLEX(conj, __TG_ZERO(z))(z)
#define cproj(z) __TG_COMPLEX(cproj, __TG_ZERO(z))(z)
#define creal(z) __TG_COMPLEX(creal, __TG_ZERO(z))(z)

#endif
