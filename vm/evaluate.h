// What the arithmetic instructions compute: the reference for every engine and constant folder.
#pragma once

#include "vm/opcodes.h"
#include "vm/status.h"

// `add` to `ge`. `neg` and `not` ignore `right`. `result` may be either operand. Returns
// FAULT_NONE, FAULT_DIVISION_BY_ZERO, or FAULT_SIGNED_OVERFLOW for the lowest value over -1.
FaultKind evaluate(Opcode op, Scalar type, const Slot *left, const Slot *right, Slot *result);

// A float that does not fit gives what gcc's x86-64 code gives: i32 and i64 become their lowest
// value, smaller types wrap from i32, u32 wraps from i64, and u64 goes through i64 less 2^63.
void evaluate_convert(Scalar from, Scalar to, const Slot *value, Slot *result);

// A NaN that an operation makes out of numbers `a` and `b` is negative on x86-64 but positive on
// arm64, and printf shows the sign.
#ifdef __x86_64__
#define WITH_X86_NAN(result, a, b) (result)
#else
#define WITH_X86_NAN(result, a, b)                                                   \
    ({                                                                               \
        __typeof__(result) result_ = (result);                                       \
        bool is_new_nan_ = __builtin_isnan(result_) && !__builtin_isunordered(a, b); \
        is_new_nan_ ? (__typeof__(result_))-__builtin_nan("") : result_;             \
    })
#endif
