// complex.h, by the host's libm. Complex values come and go through pointers.
#include "vm/libc/floating.h"

#include <complex.h>

// X(name, cycles for a double). creal, cimag and conj are guest code, where the JIT can see them.
// clang-format off
#define COMPLEX_FUNCTIONS(X) \
    X(cexp, 250) X(clog, 400) X(csqrt, 200) X(cproj, 30) X(ccos, 350) X(csin, 350) X(ctan, 400) \
    X(ccosh, 350) X(csinh, 350) X(ctanh, 400) X(cacos, 600) X(casin, 600) X(catan, 500) \
    X(cacosh, 600) X(casinh, 600) X(catanh, 500)
// clang-format on

#define FOR_TYPE(T, S, Complex)                                                                    \
    static Complex load_complex_##T(Machine *machine, uint64_t pointer) {                          \
        Type_##T real = load_##T(machine, pointer);                                                \
        return __builtin_complex(real, load_##T(machine, pointer + BYTES_##T));                    \
    }                                                                                              \
    static void store_complex_##T(Machine *machine, uint64_t pointer, Complex value) {             \
        store_##T(machine, pointer, creal##S(value));                                              \
        store_##T(machine, pointer + BYTES_##T, cimag##S(value));                                  \
    }                                                                                              \
    static void apply_##T(Machine *machine, const Slot *arguments, Complex (*function)(Complex)) { \
        Complex value = load_complex_##T(machine, arguments[1].u64);                               \
        WITH_ERRNO(value = function(value));                                                       \
        store_complex_##T(machine, arguments[0].u64, value);                                       \
    }                                                                                              \
    BUILTIN(cpow##S) {                                                                             \
        Complex value = load_complex_##T(machine, arguments[1].u64);                               \
        Complex power = load_complex_##T(machine, arguments[2].u64);                               \
        WITH_ERRNO(value = cpow##S(value, power));                                                 \
        store_complex_##T(machine, arguments[0].u64, value);                                       \
    }                                                                                              \
    BUILTIN(cabs##S) {                                                                             \
        Complex value = load_complex_##T(machine, arguments[0].u64);                               \
        WITH_ERRNO(set_##T(result, cabs##S(value)));                                               \
    }                                                                                              \
    BUILTIN(carg##S) {                                                                             \
        set_##T(result, carg##S(load_complex_##T(machine, arguments[0].u64)));                     \
    }

FOR_TYPE(d, , double _Complex)
FOR_TYPE(f, f, float _Complex)
FOR_TYPE(x, l, long double _Complex)

#define APPLYING(T, name)                    \
    BUILTIN(name) {                          \
        apply_##T(machine, arguments, name); \
    }
#define X(name, cycles) APPLYING(d, name) APPLYING(f, name##f) APPLYING(x, name##l)
COMPLEX_FUNCTIONS(X)
#undef X

// clang-format off
#define COMPLEX_ROWS(name, cycles) \
    ROW(name, "v:pp", cycles, 0), ROW(name##f, "v:pp", cycles, 0), \
    ROW(name##l, "v:pp", COST_x(cycles), 0),
#define OTHER_ROWS(T, S) \
    ROW(cpow##S, "v:ppp", COST_##T(700), 0), \
    ROW(cabs##S, #T ":p", COST_##T(70), BUILTIN_READS_ONLY), \
    ROW(carg##S, #T ":p", COST_##T(150), BUILTIN_READS_ONLY),

const Builtin complex_builtins[] = {
    OTHER_ROWS(d, )
    OTHER_ROWS(f, f)
    OTHER_ROWS(x, l)
    COMPLEX_FUNCTIONS(COMPLEX_ROWS)
    END_OF_TABLE,
};
// clang-format on
