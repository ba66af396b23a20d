// The scalar types of the bytecode, and how their values are held.
#pragma once

#include "base/common.h"

#include <string.h>

// What the verifier tells apart on the operand stack and in locals.
typedef enum {
    CLASS_VOID,
    CLASS_I32,
    CLASS_I64,
    CLASS_I128,
    CLASS_F32,
    CLASS_F64,
    CLASS_F80
} ValueClass;

// X(NAME, suffix, bytes in memory, class, is signed). Bytecode files store the position in this
// list, so it only grows at the end. A pointer is a 64-bit integer whose low half is an address.
#define SCALAR_TYPES(X)                    \
    X(VOID, "void", 0, CLASS_VOID, false)  \
    X(I8, "i8", 1, CLASS_I32, true)        \
    X(U8, "u8", 1, CLASS_I32, false)       \
    X(I16, "i16", 2, CLASS_I32, true)      \
    X(U16, "u16", 2, CLASS_I32, false)     \
    X(I32, "i32", 4, CLASS_I32, true)      \
    X(U32, "u32", 4, CLASS_I32, false)     \
    X(I64, "i64", 8, CLASS_I64, true)      \
    X(U64, "u64", 8, CLASS_I64, false)     \
    X(PTR, "ptr", 8, CLASS_I64, false)     \
    X(I128, "i128", 16, CLASS_I128, true)  \
    X(U128, "u128", 16, CLASS_I128, false) \
    X(F32, "f32", 4, CLASS_F32, true)      \
    X(F64, "f64", 8, CLASS_F64, true)      \
    X(F80, "f80", 16, CLASS_F80, true)

typedef enum {
#define X(name, ...) SCALAR_##name,
    SCALAR_TYPES(X)
#undef X
        SCALAR_COUNT
} Scalar;

typedef struct {
    const char *suffix;
    uint8_t size, value_class;
    bool is_signed;
} ScalarInfo;

extern const ScalarInfo scalar_info[SCALAR_COUNT];

static inline ValueClass scalar_class(Scalar type) {
    return scalar_info[type].value_class;
}

static inline bool scalar_is_float(Scalar type) {
    return type >= SCALAR_F32;
}

// A value takes one slot; an i128 or f80 takes two. The bits above a 32-bit value mean nothing.
typedef union {
    int32_t i32;
    uint32_t u32;
    int64_t i64;
    uint64_t u64;
    float f32;
    double f64;
} Slot;

static inline uint32_t class_slots(ValueClass value_class) {
    return value_class == CLASS_I128 || value_class == CLASS_F80 ? 2 : value_class != CLASS_VOID;
}

static inline uint128_t slots_get_u128(const Slot *slots) {
    return (uint128_t)slots[1].u64 << 64 | slots[0].u64;
}

static inline void slots_set_u128(Slot *slots, uint128_t value) {
    slots[0].u64 = (uint64_t)value;
    slots[1].u64 = (uint64_t)(value >> 64);
}

// Between the x87 format (ten bytes, then six of zero) and the host's own long double.
// Loading and storing an f80 touches all sixteen bytes.
long double f80_get(const void *bytes);
void f80_set(void *bytes, long double value);

// Reads all of `text` as a floating value of `type`, into two slots.
bool parse_float(Scalar type, const char *text, Slot value[2]);
