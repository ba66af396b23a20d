// Algebraic rewrites. Constants go to the right and sums of constants to the outside, so that
// equal expressions look alike. Each rule holds for wrapping arithmetic.
#include "vm/jit/fold.h"

// The rules recurse through the constructors; this bounds them on long chains of arithmetic.
enum { MAX_FOLD_DEPTH = 16 };
#define TWO_AS_F64 0x4000000000000000LL

static bool has_constant(const Node *node, IrOp op) {
    return node->op == op && is_constant(node->inputs[1]);
}

static int64_t constant_of(const Node *node) {
    return node->inputs[1]->value;
}

static int64_t negated(int64_t value) {
    return (int64_t)(0 - (uint64_t)value);
}

static Node *fold_add(Cursor *at, Node *a, Node *b) {
    if (is_constant_of(b, 0))
        return a;
    if (is_constant(b) && has_constant(a, IR_ADD))
        return make_binary(at, IR_ADD, a->inputs[0], make_binary(at, IR_ADD, a->inputs[1], b));
    if (is_constant(b) && a->op == IR_SUB && is_constant(a->inputs[0]))
        return make_binary(at, IR_SUB, make_binary(at, IR_ADD, a->inputs[0], b), a->inputs[1]);
    if (b->op == IR_NEG)
        return make_binary(at, IR_SUB, a, b->inputs[0]);
    if (a->op == IR_NEG)
        return make_binary(at, IR_SUB, b, a->inputs[0]);
    return NULL;
}

static Node *fold_sub(Cursor *at, Node *a, Node *b) {
    if (is_constant(b))
        return make_with(at, IR_ADD, a, negated(b->value));
    if (a == b)
        return integer(at, a->type, 0);
    if (is_constant_of(a, 0))
        return make_unary(at, IR_NEG, a->type, b);
    if (a->op == IR_ADD && (a->inputs[0] == b || a->inputs[1] == b))
        return a->inputs[a->inputs[0] == b];
    if (b->op == IR_NEG)
        return make_binary(at, IR_ADD, a, b->inputs[0]);
    return NULL;
}

static Node *fold_mul(Cursor *at, Node *a, Node *b) {
    if (!is_constant(b))
        return NULL;
    if (b->value == 0)
        return b;
    if (b->value == -1)
        return make_unary(at, IR_NEG, a->type, a);
    if (has_constant(a, IR_MUL))
        return make_binary(at, IR_MUL, a->inputs[0], make_binary(at, IR_MUL, a->inputs[1], b));
    if (is_power_of_two(unsigned_value(b)))
        return make_with(at, IR_SHL, a, __builtin_ctzll(unsigned_value(b)));
    return NULL;
}

static Node *fold_rotation(Cursor *at, Node *a, Node *b) {
    const Node *left = a->op == IR_SHL ? a : b, *right = a->op == IR_SHL ? b : a;
    if (has_constant(left, IR_SHL) && has_constant(right, IR_SHR) &&
        left->inputs[0] == right->inputs[0] &&
        constant_of(left) + constant_of(right) == type_bits(a->type))
        return make_binary(at, IR_ROTATE, left->inputs[0], left->inputs[1]);
    return NULL;
}

static Node *fold_bitwise(Cursor *at, IrOp op, Node *a, Node *b) {
    if (a == b)
        return op == IR_XOR ? integer(at, a->type, 0) : a;
    if (!is_constant(b))
        return op == IR_AND ? NULL : fold_rotation(at, a, b);
    if (b->value == 0)
        return op == IR_AND ? b : a;
    if (b->value == -1)
        return op == IR_XOR ? make_unary(at, IR_NOT, a->type, a) : op == IR_AND ? a : b;
    if (has_constant(a, op))
        return make_binary(at, op, a->inputs[0], make_binary(at, op, a->inputs[1], b));
    if (op == IR_XOR && b->value == 1 && a->op == IR_COMPARE)
        return make_compare(at, a->detail ^ 1, a->inputs[0], a->inputs[1]);
    if (op == IR_AND && b->value > 0 && is_power_of_two((uint64_t)b->value + 1)) {
        Range range = range_of(a);
        if (range.low >= 0 && range.high <= b->value)
            return a;
        if (b->value == UINT32_MAX)
            return make_extend(at, IR_I64, SCALAR_U32, make_truncate(at, a));
    }
    return NULL;
}

static Node *fold_shift(Cursor *at, IrOp op, Node *a, Node *b) {
    unsigned mask = type_bits(a->type) - 1;
    if (is_constant_of(a, 0))
        return a;
    if (has_constant(b, IR_AND) && (constant_of(b) & mask) == mask)
        return make_binary(at, op, a, b->inputs[0]);
    if (!is_constant(b))
        return NULL;
    if (b->value != (b->value & mask))
        return make_with(at, op, a, b->value & mask);
    if (b->value == 0)
        return a;
    if (has_constant(a, op) && constant_of(a) + b->value <= mask)
        return make_with(at, op, a->inputs[0], constant_of(a) + b->value);
    if (op == IR_SAR && b->value == mask && range_of(a).low >= 0)
        return integer(at, a->type, 0);
    return NULL;
}

