// Translates 128-bit arithmetic into operations on the two halves.
#include "vm/jit/translator.h"

static Node *flag_as_i64(Cursor *at, Node *flag) {
    return make_extend(at, IR_I64, SCALAR_U32, flag);
}

static Value add(Cursor *at, Value a, Value b) {
    Node *low = make_binary(at, IR_ADD, a.low, b.low);
    Node *carry = flag_as_i64(at, make_compare(at, IF_BELOW, low, a.low));
    return (Value){low, make_binary(at, IR_ADD, make_binary(at, IR_ADD, a.high, b.high), carry)};
}

static Value subtract(Cursor *at, Value a, Value b) {
    Node *borrow = flag_as_i64(at, make_compare(at, IF_BELOW, a.low, b.low));
    Node *high = make_binary(at, IR_SUB, make_binary(at, IR_SUB, a.high, b.high), borrow);
    return (Value){make_binary(at, IR_SUB, a.low, b.low), high};
}

static bool is_sign_extended(Value value) {
    const Node *high = value.high;
    if (high->op == IR_SAR)
        return high->inputs[0] == value.low && is_constant_of(high->inputs[1], 63);
    Range range = range_of(value.low);
    return range.low >= 0 ? is_constant_of(high, 0) : range.high < 0 && is_constant_of(high, -1);
}

static Value multiply(Cursor *at, Value a, Value b) {
    Node *low = make_binary(at, IR_MUL, a.low, b.low);
    if (is_sign_extended(a) && is_sign_extended(b))
        return (Value){low, make_binary(at, IR_MUL_HIGH, a.low, b.low)};
    Node *high = make_binary(at, IR_MUL_HIGH_UNSIGNED, a.low, b.low);
    Node *crossed = make_binary(at, IR_MUL, a.low, b.high);
    crossed = make_binary(at, IR_ADD, crossed, make_binary(at, IR_MUL, a.high, b.low));
    return (Value){low, make_binary(at, IR_ADD, high, crossed)};
}

// The processor divides 128 bits by 64 if the quotient fits in 64, as it does in a * b % m.
static Value divide(Translator *translator, const Instruction *instruction, Value a, Value b) {
    Cursor *at = &translator->at;
    Choice choice = begin_choice(translator, instruction->type);
    require_for_quick_way(translator, &choice, make_compare_with(at, IF_EQUAL, b.high, 0));
    require_for_quick_way(translator, &choice, make_compare(at, IF_BELOW, a.high, b.low));
    if (instruction->type == SCALAR_I128)
        require_for_quick_way(translator, &choice,
                              make_compare_with(at, IF_GREATER_EQUAL, a.high, 0));
    Node *quick = add_node(at, IR_DIVIDE_WIDE, IR_I64, a.low, a.high);
    quick->inputs[quick->input_count++] = b.low;
    quick->detail = instruction->op == OP_REM;
    end_quick_way(translator, &choice, (Value){quick, integer(at, IR_I64, 0)});
    Value arguments[] = {{integer(at, IR_I32, instruction->op), NULL},
                         {integer(at, IR_I32, instruction->type), NULL},
                         a,
                         b};
    Value rare = call_host(translator, &jit_helpers[HELPER_EVALUATE], arguments,
                           COUNT_OF(arguments), instruction->type);
    return end_rare_way(translator, &choice, rare);
}

// `leading` is the half that bits leave, and `trailing` the half that they enter.
static Value shift(Cursor *at, IrOp op, Value value, Node *count) {
    bool is_left = op == IR_SHL;
    Node *leading = is_left ? value.low : value.high, *trailing = is_left ? value.high : value.low;
    IrOp forwards = is_left ? IR_SHL : IR_SHR, backwards = is_left ? IR_SHR : IR_SHL;
    // In two steps, because a shift by 64 would be one by 0.
    Node *crossing = make_binary(at, backwards, make_with(at, backwards, leading, 1),
                                 make_unary(at, IR_NOT, IR_I32, count));
    Node *entered = make_binary(at, IR_OR, make_binary(at, forwards, trailing, count), crossing);
    Node *left = make_binary(at, op, leading, count);
    Node *fill = op == IR_SAR ? make_with(at, IR_SAR, leading, 63) : integer(at, IR_I64, 0);
    Node *is_far = make_compare_with(at, IF_NOT_EQUAL, make_with(at, IR_AND, count, 64), 0);
    leading = make_select(at, is_far, fill, left);
    trailing = make_select(at, is_far, left, entered);
    return is_left ? (Value){leading, trailing} : (Value){trailing, leading};
}

static Node *is_less(Cursor *at, bool is_signed, Value a, Value b) {
    Node *by_low = make_compare(at, IF_BELOW, a.low, b.low);
    Node *by_high = make_compare(at, is_signed ? IF_LESS : IF_BELOW, a.high, b.high);
    return make_select(at, make_compare(at, IF_EQUAL, a.high, b.high), by_low, by_high);
}

static Node *compare(Cursor *at, Opcode op, bool is_signed, Value a, Value b) {
    if (op == OP_EQ || op == OP_NE) {
        Node *low = make_binary(at, IR_XOR, a.low, b.low);
        Node *differences = make_binary(at, IR_OR, low, make_binary(at, IR_XOR, a.high, b.high));
        return make_compare_with(at, op == OP_EQ ? IF_EQUAL : IF_NOT_EQUAL, differences, 0);
    }
    Node *holds =
        op == OP_LT || op == OP_GE ? is_less(at, is_signed, a, b) : is_less(at, is_signed, b, a);
    return op == OP_LT || op == OP_GT ? holds : make_with(at, IR_XOR, holds, 1);
}

static Value each_half(Cursor *at, IrOp op, Value a, Value b) {
    Node *low = make_binary(at, op, a.low, b.low);
    return (Value){low, make_binary(at, op, a.high, b.high)};
}

Value translate_wide(Translator *translator, const Instruction *instruction, Value a, Value b) {
    Cursor *at = &translator->at;
    bool is_signed = instruction->type == SCALAR_I128;
    Node *zero = integer(at, IR_I64, 0);
    switch (instruction->op) {
    case OP_ADD:
        return add(at, a, b);
    case OP_SUB:
        return subtract(at, a, b);
    case OP_NEG:
        return subtract(at, (Value){zero, zero}, a);
    case OP_MUL:
        return multiply(at, a, b);
    case OP_DIV:
    case OP_REM:
        return divide(translator, instruction, a, b);
    case OP_AND:
        return each_half(at, IR_AND, a, b);
    case OP_OR:
        return each_half(at, IR_OR, a, b);
    case OP_XOR:
        return each_half(at, IR_XOR, a, b);
    case OP_NOT:
        return each_half(at, IR_NOT, a, b);
    case OP_SHL:
        return shift(at, IR_SHL, a, b.low);
    case OP_SHR:
        return shift(at, is_signed ? IR_SAR : IR_SHR, a, b.low);
    default:
        return (Value){compare(at, instruction->op, is_signed, a, b), NULL};
    }
}
