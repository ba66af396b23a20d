// Complex arithmetic (C17 7.3).
#pragma once

#define complex _Complex
#define _Complex_I (1.0iF)
#define I _Complex_I
#define CMPLX(real, imaginary) __builtin_complex((double)(real), (double)(imaginary))
#define CMPLXF(real, imaginary) __builtin_complex((float)(real), (float)(imaginary))
#define CMPLXL(real, imaginary) __builtin_complex((long double)(real), (long double)(imaginary))

// Declares the functions for the complex type `C` with parts of type `T`, whose names end in `S`.
// clang-format off
#define __COMPLEX_FUNCTIONS(T, C, S) \
    C cacos##S(C z); C casin##S(C z); C catan##S(C z); C ccos##S(C z); C csin##S(C z); \
    C ctan##S(C z); C cacosh##S(C z); C casinh##S(C z); C catanh##S(C z); C ccosh##S(C z); \
    C csinh##S(C z); C ctanh##S(C z); C cexp##S(C z); C clog##S(C z); C csqrt##S(C z); \
    C cpow##S(C z, C power); C conj##S(C z); C cproj##S(C z); \
    T cabs##S(C z); T carg##S(C z); T creal##S(C z); T cimag##S(C z)
// clang-format on

__COMPLEX_FUNCTIONS(double, double _Complex, );
__COMPLEX_FUNCTIONS(float, float _Complex, f);
__COMPLEX_FUNCTIONS(long double, long double _Complex, l);
