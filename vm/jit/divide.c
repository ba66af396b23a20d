// Replaces division by a constant with multiplication by its reciprocal (Granlund and Montgomery).
#include "vm/jit/fold.h"

// For every n below 2^bits, n / divisor is (n * factor) >> shift.
typedef struct {
    uint128_t factor;
    unsigned shift;
} Reciprocal;

// The one with the least shift from `shift` on. The divisor is below 2^63, and no power of two.
static Reciprocal reciprocal_of(uint64_t divisor, unsigned bits, unsigned shift) {
    for (shift = max_u64(shift, bits);; shift++) {
        uint128_t power = (uint128_t)1 << shift, factor = power / divisor + 1;
        if (factor * divisor - power <= (uint128_t)1 << (shift - bits))
            return (Reciprocal){factor, shift};
    }
}

static Node *widened(Cursor *at, Node *value, Scalar from) {
    return value->type == IR_I64 ? value : make_extend(at, IR_I64, from, value);
}

static Node *as_type(Cursor *at, Node *wide, IrType type) {
    return type == IR_I64 ? wide : make_truncate(at, wide);
}

static Node *unsigned_quotient(Cursor *at, Node *n, uint64_t divisor, unsigned bits) {
    if (is_power_of_two(divisor))
        return make_with(at, IR_SHR, n, __builtin_ctzll(divisor));
    Node *wide = widened(at, n, SCALAR_U32);
    Reciprocal by = reciprocal_of(divisor, bits, 0);
    if (by.shift < 64 && by.factor >> (64 - bits) == 0) {
        Node *product = make_with(at, IR_MUL, wide, (int64_t)by.factor);
        return as_type(at, make_with(at, IR_SHR, product, by.shift), n->type);
    }
    by = reciprocal_of(divisor, bits, 64);
    Node *high = make_with(at, IR_MUL_HIGH_UNSIGNED, wide, (int64_t)by.factor);
    if (by.factor >> 64 == 0)
        return as_type(at, make_with(at, IR_SHR, high, by.shift - 64), n->type);
    // The factor has a 65th bit, which adds n once more; halving first keeps the sum in range.
    Node *half = make_with(at, IR_SHR, make_binary(at, IR_SUB, wide, high), 1);
    return make_with(at, IR_SHR, make_binary(at, IR_ADD, half, high), by.shift - 65);
}

static Node *signed_quotient(Cursor *at, Node *n, uint64_t divisor) {
    unsigned bits = type_bits(n->type);
    if (is_power_of_two(divisor)) {
        unsigned shift = __builtin_ctzll(divisor);
        Node *signs = shift == 1 ? n : make_with(at, IR_SAR, n, bits - 1);
        Node *bias = make_with(at, IR_SHR, signs, bits - shift);
        return make_with(at, IR_SAR, make_binary(at, IR_ADD, n, bias), shift);
    }
    Reciprocal by = reciprocal_of(divisor, bits - 1, bits);
    Node *floor;
    if (bits == 32) {
        Node *product = make_with(at, IR_MUL, widened(at, n, SCALAR_I32), (int64_t)by.factor);
        floor = make_truncate(at, make_with(at, IR_SAR, product, by.shift));
    } else {
        floor = make_with(at, IR_MUL_HIGH, n, (int64_t)by.factor);
        if ((int64_t)by.factor < 0)
            floor = make_binary(at, IR_ADD, floor, n);
        floor = make_with(at, IR_SAR, floor, by.shift - 64);
    }
    return make_binary(at, IR_SUB, floor, make_with(at, IR_SAR, n, bits - 1));
}

static Node *expanded(Cursor *at, const Node *node, Range range) {
    Node *n = resolved(node->inputs[0]), *by = resolved(node->inputs[1]);
    bool is_signed = node->op == IR_DIV || node->op == IR_REM;
    bool is_remainder = node->op == IR_REM || node->op == IR_REM_UNSIGNED;
    bool is_negative = is_signed && by->value < 0;
    uint64_t divisor = is_negative ? 0 - (uint64_t)by->value : unsigned_value(by);
    if (divisor < 2 || divisor >> (type_bits(n->type) - 1))
        return NULL;
    if (is_remainder && range.low >= 0 && is_power_of_two(divisor))
        return make_with(at, IR_AND, n, (int64_t)divisor - 1);
    if (is_remainder && range.low >= 0 && (uint64_t)range.high < 2 * divisor) {
        Node *less = make_with(at, IR_SUB, n, (int64_t)divisor);
        return make_select(at, make_compare_with(at, IF_LESS, n, (int64_t)divisor), n, less);
    }
    Node *quotient;
    if (range.low >= 0)
        quotient = unsigned_quotient(at, n, divisor, 64 - __builtin_clzll(range.high | 1));
    else if (is_signed)
        quotient = signed_quotient(at, n, divisor);
    else
        quotient = unsigned_quotient(at, n, divisor, type_bits(n->type));
    if (is_remainder)
        return make_binary(at, IR_SUB, n, make_with(at, IR_MUL, quotient, (int64_t)divisor));
    return is_negative ? make_unary(at, IR_NEG, n->type, quotient) : quotient;
}

// All ranges are found first, while they are easy to see. Then a quotient and a remainder of the
// same operands expand alike, and can share their work.
bool expand_divisions(Unit *unit) {
    typedef struct Division {
        Node *node;
        Range range;
        struct Division *next;
    } Division;
    Division *divisions = NULL;
    FOR_EACH (block, unit->blocks) {
        FOR_EACH_NODE (node, block) {
            if (!is_division(node) || !is_constant(node->inputs[1]))
                continue;
            Division *division = SCRATCH(unit, Division, 1);
            *division = (Division){node, range_in(node->inputs[0], block), divisions};
            divisions = division;
        }
    }
    bool changed = false;
    for (; divisions; divisions = divisions->next) {
        Cursor at = cursor_before(unit, divisions->node);
        Node *replacement = expanded(&at, divisions->node, divisions->range);
        if (replacement)
            replace_node(divisions->node, replacement);
        changed |= replacement != NULL;
    }
    return changed;
}
