// math.h, by the host's libm, in float, double and long double and in the guest's rounding mode.
#include "vm/evaluate.h"
#include "vm/libc/floating.h"

#include <math.h>

// X(name, cycles for a double)
// clang-format off
#define UNARY_FUNCTIONS(X) \
    X(sqrt, 20) X(fabs, 2) X(floor, 6) X(ceil, 6) X(round, 15) X(trunc, 6) X(rint, 6) \
    X(nearbyint, 10) X(sin, 90) X(cos, 90) X(tan, 120) X(exp, 40) X(log, 40) X(log2, 40) \
    X(log10, 60) X(asin, 90) X(acos, 90) X(atan, 80) X(sinh, 100) X(cosh, 80) X(tanh, 100) \
    X(asinh, 110) X(acosh, 110) X(atanh, 110) X(exp2, 40) X(exp10, 110) X(expm1, 70) \
    X(log1p, 70) X(logb, 20) X(cbrt, 100) X(erf, 110) X(erfc, 140) X(tgamma, 700) \
    X(j0, 450) X(j1, 450) X(y0, 450) X(y1, 450)
#define BINARY_FUNCTIONS(X) \
    X(pow, 90) X(atan2, 140) X(hypot, 60) X(fmax, 10) X(fmin, 10) X(fdim, 12) X(copysign, 4) \
    X(nextafter, 25)
#define ROUNDING_FUNCTIONS(X) X(lround, 15) X(llround, 15) X(lrint, 10) X(llrint, 10)
// clang-format on

