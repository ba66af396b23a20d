// fenv.h, on the host's own floating-point unit, which is put back when the run ends.
#include "vm/libc/state.h"

// The host's values, in the order of the guest's bits and of its modes.
static const int host_exceptions[] = {FE_INVALID,   0,         FE_DIVBYZERO, FE_OVERFLOW,
                                      FE_UNDERFLOW, FE_INEXACT};
static const int host_roundings[] = {FE_TONEAREST, FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO};
enum { ROUNDING_STEP = 0x400, GUEST_EXCEPTIONS = 0x3d };

// The guest's fenv_t.
typedef struct {
    int rounding, exceptions, unused[6];
} Environment;

static int exceptions_on_host(int exceptions) {
    int host = 0;
    for (size_t bit = 0; bit < COUNT_OF(host_exceptions); bit++)
        host |= exceptions >> bit & 1 ? host_exceptions[bit] : 0;
    return host;
}

static int raised_exceptions(void) {
    int host = fetestexcept(FE_ALL_EXCEPT), exceptions = 0;
    for (size_t bit = 0; bit < COUNT_OF(host_exceptions); bit++)
        exceptions |= host & host_exceptions[bit] ? 1 << bit : 0;
    return exceptions;
}

static void set_exceptions(int exceptions, int mask) {
    feclearexcept(exceptions_on_host(mask));
    fesetexcept(exceptions_on_host(exceptions & mask));
}

static int get_rounding(void) {
    int mode = 0;
    while (mode < 3 && host_roundings[mode] != fegetround())
        mode++;
    return mode * ROUNDING_STEP;
}

static int set_rounding(Libc *libc, uint32_t rounding) {
    if (rounding % ROUNDING_STEP || rounding / ROUNDING_STEP >= COUNT_OF(host_roundings))
        return 1;
    if (!libc->changed_fenv)
        fegetenv(&libc->host_fenv);
    libc->changed_fenv = true;
    libc->rounds_by_mode = rounding != 0;
    return fesetround(host_roundings[rounding / ROUNDING_STEP]);
}

static void save_environment(Machine *machine, uint64_t pointer) {
    Environment environment = {.rounding = get_rounding(), .exceptions = raised_exceptions()};
    guest_put(machine, pointer, &environment, sizeof environment);
}

static int load_environment(Machine *machine, uint64_t pointer, int kept_exceptions) {
    Environment environment = {0};
    if (pointer != UINT64_MAX) // FE_DFL_ENV
        memcpy(&environment, guest_read(machine, pointer, sizeof environment), sizeof environment);
    set_exceptions(environment.exceptions | kept_exceptions, GUEST_EXCEPTIONS);
    return set_rounding(machine->libc, environment.rounding);
}

BUILTIN(feclearexcept) {
    set_exceptions(0, arguments[0].i32);
    result->i64 = 0;
}

BUILTIN(feraiseexcept) {
    set_exceptions(GUEST_EXCEPTIONS, arguments[0].i32);
    result->i64 = 0;
}

BUILTIN(fetestexcept) {
    result->i64 = raised_exceptions() & arguments[0].i32;
}

BUILTIN(fegetexceptflag) {
    guest_store(machine, arguments[0].u64, raised_exceptions() & arguments[1].i32, 2);
    result->i64 = 0;
}

BUILTIN(fesetexceptflag) {
    set_exceptions(*guest_read(machine, arguments[0].u64, 2), arguments[1].i32);
    result->i64 = 0;
}

BUILTIN(fegetround) {
    result->i64 = get_rounding();
}

BUILTIN(fesetround) {
    result->i64 = set_rounding(machine->libc, arguments[0].u32);
}

BUILTIN(fegetenv) {
    save_environment(machine, arguments[0].u64);
    result->i64 = 0;
}

BUILTIN(feholdexcept) {
    save_environment(machine, arguments[0].u64);
    set_exceptions(0, GUEST_EXCEPTIONS);
    result->i64 = 0;
}

BUILTIN(fesetenv) {
    result->i64 = load_environment(machine, arguments[0].u64, 0);
}

BUILTIN(feupdateenv) {
    result->i64 = load_environment(machine, arguments[0].u64, raised_exceptions());
}

const Builtin fenv_builtins[] = {
    ROW(feclearexcept, "i:i", 600, 0),    ROW(feraiseexcept, "i:i", 600, 0),
    ROW(fetestexcept, "i:i", 100, 0),     ROW(fegetexceptflag, "i:pi", 100, 0),
    ROW(fesetexceptflag, "i:pi", 600, 0), ROW(fegetround, "i:", 100, 0),
    ROW(fesetround, "i:i", 150, 0),       ROW(fegetenv, "i:p", 200, 0),
    ROW(feholdexcept, "i:p", 800, 0),     ROW(fesetenv, "i:p", 800, 0),
    ROW(feupdateenv, "i:p", 900, 0),      END_OF_TABLE,
};
