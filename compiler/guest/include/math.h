// Mathematics (C17 7.12), with POSIX's and GNU's additions.
#pragma once

typedef float float_t;
typedef double double_t;

#define HUGE_VAL (__builtin_huge_val())
#define HUGE_VALF (__builtin_huge_valf())
#define HUGE_VALL (__builtin_huge_vall())
#define INFINITY (__builtin_inff())
#define NAN (__builtin_nanf(""))
#define MAXFLOAT 0x1.fffffep127F

#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
#define FP_ILOGB0 (-2147483647 - 1)
#define FP_ILOGBNAN (-2147483647 - 1)
#define MATH_ERRNO 1
#define MATH_ERREXCEPT 2
#define math_errhandling (MATH_ERRNO | MATH_ERREXCEPT)

#define M_E 2.7182818284590452354
#define M_LOG2E 1.4426950408889634074
#define M_LOG10E 0.43429448190325182765
#define M_LN2 0.69314718055994530942
#define M_LN10 2.30258509299404568402
#define M_PI 3.14159265358979323846
#define M_PI_2 1.57079632679489661923
#define M_PI_4 0.78539816339744830962
#define M_1_PI 0.31830988618379067154
#define M_2_PI 0.63661977236758134308
#define M_2_SQRTPI 1.12837916709551257390
#define M_SQRT2 1.41421356237309504880
#define M_SQRT1_2 0.70710678118654752440
#define M_El 2.718281828459045235360287471352662498L
#define M_PIl 3.141592653589793238462643383279502884L

// Declares the functions for one floating type `T`, whose names end in `S`.
// clang-format off
#define __MATH_FUNCTIONS(T, S) \
    T acos##S(T x); T asin##S(T x); T atan##S(T x); T atan2##S(T y, T x); \
    T cos##S(T x); T sin##S(T x); T tan##S(T x); void sincos##S(T x, T *sine, T *cosine); \
    T acosh##S(T x); T asinh##S(T x); T atanh##S(T x); \
    T cosh##S(T x); T sinh##S(T x); T tanh##S(T x); \
    T exp##S(T x); T exp2##S(T x); T exp10##S(T x); T expm1##S(T x); \
    T log##S(T x); T log2##S(T x); T log10##S(T x); T log1p##S(T x); \
    T logb##S(T x); int ilogb##S(T x); T frexp##S(T x, int *exponent); T modf##S(T x, T *whole); \
    T ldexp##S(T x, int exponent); T scalbn##S(T x, int exponent); \
    T scalbln##S(T x, long exponent); \
    T sqrt##S(T x); T cbrt##S(T x); T hypot##S(T x, T y); T pow##S(T x, T y); T fabs##S(T x); \
    T erf##S(T x); T erfc##S(T x); T lgamma##S(T x); T tgamma##S(T x); T gamma##S(T x); \
    T ceil##S(T x); T floor##S(T x); T trunc##S(T x); T nearbyint##S(T x); \
    T rint##S(T x); long lrint##S(T x); long long llrint##S(T x); \
    T round##S(T x); long lround##S(T x); long long llround##S(T x); \
    T fmod##S(T x, T y); T remainder##S(T x, T y); T drem##S(T x, T y); \
    T remquo##S(T x, T y, int *quotient); \
    T copysign##S(T x, T sign); T nan##S(const char *payload); \
    T nextafter##S(T x, T toward); T nexttoward##S(T x, long double toward); \
    T fdim##S(T x, T y); T fmax##S(T x, T y); T fmin##S(T x, T y); T fma##S(T x, T y, T z); \
    T j0##S(T x); T j1##S(T x); T jn##S(int order, T x); \
    T y0##S(T x); T y1##S(T x); T yn##S(int order, T x); \
    int isnan##S(T x); int isinf##S(T x); int finite##S(T x); \
    int __fpclassify##S(T x); int __signbit##S(T x)
// clang-format on

__MATH_FUNCTIONS(double, );
__MATH_FUNCTIONS(float, f);
__MATH_FUNCTIONS(long double, l);

#define __BY_TYPE(function, x) \
    _Generic((x), float : function##f, long double : function##l, default : function)(x)

#define fpclassify(x) __BY_TYPE(__fpclassify, x)
#define signbit(x) __BY_TYPE(__signbit, x)
#define isnan(x) __BY_TYPE(isnan, x)
#define isinf(x) __BY_TYPE(isinf, x)
#define isfinite(x) __BY_TYPE(finite, x)
#define isnormal(x) (fpclassify(x) == FP_NORMAL)
#define isgreater(x, y) ((x) > (y))
#define isgreaterequal(x, y) ((x) >= (y))
#define isless(x, y) ((x) < (y))
#define islessequal(x, y) ((x) <= (y))
#define islessgreater(x, y) __islessgreater(x, y)
#define isunordered(x, y) __isunordered(x, y)

int __islessgreater(long double x, long double y);
int __isunordered(long double x, long double y);
