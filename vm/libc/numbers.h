// Turning digits into numbers, for strtol, strtod and scanf.
#pragma once

#include "vm/libc/state.h"

typedef struct {
    uint64_t magnitude;
    bool is_negative, has_overflowed;
} Integer;

// 36 or more for a character that is no digit in any base.
static inline unsigned digit_value(int character) {
    if (is_digit(character))
        return character - '0';
    unsigned letter = (unsigned)to_lower(character) - 'a';
    return letter < 26 ? letter + 10 : 36;
}

static inline void integer_add_digit(Integer *integer, unsigned base, unsigned digit) {
    integer->has_overflowed |=
        __builtin_mul_overflow(integer->magnitude, base, &integer->magnitude);
    integer->has_overflowed |=
        __builtin_add_overflow(integer->magnitude, digit, &integer->magnitude);
}

// As strtol or strtoul gives it: out of range is the nearest limit, with ERANGE.
static inline uint64_t integer_value(Machine *machine, Integer integer, bool is_signed) {
    uint64_t limit = is_signed ? (uint64_t)INT64_MAX + integer.is_negative : UINT64_MAX;
    if (UNLIKELY(integer.has_overflowed || integer.magnitude > limit)) {
        set_errno(machine, ERANGE);
        return limit;
    }
    return integer.is_negative ? -integer.magnitude : integer.magnitude;
}

// Converts the start of `text`, host memory that a NUL follows, as strtod does. `type` is f32, f64
// or f80. Returns the bytes used.
size_t convert_floating(Machine *machine, Bytes text, Scalar type, Slot value[2]);
