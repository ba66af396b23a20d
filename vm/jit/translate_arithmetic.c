// Translates arithmetic, comparisons and conversions. vm/evaluate.c says what they compute.
#include "vm/jit/translator.h"

#define TWO_TO_THE_63_F64 0x43e0000000000000LL
#define TWO_TO_THE_63_F32 0x5f000000LL
enum { F80_BIAS = 16383 };

static Node *translate_comparison(Cursor *at, Opcode op, Scalar type, Node *a, Node *b) {
    static const uint8_t as_signed[] = {IF_EQUAL,      IF_NOT_EQUAL, IF_LESS,
                                        IF_LESS_EQUAL, IF_GREATER,   IF_GREATER_EQUAL};
    static const uint8_t as_unsigned[] = {IF_EQUAL,       IF_NOT_EQUAL, IF_BELOW,
                                          IF_BELOW_EQUAL, IF_ABOVE,     IF_ABOVE_EQUAL};
    Condition condition = as_unsigned[op - OP_EQ];
    if (scalar_is_float(type) && (op == OP_LT || op == OP_LE))
        return make_compare(at, swapped_condition(condition), b, a);
    if (!scalar_is_float(type) && scalar_info[type].is_signed)
        condition = as_signed[op - OP_EQ];
    return make_compare(at, condition, a, b);
}

static IrOp op_for(Opcode op, Scalar type) {
    static const struct {
        uint8_t as_signed, as_unsigned, as_float;
    } ops[OPCODE_COUNT] = {
        [OP_ADD] = {IR_ADD, IR_ADD, IR_FLOAT_ADD},
        [OP_SUB] = {IR_SUB, IR_SUB, IR_FLOAT_SUB},
        [OP_MUL] = {IR_MUL, IR_MUL, IR_FLOAT_MUL},
        [OP_DIV] = {IR_DIV, IR_DIV_UNSIGNED, IR_FLOAT_DIV},
        [OP_REM] = {IR_REM, IR_REM_UNSIGNED, 0},
        [OP_NEG] = {IR_NEG, IR_NEG, IR_FLOAT_NEG},
        [OP_AND] = {IR_AND, IR_AND, 0},
        [OP_OR] = {IR_OR, IR_OR, 0},
        [OP_XOR] = {IR_XOR, IR_XOR, 0},
        [OP_NOT] = {IR_NOT, IR_NOT, 0},
        [OP_SHL] = {IR_SHL, IR_SHL, 0},
        [OP_SHR] = {IR_SAR, IR_SHR, 0},
    };
    if (scalar_is_float(type))
        return ops[op].as_float;
    return scalar_info[type].is_signed ? ops[op].as_signed : ops[op].as_unsigned;
}

static Value convert_integer(Cursor *at, Scalar from, Scalar to, Value value) {
    Node *low = value.low;
    if (scalar_class(to) == CLASS_I32) {
        low = low->type == IR_I64 ? make_truncate(at, low) : low;
        return (Value){scalar_info[to].size < 4 ? make_extend(at, IR_I32, to, low) : low, NULL};
    }
    if (low->type == IR_I32)
        low = make_extend(at, IR_I64, from, low);
    if (scalar_class(to) == CLASS_I64)
        return (Value){low, NULL};
    if (value.high)
        return value;
    return (Value){low, scalar_info[from].is_signed ? make_with(at, IR_SAR, low, 63)
                                                    : integer(at, IR_I64, 0)};
}

static Node *two_to_the_63(Jit *jit, IrType type) {
    if (type == IR_F80)
        return f80_constant(jit, INT64_MIN, F80_BIAS + 63);
    return constant(jit, type, type == IR_F64 ? TWO_TO_THE_63_F64 : TWO_TO_THE_63_F32);
}

// Half of it is converted and doubled. The bit shifted out is kept, so that it rounds the same.
static Node *large_unsigned_to_float(Cursor *at, IrType type, Node *value) {
    if (type == IR_F80) {
        Node *top = two_to_the_63(at->unit->jit, type);
        Node *rest = make_unary(at, IR_INT_TO_FLOAT, type, make_with(at, IR_AND, value, INT64_MAX));
        return make_binary(at, IR_FLOAT_ADD, rest, top);
    }
    Node *half =
        make_binary(at, IR_OR, make_with(at, IR_SHR, value, 1), make_with(at, IR_AND, value, 1));
    half = make_unary(at, IR_INT_TO_FLOAT, type, half);
    return make_binary(at, IR_FLOAT_ADD, half, half);
}

