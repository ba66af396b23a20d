// Computes nodes whose inputs are all constants.
#include "vm/evaluate.h"
#include "vm/jit/fold.h"

static Node *from_slots(Jit *jit, IrType type, const Slot slots[2]) {
    return type == IR_F80 ? f80_constant(jit, slots[0].i64, (uint16_t)slots[1].u64)
                          : constant(jit, type, slots[0].i64);
}

static void to_slots(const Node *node, Slot slots[2]) {
    slots[0].i64 = node->value;
    slots[1].u64 = node->exponent;
}

static int64_t extended(Scalar from, int64_t value) {
    unsigned unused = 64 - 8 * scalar_info[from].size;
    uint64_t top = (uint64_t)value << unused;
    return scalar_info[from].is_signed ? (int64_t)top >> unused : (int64_t)(top >> unused);
}

Node *constant_from_memory(Jit *jit, Scalar scalar, const void *bytes) {
    Slot slots[2] = {0};
    memcpy(slots, bytes, scalar_info[scalar].size);
    if (scalar_class(scalar) == CLASS_I32)
        slots[0].i64 = extended(scalar, slots[0].i64);
    return from_slots(jit, type_of_scalar(scalar), slots);
}

static Node *evaluated(Jit *jit, const Node *node, Opcode opcode, bool is_unsigned) {
    Slot left[2], right[2], result[2] = {0};
    to_slots(node->inputs[0], left);
    to_slots(node->inputs[node->input_count - 1], right);
    Scalar scalar = scalar_of_type(node->operand_type);
    if (is_unsigned && is_integer_type(node->operand_type))
        scalar = scalar == SCALAR_I32 ? SCALAR_U32 : SCALAR_U64;
    if (evaluate(opcode, scalar, left, right, result) != FAULT_NONE)
        return NULL;
    return from_slots(jit, node->type, result);
}

static Node *compared(Jit *jit, const Node *node) {
    // Each odd or even pair of conditions is one test and its negation.
    bool is_negated = node->detail == IF_BELOW || node->detail == IF_NOT_EQUAL ||
                      node->detail == IF_BELOW_EQUAL || node->detail == IF_LESS ||
                      node->detail == IF_LESS_EQUAL;
    Condition condition = node->detail ^ is_negated;
    Opcode opcode = condition == IF_EQUAL                              ? OP_EQ
                    : condition == IF_ABOVE || condition == IF_GREATER ? OP_GT
                                                                       : OP_GE;
    const Node *holds = evaluated(jit, node, opcode, condition < IF_LESS);
    return constant(jit, IR_I32, holds && holds->value != is_negated);
}

static Node *converted(Jit *jit, const Node *node) {
    Slot value[2], result[2] = {0};
    to_slots(node->inputs[0], value);
    evaluate_convert(scalar_of_type(node->operand_type), scalar_of_type(node->type), value, result);
    return from_slots(jit, node->type, result);
}

static Node *computed_bits(Jit *jit, const Node *node) {
    int64_t a = node->inputs[0]->value, b = node->inputs[node->input_count - 1]->value;
    uint64_t bits = unsigned_value(node->inputs[0]);
    unsigned width = type_bits(node->type), count = b & (width - 1);
    switch (node->op) {
    case IR_ROTATE:
        return constant(jit, node->type, (int64_t)(bits << count | bits >> (-count & (width - 1))));
    case IR_MUL_HIGH:
        return constant(jit, IR_I64, (int64_t)((int128_t)a * b >> 64));
    case IR_MUL_HIGH_UNSIGNED:
        return constant(jit, IR_I64, (int64_t)((uint128_t)bits * (uint64_t)b >> 64));
    case IR_POPCOUNT:
        return constant(jit, node->type, __builtin_popcountll(bits));
    case IR_EXTEND:
        return constant(jit, node->type, extended(node->detail, a));
    case IR_TRUNCATE:
    case IR_BITCAST:
        return constant(jit, node->type, a);
    default:
        return NULL;
    }
}

Node *fold_constants(Jit *jit, const Node *node) {
    static const struct {
        uint8_t opcode;
        bool is_unsigned;
    } as_bytecode[IR_OP_COUNT] = {
        [IR_OFFSET] = {OP_ADD, false},    [IR_ADD] = {OP_ADD, false},
        [IR_SUB] = {OP_SUB, false},       [IR_MUL] = {OP_MUL, false},
        [IR_AND] = {OP_AND, false},       [IR_OR] = {OP_OR, false},
        [IR_XOR] = {OP_XOR, false},       [IR_SHL] = {OP_SHL, false},
        [IR_SHR] = {OP_SHR, true},        [IR_SAR] = {OP_SHR, false},
        [IR_NEG] = {OP_NEG, false},       [IR_NOT] = {OP_NOT, false},
        [IR_DIV] = {OP_DIV, false},       [IR_DIV_UNSIGNED] = {OP_DIV, true},
        [IR_REM] = {OP_REM, false},       [IR_REM_UNSIGNED] = {OP_REM, true},
        [IR_FLOAT_ADD] = {OP_ADD, false}, [IR_FLOAT_SUB] = {OP_SUB, false},
        [IR_FLOAT_MUL] = {OP_MUL, false}, [IR_FLOAT_DIV] = {OP_DIV, false},
        [IR_FLOAT_NEG] = {OP_NEG, false},
    };
    if (as_bytecode[node->op].opcode != OP_NOP)
        return evaluated(jit, node, as_bytecode[node->op].opcode,
                         as_bytecode[node->op].is_unsigned);
    if (node->op == IR_COMPARE)
        return compared(jit, node);
    if (node->op >= IR_INT_TO_FLOAT && node->op <= IR_FLOAT_CONVERT)
        return converted(jit, node);
    return computed_bits(jit, node);
}