// Other constant divisors wait for expand_divisions, which knows more about the dividend.
static Node *fold_division(Cursor *at, Node *node, Node *a, Node *b) {
    if (!is_constant(b))
        return NULL;
    bool is_signed = node->op == IR_DIV || node->op == IR_REM;
    bool is_remainder = node->op == IR_REM || node->op == IR_REM_UNSIGNED;
    node->is_safe = b->value != 0 && !(is_signed && b->value == -1);
    if (b->value == 1)
        return is_remainder ? integer(at, a->type, 0) : a;
    if (is_signed || !is_power_of_two(unsigned_value(b)))
        return NULL;
    return is_remainder ? make_with(at, IR_AND, a, (int64_t)(unsigned_value(b) - 1))
                        : make_with(at, IR_SHR, a, __builtin_ctzll(unsigned_value(b)));
}

static bool is_signed_widening(const Node *node) {
    return node->op == IR_EXTEND && node->detail == SCALAR_I32;
}

static Node *fold_equality(Cursor *at, Condition condition, Node *a, Node *b) {
    if (!is_constant(b))
        return NULL;
    if (a->op == IR_COMPARE && (b->value == 0 || b->value == 1)) {
        bool is_same = (condition == IF_NOT_EQUAL) == (b->value == 0);
        return is_same ? a : make_compare(at, a->detail ^ 1, a->inputs[0], a->inputs[1]);
    }
    if (b->value == 0 && (a->op == IR_SUB || a->op == IR_XOR))
        return make_compare(at, condition, a->inputs[0], a->inputs[1]);
    if (b->value == 0 && a->op == IR_EXTEND && scalar_info[a->detail].size == 4)
        return make_compare_with(at, condition, a->inputs[0], 0);
    // Whether a remainder by a power of two is zero does not depend on the sign.
    if (b->value == 0 && has_constant(a, IR_REM) && constant_of(a) > 0 &&
        is_power_of_two(constant_of(a)))
        return make_compare(at, condition, make_with(at, IR_AND, a->inputs[0], constant_of(a) - 1),
                            b);
    return NULL;
}

static Node *fold_compare(Cursor *at, Node *node, Node *a, Node *b) {
    Condition condition = node->detail;
    if (!is_integer_type(a->type))
        return NULL;
    if (is_constant(a))
        return make_compare(at, swapped_condition(condition), b, a);
    int outcome = a == b           ? outcome_of_ranges(condition, (Range){0}, (Range){0})
                  : is_constant(b) ? outcome_of_ranges(condition, range_of(a), range_of(b))
                                   : -1;
    if (outcome >= 0)
        return integer(at, IR_I32, outcome);
    if (is_signed_widening(a) &&
        (is_signed_widening(b) || (is_constant(b) && fits_32_bits(b->value))))
        return make_compare(at, condition, a->inputs[0], make_truncate(at, b));
    if (a->op == IR_SELECT && is_constant(b) && is_constant(a->inputs[1]) &&
        is_constant(a->inputs[2]))
        return make_select(at, a->inputs[0], make_compare(at, condition, a->inputs[1], b),
                           make_compare(at, condition, a->inputs[2], b));
    // The result of a three-way comparison, such as (x > y) - (x < y).
    if (is_constant_of(b, 0) && a->op == IR_SUB && condition >= IF_LESS &&
        a->inputs[0]->op == IR_COMPARE && a->inputs[1]->op == IR_COMPARE) {
        const Node *above = a->inputs[0], *below = a->inputs[1];
        if (above->detail == IF_GREATER && below->detail == IF_LESS &&
            above->inputs[0] == below->inputs[0] && above->inputs[1] == below->inputs[1])
            return make_compare(at, condition, above->inputs[0], above->inputs[1]);
    }
    bool is_equality = condition == IF_EQUAL || condition == IF_NOT_EQUAL;
    return is_equality ? fold_equality(at, condition, a, b) : NULL;
}

static Node *fold_float_select(Cursor *at, const Node *condition, Node *if_true, Node *if_false) {
    if (condition->detail == IF_BELOW_EQUAL) {
        Node *other = if_true;
        if_true = if_false;
        if_false = other;
    } else if (condition->detail != IF_ABOVE) {
        return NULL;
    }
    Node *greater = condition->inputs[0], *lesser = condition->inputs[1];
    if (if_true == greater && if_false == lesser)
        return make_binary(at, IR_FLOAT_MAX, greater, lesser);
    if (if_true == lesser && if_false == greater)
        return make_binary(at, IR_FLOAT_MIN, lesser, greater);
    return NULL;
}

