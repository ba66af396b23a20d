// What the arithmetic instructions compute, written plainly and without undefined behaviour.
#include "vm/evaluate.h"

#include <math.h>

// Integers of every width are worked on in 128 bits, extended as their type says.
static uint128_t extend(Scalar type, uint128_t bits) {
    unsigned unused = 128 - 8 * scalar_info[type].size;
    bits <<= unused;
    return scalar_info[type].is_signed ? (uint128_t)((int128_t)bits >> unused) : bits >> unused;
}

static uint128_t get_integer(Scalar type, const Slot *slots) {
    return extend(type, scalar_class(type) == CLASS_I128 ? slots_get_u128(slots) : slots->u64);
}

static void set_integer(Scalar type, uint128_t value, Slot *slots) {
    if (scalar_class(type) == CLASS_I128)
        slots_set_u128(slots, value);
    else
        slots->u64 = (uint64_t)extend(type, value);
}

// Every f32 and f64 is a long double exactly.
static long double get_float(Scalar type, const Slot *slots) {
    return type == SCALAR_F32 ? slots->f32 : type == SCALAR_F64 ? slots->f64 : f80_get(slots);
}

static bool holds(Opcode op, bool is_less, bool is_equal, bool is_greater) {
    switch (op) {
    case OP_EQ:
        return is_equal;
    case OP_NE:
        return !is_equal;
    case OP_LT:
        return is_less;
    case OP_LE:
        return is_less || is_equal;
    case OP_GT:
        return is_greater;
    default:
        return is_greater || is_equal;
    }
}

static bool compare(Opcode op, Scalar type, const Slot *left, const Slot *right) {
    if (scalar_is_float(type)) {
        long double a = get_float(type, left), b = get_float(type, right);
        return holds(op, isless(a, b), a == b, isgreater(a, b));
    }
    uint128_t bias = (uint128_t)scalar_info[type].is_signed << 127;
    uint128_t a = get_integer(type, left) ^ bias, b = get_integer(type, right) ^ bias;
    return holds(op, a < b, a == b, b < a);
}

static FaultKind divide(Opcode op, Scalar type, uint128_t a, uint128_t b, Slot *result) {
    if (b == 0)
        return FAULT_DIVISION_BY_ZERO;
    if (!scalar_info[type].is_signed) {
        set_integer(type, op == OP_DIV ? a / b : a % b, result);
        return FAULT_NONE;
    }
    int128_t dividend = (int128_t)a, divisor = (int128_t)b;
    if (divisor == -1 && a != 0 && extend(type, -a) == a)
        return FAULT_SIGNED_OVERFLOW;
    set_integer(type, (uint128_t)(op == OP_DIV ? dividend / divisor : dividend % divisor), result);
    return FAULT_NONE;
}

static uint128_t shift(Opcode op, Scalar type, uint128_t value, uint32_t count) {
    count &= 8 * scalar_info[type].size - 1;
    if (op == OP_SHL)
        return value << count;
    return scalar_info[type].is_signed ? (uint128_t)((int128_t)value >> count) : value >> count;
}

static uint128_t combine(Opcode op, uint128_t a, uint128_t b) {
    switch (op) {
    case OP_ADD:
        return a + b;
    case OP_SUB:
        return a - b;
    case OP_MUL:
        return a * b;
    case OP_AND:
        return a & b;
    case OP_OR:
        return a | b;
    default:
        return a ^ b;
    }
}

#define FLOAT_RESULT(op, a, b)                 \
    WITH_X86_NAN((op) == OP_NEG   ? -(a)       \
                 : (op) == OP_ADD ? (a) + (b)  \
                 : (op) == OP_SUB ? (a) - (b)  \
                 : (op) == OP_MUL ? (a) * (b)  \
                                  : (a) / (b), \
                 a, (op) == OP_NEG ? (a) : (b))

FaultKind evaluate(Opcode op, Scalar type, const Slot *left, const Slot *right, Slot *result) {
    if (op >= OP_EQ && op <= OP_GE) {
        result->u64 = compare(op, type, left, right);
    } else if (type == SCALAR_F32) {
        result->f32 = FLOAT_RESULT(op, left->f32, right->f32);
    } else if (type == SCALAR_F64) {
        result->f64 = FLOAT_RESULT(op, left->f64, right->f64);
    } else if (type == SCALAR_F80) {
        f80_set(result, FLOAT_RESULT(op, f80_get(left), f80_get(right)));
    } else {
        uint128_t value = get_integer(type, left);
        if (op == OP_DIV || op == OP_REM)
            return divide(op, type, value, get_integer(type, right), result);
        if (op == OP_NEG || op == OP_NOT)
            value = ~value + (op == OP_NEG);
        else if (op == OP_SHL || op == OP_SHR)
            value = shift(op, type, value, right->u32);
        else
            value = combine(op, value, get_integer(type, right));
        set_integer(type, value, result);
    }
    return FAULT_NONE;
}

static uint64_t truncate_to_i64(long double value) {
    return value >= -0x1p63L && value < 0x1p63L ? (uint64_t)(int64_t)value : 1ULL << 63;
}

static uint128_t truncate_float(long double value, Scalar to) {
    switch (to) {
    case SCALAR_U32:
    case SCALAR_I64:
        return truncate_to_i64(value);
    case SCALAR_U64:
    case SCALAR_PTR:
        return value >= 0x1p63L ? truncate_to_i64(value - 0x1p63L) ^ 1ULL << 63
                                : truncate_to_i64(value);
    case SCALAR_I128:
    case SCALAR_U128:
        if (value >= 0 && value < 0x1p128L)
            return (uint128_t)value;
        return value < 0 && value > -0x1p128L ? -(uint128_t)-value : (uint128_t)1 << 127;
    default:
        return value > -0x1p31L - 1 && value < 0x1p31L ? (uint32_t)(int32_t)value : 1U << 31;
    }
}

// A macro, so that each source type is rounded once, straight to the target.
#define SET_FLOAT(to, value, result)               \
    do {                                           \
        if ((to) == SCALAR_F32)                    \
            (result)->f32 = (float)(value);        \
        else if ((to) == SCALAR_F64)               \
            (result)->f64 = (double)(value);       \
        else                                       \
            f80_set(result, (long double)(value)); \
    } while (0)

void evaluate_convert(Scalar from, Scalar to, const Slot *value, Slot *result) {
    if (scalar_is_float(from)) {
        long double number = get_float(from, value);
        if (scalar_is_float(to))
            SET_FLOAT(to, number, result);
        else
            set_integer(to, truncate_float(number, to), result);
        return;
    }
    uint128_t bits = get_integer(from, value);
    if (!scalar_is_float(to))
        set_integer(to, bits, result);
    else if (scalar_info[from].is_signed)
        SET_FLOAT(to, (int128_t)bits, result);
    else
        SET_FLOAT(to, bits, result);
}