// These define one builtin. T is a floating type's letter, and S the suffix of its functions.
#define UNARY(T, name)                                            \
    BUILTIN(name) {                                               \
        Type_##T x = get_##T(arguments);                          \
        WITH_ERRNO(set_##T(result, WITH_X86_NAN(name(x), x, x))); \
    }
#define BINARY(T, name)                                                      \
    BUILTIN(name) {                                                          \
        Type_##T x = get_##T(arguments), y = get_##T(arguments + SLOTS_##T); \
        WITH_ERRNO(set_##T(result, WITH_X86_NAN(name(x, y), x, y)));         \
    }
#define TO_INTEGER(T, name)                                 \
    BUILTIN(name) {                                         \
        WITH_ERRNO(result->i64 = name(get_##T(arguments))); \
    }

#define X(name, cycles) UNARY(d, name) UNARY(f, name##f) UNARY(x, name##l)
UNARY_FUNCTIONS(X)
#undef X
#define X(name, cycles) BINARY(d, name) BINARY(f, name##f) BINARY(x, name##l)
BINARY_FUNCTIONS(X)
#undef X
#define X(name, cycles) TO_INTEGER(d, name) TO_INTEGER(f, name##f) TO_INTEGER(x, name##l)
ROUNDING_FUNCTIONS(X)
X(ilogb, 0)
#undef X

// A remainder takes a step for each bit between the two exponents.
static void charge_remainder(Machine *machine, int dividend_exponent, int divisor_exponent) {
    if (dividend_exponent > divisor_exponent)
        machine_charge(machine, 16ULL * (dividend_exponent - divisor_exponent));
}

// Bessel functions recur once for each order.
static void charge_order(Machine *machine, int order) {
    machine_charge(machine, 100 * (order < 0 ? -(uint64_t)order : (uint64_t)order));
}

#define REMAINDER(T, S, name, call)                                          \
    BUILTIN(name) {                                                          \
        Type_##T x = get_##T(arguments), y = get_##T(arguments + SLOTS_##T); \
        int x_exponent = 0, y_exponent = 0;                                  \
        frexp##S(x, &x_exponent);                                            \
        frexp##S(y, &y_exponent);                                            \
        charge_remainder(machine, x_exponent, y_exponent);                   \
        WITH_ERRNO(set_##T(result, call));                                   \
    }

// The functions that each have a shape of their own. Classes take the guest's numbers.
#define OTHER_FUNCTIONS(T, S)                                                                  \
    static Type_##T divide_with_quotient##S(Machine *machine, Type_##T x, Type_##T y,          \
                                            uint64_t pointer) {                                \
        int quotient = 0;                                                                      \
        Type_##T rest = remquo##S(x, y, &quotient);                                            \
        guest_put(machine, pointer, &quotient, sizeof quotient);                               \
        return rest;                                                                           \
    }                                                                                          \
    REMAINDER(T, S, fmod##S, fmod##S(x, y))                                                    \
    REMAINDER(T, S, remainder##S, remainder##S(x, y))                                          \
    REMAINDER(T, S, remquo##S,                                                                 \
              divide_with_quotient##S(machine, x, y, arguments[2 * SLOTS_##T].u64))            \
    BUILTIN(lgamma##S) {                                                                       \
        int sign;                                                                              \
        WITH_ERRNO(set_##T(result, lgamma##S##_r(get_##T(arguments), &sign)));                 \
    }                                                                                          \
    BUILTIN(fma##S) {                                                                          \
        set_##T(result, fma##S(get_##T(arguments), get_##T(arguments + SLOTS_##T),             \
                               get_##T(arguments + 2 * SLOTS_##T)));                           \
    }                                                                                          \
    BUILTIN(ldexp##S) {                                                                        \
        WITH_ERRNO(set_##T(result, ldexp##S(get_##T(arguments), arguments[SLOTS_##T].i32)));   \
    }                                                                                          \
    BUILTIN(scalbln##S) {                                                                      \
        WITH_ERRNO(set_##T(result, scalbln##S(get_##T(arguments), arguments[SLOTS_##T].i64))); \
    }                                                                                          \
    BUILTIN(powi##S) {                                                                         \
        set_##T(result, __builtin_powi##S(get_##T(arguments), arguments[SLOTS_##T].i32));      \
    }                                                                                          \
    BUILTIN(nexttoward##S) {                                                                   \
        WITH_ERRNO(                                                                            \
            set_##T(result, nexttoward##S(get_##T(arguments), get_x(arguments + SLOTS_##T)))); \
    }                                                                                          \
    BUILTIN(frexp##S) {                                                                        \
        int exponent = 0;                                                                      \
        Type_##T fraction = frexp##S(get_##T(arguments), &exponent);                           \
        guest_put(machine, arguments[SLOTS_##T].u64, &exponent, sizeof exponent);              \
        set_##T(result, fraction);                                                             \
    }                                                                                          \
    BUILTIN(modf##S) {                                                                         \
        Type_##T whole, fraction = modf##S(get_##T(arguments), &whole);                        \
        store_##T(machine, arguments[SLOTS_##T].u64, whole);                                   \
        set_##T(result, fraction);                                                             \
    }                                                                                          \
    BUILTIN(sincos##S) {                                                                       \
        Type_##T sine, cosine;                                                                 \
        WITH_ERRNO(sincos##S(get_##T(arguments), &sine, &cosine));                             \
        store_##T(machine, arguments[SLOTS_##T].u64, sine);                                    \
        store_##T(machine, arguments[SLOTS_##T + 1].u64, cosine);                              \
    }                                                                                          \
    BUILTIN(jn##S) {                                                                           \
        charge_order(machine, arguments[0].i32);                                               \
        WITH_ERRNO(set_##T(result, jn##S(arguments[0].i32, get_##T(arguments + 1))));          \
    }                                                                                          \
    BUILTIN(yn##S) {                                                                           \
        charge_order(machine, arguments[0].i32);                                               \
        WITH_ERRNO(set_##T(result, yn##S(arguments[0].i32, get_##T(arguments + 1))));          \
    }                                                                                          \
    BUILTIN(nan##S) {                                                                          \
        Bytes payload = guest_string(machine, arguments[0].u64);                               \
        machine_charge(machine, 12 * payload.size);                                            \
        set_##T(result, nan##S(payload.data));                                                 \
    }                                                                                          \
    BUILTIN(isnan##S) {                                                                        \
        result->i64 = isnan(get_##T(arguments)) != 0;                                          \
    }                                                                                          \
    BUILTIN(isinf##S) {                                                                        \
        result->i64 = __builtin_isinf_sign(get_##T(arguments));                                \
    }                                                                                          \
    BUILTIN(finite##S) {                                                                       \
        result->i64 = isfinite(get_##T(arguments)) != 0;                                       \
    }                                                                                          \
    BUILTIN(__signbit##S) {                                                                    \
        result->i64 = signbit(get_##T(arguments)) != 0;                                        \
    }                                                                                          \
    BUILTIN(__fpclassify##S) {                                                                 \
        result->i64 = __builtin_fpclassify(0, 1, 4, 3, 2, get_##T(arguments));                 \
    }

OTHER_FUNCTIONS(d, )
OTHER_FUNCTIONS(f, f)
OTHER_FUNCTIONS(x, l)

BUILTIN(__isunordered) {
    result->i64 = isunordered(get_x(arguments), get_x(arguments + SLOTS_x));
}

BUILTIN(__islessgreater) {
    result->i64 = islessgreater(get_x(arguments), get_x(arguments + SLOTS_x));
}

// clang-format off
#define PLAIN(T, name, signature, cycles) ROW(name, signature, COST_##T(cycles), BUILTIN_ARITHMETIC),
#define UNARY_ROWS(name, cycles) \
    PLAIN(d, name, "d:d", cycles) PLAIN(f, name##f, "f:f", cycles) PLAIN(x, name##l, "x:x", cycles)
#define BINARY_ROWS(name, cycles) \
    PLAIN(d, name, "d:dd", cycles) PLAIN(f, name##f, "f:ff", cycles) \
    PLAIN(x, name##l, "x:xx", cycles)
#define ROUNDING_ROWS(name, cycles) \
    PLAIN(d, name, "l:d", cycles) PLAIN(f, name##f, "l:f", cycles) PLAIN(x, name##l, "l:x", cycles)
#define OTHER_ROWS(T, S) \
    ROW(fmod##S, #T ":" #T #T, COST_##T(70), BUILTIN_READS_ONLY), \
    ROW(remainder##S, #T ":" #T #T, COST_##T(100), BUILTIN_READS_ONLY), \
    ALIAS(drem##S, remainder##S, #T ":" #T #T, COST_##T(100), BUILTIN_READS_ONLY), \
    ROW(remquo##S, #T ":" #T #T "p", COST_##T(120), 0), \
    PLAIN(T, lgamma##S, #T ":" #T, 200) \
    ALIAS(gamma##S, lgamma##S, #T ":" #T, COST_##T(200), BUILTIN_ARITHMETIC), \
    PLAIN(T, fma##S, #T ":" #T #T #T, 12 + 150 * (SLOTS_##T - 1)) \
    PLAIN(T, ilogb##S, "i:" #T, 20) \
    PLAIN(T, ldexp##S, #T ":" #T "i", 25) \
    ALIAS(scalbn##S, ldexp##S, #T ":" #T "i", COST_##T(25), BUILTIN_ARITHMETIC), \
    PLAIN(T, scalbln##S, #T ":" #T "l", 25) \
    ALIAS(__builtin_powi##S, powi##S, #T ":" #T "i", COST_##T(80), BUILTIN_ARITHMETIC), \
    PLAIN(T, nexttoward##S, #T ":" #T "x", 60) \
    ROW(frexp##S, #T ":" #T "p", COST_##T(25), 0), \
    ROW(modf##S, #T ":" #T "p", COST_##T(25), 0), \
    ROW(sincos##S, "v:" #T "pp", COST_##T(140), 0), \
    ROW(jn##S, #T ":i" #T, COST_##T(1000), BUILTIN_READS_ONLY), \
    ROW(yn##S, #T ":i" #T, COST_##T(1000), BUILTIN_READS_ONLY), \
    ROW(nan##S, #T ":p", COST_##T(80), BUILTIN_READS_ONLY), \
    PLAIN(T, isnan##S, "i:" #T, 8) PLAIN(T, isinf##S, "i:" #T, 8) PLAIN(T, finite##S, "i:" #T, 8) \
    PLAIN(T, __signbit##S, "i:" #T, 8) PLAIN(T, __fpclassify##S, "i:" #T, 10)

const Builtin math_builtins[] = {
    UNARY_FUNCTIONS(UNARY_ROWS)
    BINARY_FUNCTIONS(BINARY_ROWS)
    ROUNDING_FUNCTIONS(ROUNDING_ROWS)
    OTHER_ROWS(d, )
    OTHER_ROWS(f, f)
    OTHER_ROWS(x, l)
    PLAIN(x, __isunordered, "i:xx", 10)
    PLAIN(x, __islessgreater, "i:xx", 10)
    END_OF_TABLE,
};
// clang-format on
