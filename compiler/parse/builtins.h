// The `__builtin_` functions that the parser itself implements.
#pragma once

#include "compiler/parse/expression.h"

typedef struct {
    const char *name; // in full
    Position position;
    int variant;      // from the table
    Expr **arguments; // values, as many as the table asks for, and none an error
    uint32_t argument_count;
} BuiltinCall;

typedef Expr *BuiltinExpander(Parser *parser, const BuiltinCall *call);

// builtin_numbers.c

// A variant of these is a BitOperation, plus BITS_WIDE for 64 bits.
typedef enum { BITS_POPCOUNT, BITS_PARITY, BITS_CLZ, BITS_CTZ, BITS_FFS, BITS_CLRSB } BitOperation;
enum { BITS_WIDE = 8 };
BuiltinExpander expand_bit_count;
// The variant is the size in bytes.
BuiltinExpander expand_byte_swap;
// The variant is the Opcode.
BuiltinExpander expand_overflow, expand_overflow_test, expand_quiet_comparison;
// The variant is the TypeKind.
BuiltinExpander expand_infinity, expand_nan;

typedef enum { IS_NAN, IS_INFINITE, IS_FINITE, IS_NORMAL, HAS_SIGN } FloatTest;
// The variant is the FloatTest.
BuiltinExpander expand_float_test;
BuiltinExpander expand_classify_float, expand_complex;