static Node *integer_to_float(Translator *translator, Scalar from, Scalar to, Node *value) {
    Cursor *at = &translator->at;
    IrType type = type_of_scalar(to);
    if (from == SCALAR_U32)
        value = make_extend(at, IR_I64, from, value);
    if (scalar_info[from].is_signed || range_of(value).low >= 0)
        return make_unary(at, IR_INT_TO_FLOAT, type, value);
    Choice choice = begin_choice(translator, to);
    require_for_quick_way(translator, &choice, make_compare_with(at, IF_GREATER_EQUAL, value, 0));
    end_quick_way(translator, &choice, (Value){make_unary(at, IR_INT_TO_FLOAT, type, value), NULL});
    Value large = {large_unsigned_to_float(at, type, value), NULL};
    return end_rare_way(translator, &choice, large).low;
}

static Node *float_to_integer(Translator *translator, Scalar to, Node *value) {
    Cursor *at = &translator->at;
    if (to != SCALAR_U64 && to != SCALAR_PTR) {
        Scalar through = to == SCALAR_U32 || to == SCALAR_I64 ? SCALAR_I64 : SCALAR_I32;
        Value whole = {make_unary(at, IR_FLOAT_TO_INT, type_of_scalar(through), value), NULL};
        return convert_integer(at, through, to, whole).low;
    }
    Node *top = two_to_the_63(translator->jit, value->type);
    Choice choice = begin_choice(translator, to);
    require_for_quick_way(translator, &choice, make_compare(at, IF_BELOW, value, top));
    end_quick_way(translator, &choice,
                  (Value){make_unary(at, IR_FLOAT_TO_INT, IR_I64, value), NULL});
    Node *rest = make_unary(at, IR_FLOAT_TO_INT, IR_I64, make_binary(at, IR_FLOAT_SUB, value, top));
    return end_rare_way(translator, &choice, (Value){make_with(at, IR_XOR, rest, INT64_MIN), NULL})
        .low;
}

Value translate_conversion(Translator *translator, Scalar from, Scalar to, Value value) {
    Cursor *at = &translator->at;
    if (!scalar_is_float(from) && !scalar_is_float(to))
        return convert_integer(at, from, to, value);
    if (from == to)
        return value;
    if (value.high || scalar_class(to) == CLASS_I128) {
        Value arguments[] = {
            {integer(at, IR_I32, from), NULL}, {integer(at, IR_I32, to), NULL}, value};
        return call_host(translator, &jit_helpers[HELPER_CONVERT], arguments, COUNT_OF(arguments),
                         to);
    }
    if (!scalar_is_float(from))
        return (Value){integer_to_float(translator, from, to, value.low), NULL};
    if (!scalar_is_float(to))
        return (Value){float_to_integer(translator, to, value.low), NULL};
    return (Value){make_unary(at, IR_FLOAT_CONVERT, type_of_scalar(to), value.low), NULL};
}

void translate_operation(Translator *translator, const Instruction *instruction) {
    Cursor *at = &translator->at;
    Opcode op = instruction->op;
    Scalar type = instruction->type;
    bool is_unary = op == OP_NEG || op == OP_NOT || op == OP_CONVERT;
    Value b = is_unary ? (Value){0} : pop(translator), a = pop(translator);
    if (op == OP_CONVERT)
        push(translator, translate_conversion(translator, instruction->a, type, a));
    else if (a.high)
        push(translator, translate_wide(translator, instruction, a, b));
    else if (op >= OP_EQ)
        push_node(translator, translate_comparison(at, op, type, a.low, b.low));
    else if (op == OP_ADD && type == SCALAR_PTR && is_constant(b.low))
        push_node(translator, make_binary(at, IR_OFFSET, a.low, b.low));
    else
        push_node(translator, make_binary(at, op_for(op, type), a.low, b.low));
}
