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
