// The three floating types by their letters in a signature (f, d and x), so that a macro can define
// a builtin for each.
#pragma once

#include "vm/libc/state.h"

typedef float Type_f;
typedef double Type_d;
typedef long double Type_x;

enum { SLOTS_f = 1, SLOTS_d = 1, SLOTS_x = 2 };
enum { BYTES_f = 4, BYTES_d = 8, BYTES_x = 16 };

// From the price of a function for double.
#define COST_f(cycles) (cycles)
#define COST_d(cycles) (cycles)
#define COST_x(cycles) (60 + 16 * (cycles))

// Runs host code, and passes on to the guest any errno that it sets.
#define WITH_ERRNO(statement)          \
    do {                               \
        errno = 0;                     \
        statement;                     \
        if (UNLIKELY(errno))           \
            set_errno(machine, errno); \
    } while (0)

// get_ and set_ take slots or bytes in the guest's format; load_ and store_ take guest pointers.
#define PLAIN_ACCESSORS(T)                                    \
    static inline Type_##T get_##T(const void *bytes) {       \
        Type_##T value;                                       \
        memcpy(&value, bytes, sizeof value);                  \
        return value;                                         \
    }                                                         \
    static inline void set_##T(void *bytes, Type_##T value) { \
        memcpy(bytes, &value, sizeof value);                  \
    }
PLAIN_ACCESSORS(f)
PLAIN_ACCESSORS(d)

static inline long double get_x(const void *bytes) {
    return long_double_from(bytes);
}

static inline void set_x(void *bytes, long double value) {
    f80_set(bytes, value);
}

#define GUEST_ACCESSORS(T)                                                             \
    static inline Type_##T load_##T(Machine *machine, uint64_t pointer) {              \
        return get_##T(guest_read(machine, pointer, BYTES_##T));                       \
    }                                                                                  \
    static inline void store_##T(Machine *machine, uint64_t pointer, Type_##T value) { \
        set_##T(guest_write(machine, pointer, BYTES_##T), value);                      \
    }
GUEST_ACCESSORS(f)
GUEST_ACCESSORS(d)
GUEST_ACCESSORS(x)
