// What the compiler calls for `*` and `/` on complex numbers, each given as two parts.
// As C17 annex G asks, an infinite operand is not lost in a result that is all NaN.

#define IS_NAN(x) ((x) != (x))
#define IS_FINITE(x) ((x) - (x) == 0)
#define IS_INFINITE(x) (!IS_NAN(x) && !IS_FINITE(x))
#define MAGNITUDE(x) ((x) < 0 ? -(x) : (x))
#define WITH_SIGN_OF(x, size) ((x) < 0 || 1 / (x) < 0 ? -(size) : (size))
// One part of an infinite number, as a direction.
#define DIRECTION(Real, x) WITH_SIGN_OF(x, (Real)IS_INFINITE(x))
#define ZERO_IF_NAN(x) (IS_NAN(x) ? 0 : (x))
#define ENDLESS __builtin_huge_valf()

// The rare case is a function of its own, which leaves the usual one small enough to inline.
#define DEFINE_MULTIPLY(name, Real)                                                     \
    static Real _Complex special##name(Real a, Real b, Real c, Real d) {                \
        int left = IS_INFINITE(a) || IS_INFINITE(b);                                    \
        int right = IS_INFINITE(c) || IS_INFINITE(d);                                   \
        if (!left && !right && !IS_INFINITE(a * c) && !IS_INFINITE(b * d) &&            \
            !IS_INFINITE(a * d) && !IS_INFINITE(b * c))                                 \
            return __builtin_complex(a * c - b * d, a * d + b * c);                     \
        a = left ? DIRECTION(Real, a) : ZERO_IF_NAN(a);                                 \
        b = left ? DIRECTION(Real, b) : ZERO_IF_NAN(b);                                 \
        c = right ? DIRECTION(Real, c) : ZERO_IF_NAN(c);                                \
        d = right ? DIRECTION(Real, d) : ZERO_IF_NAN(d);                                \
        return __builtin_complex(ENDLESS * (a * c - b * d), ENDLESS * (a * d + b * c)); \
    }                                                                                   \
    Real _Complex name(Real a, Real b, Real c, Real d) {                                \
        Real real = a * c - b * d, imaginary = a * d + b * c;                           \
        if (IS_NAN(real) && IS_NAN(imaginary)) {                                        \
            Real _Complex product = special##name(a, b, c, d);                          \
            real = __real__ product, imaginary = __imag__ product;                      \
        }                                                                               \
        return __builtin_complex(real, imaginary);                                      \
    }

DEFINE_MULTIPLY(__mulsc3, float)
DEFINE_MULTIPLY(__muldc3, double)
DEFINE_MULTIPLY(__mulxc3, long double)

// For a quotient that came out as all NaN.
static long double _Complex special_quotient(long double a, long double b, long double c,
                                             long double d) {
    if (c == 0 && d == 0)
        return __builtin_complex(WITH_SIGN_OF(c, ENDLESS) * a, WITH_SIGN_OF(c, ENDLESS) * b);
    long double scale = __builtin_nanf("");
    if ((IS_INFINITE(a) || IS_INFINITE(b)) && IS_FINITE(c) && IS_FINITE(d)) {
        a = DIRECTION(long double, a);
        b = DIRECTION(long double, b);
        scale = ENDLESS;
    } else if ((IS_INFINITE(c) || IS_INFINITE(d)) && IS_FINITE(a) && IS_FINITE(b)) {
        c = DIRECTION(long double, c);
        d = DIRECTION(long double, d);
        scale = 0;
    }
    return __builtin_complex(scale * (a * c + b * d), scale * (b * c - a * d));
}

// Smith's method: dividing through by the divisor's larger part keeps the terms in range.
#define DEFINE_DIVIDE(name, Real, largest, epsilon)                                \
    Real _Complex name(Real a, Real b, Real c, Real d) {                           \
        int is_steep = MAGNITUDE(c) < MAGNITUDE(d);                                \
        Real size = is_steep ? MAGNITUDE(d) : MAGNITUDE(c);                        \
        Real scale = size >= largest / 2 ? 0.5 : size < epsilon ? 1 / epsilon : 1; \
        a *= scale, b *= scale, c *= scale, d *= scale;                            \
        Real ratio = is_steep ? c / d : d / c;                                     \
        Real divisor = is_steep ? c * ratio + d : d * ratio + c;                   \
        Real real = (is_steep ? a * ratio + b : b * ratio + a) / divisor;          \
        Real imaginary = (is_steep ? b * ratio - a : b - a * ratio) / divisor;     \
        if (IS_NAN(real) && IS_NAN(imaginary))                                     \
            return special_quotient(a, b, c, d);                                   \
        return __builtin_complex(real, imaginary);                                 \
    }

DEFINE_DIVIDE(__divdc3, double, __DBL_MAX__, __DBL_EPSILON__)
DEFINE_DIVIDE(__divxc3, long double, __LDBL_MAX__, __LDBL_EPSILON__)

// A double has the range to spare.
float _Complex __divsc3(float a, float b, float c, float d) {
    double divisor = (double)c * c + (double)d * d;
    float real = ((double)a * c + (double)b * d) / divisor;
    float imaginary = ((double)b * c - (double)a * d) / divisor;
    if (IS_NAN(real) && IS_NAN(imaginary))
        return special_quotient(a, b, c, d);
    return __builtin_complex(real, imaginary);
}