static Node *as_type(Cursor *at, Node *flag, IrType type) {
    return type == IR_I64 ? make_extend(at, IR_I64, SCALAR_U32, flag) : flag;
}

static Node *fold_select(Cursor *at, Node *condition, Node *if_true, Node *if_false) {
    if (is_constant(condition))
        return condition->value ? if_true : if_false;
    if (if_true == if_false)
        return if_true;
    if (condition->op != IR_COMPARE)
        return make_select(at, make_compare_with(at, IF_NOT_EQUAL, condition, 0), if_true,
                           if_false);
    IrType type = if_true->type;
    if (type == IR_F32 || type == IR_F64)
        return fold_float_select(at, condition, if_true, if_false);
    if (!is_integer_type(type))
        return NULL;
    if (is_constant_of(if_true, 1) && is_constant_of(if_false, 0))
        return as_type(at, condition, type);
    if (is_constant_of(if_true, 0) && is_constant_of(if_false, 1))
        return as_type(at, make_with(at, IR_XOR, condition, 1), type);
    return NULL;
}

static Node *fold_extend(Cursor *at, const Node *node, Node *a) {
    const ScalarInfo *from = &scalar_info[node->detail];
    Range range = range_of(a);
    if (node->type == IR_I64)
        return from->is_signed && range.low >= 0 ? make_extend(at, IR_I64, SCALAR_U32, a) : NULL;
    int64_t values = 1LL << 8 * from->size, lowest = from->is_signed ? -values / 2 : 0;
    if (range.low >= lowest && range.high < lowest + values)
        return a;
    if (a->op == IR_EXTEND && scalar_info[a->detail].size >= from->size)
        return make_extend(at, IR_I32, node->detail, a->inputs[0]);
    return NULL;
}

// Dividing by a power of two is multiplying by its reciprocal, which is exact.
static Node *fold_float_div(Cursor *at, Node *a, const Node *b) {
    enum { FRACTION_BITS = 52, BIAS = 1023 };
    if (!is_constant(b) || b->type != IR_F64 || (uint64_t)b->value << (64 - FRACTION_BITS))
        return NULL;
    int64_t exponent = b->value >> FRACTION_BITS;
    if (exponent <= 0 || exponent >= 2 * BIAS)
        return NULL;
    return make_with(at, IR_FLOAT_MUL, a, (2 * BIAS - exponent) << FRACTION_BITS);
}

static Node *rewrite(Cursor *at, Node *node, Node *a, Node *b) {
    switch (node->op) {
    case IR_OFFSET:
        if (is_constant(b) && has_constant(a, IR_OFFSET))
            return make_binary(at, IR_OFFSET, a->inputs[0],
                               make_binary(at, IR_ADD, a->inputs[1], b));
        return is_constant_of(b, 0) ? a : NULL;
    case IR_ADD:
        return fold_add(at, a, b);
    case IR_SUB:
        return fold_sub(at, a, b);
    case IR_MUL:
        return fold_mul(at, a, b);
    case IR_AND:
    case IR_OR:
    case IR_XOR:
        return fold_bitwise(at, node->op, a, b);
    case IR_SHL:
    case IR_SHR:
    case IR_SAR:
        return fold_shift(at, node->op, a, b);
    case IR_DIV:
    case IR_DIV_UNSIGNED:
    case IR_REM:
    case IR_REM_UNSIGNED:
        return fold_division(at, node, a, b);
    case IR_NEG:
    case IR_NOT:
    case IR_FLOAT_NEG:
    case IR_BITCAST:
        return a->op == node->op ? a->inputs[0] : NULL;
    case IR_FLOAT_MUL:
        return a->type == IR_F64 && is_constant_of(b, TWO_AS_F64)
                   ? make_binary(at, IR_FLOAT_ADD, a, a)
                   : NULL;
    case IR_FLOAT_DIV:
        return fold_float_div(at, a, b);
    case IR_COMPARE:
        return fold_compare(at, node, a, b);
    case IR_SELECT:
        return fold_select(at, a, b, node->inputs[2]);
    case IR_EXTEND:
        return fold_extend(at, node, a);
    case IR_TRUNCATE:
        return a->op == IR_EXTEND ? a->inputs[0] : NULL;
    default:
        return NULL;
    }
}

Node *fold(Cursor *at, Node *node) {
    Jit *jit = at->unit->jit;
    Node *a = node->inputs[0], *b = node->inputs[node->input_count > 1];
    if (is_constant(a) && is_constant(b) && node->op != IR_SELECT)
        return fold_constants(jit, node);
    if (has_trait(node, COMMUTES) && is_constant(a)) {
        node->inputs[0] = b;
        node->inputs[1] = a;
    }
    if (jit->fold_depth >= MAX_FOLD_DEPTH)
        return NULL;
    jit->fold_depth++;
    Node *simpler = rewrite(at, node, node->inputs[0], node->inputs[node->input_count > 1]);
    jit->fold_depth--;
    return simpler;
}
