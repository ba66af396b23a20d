// Working out constants at compile time, to the values that gcc gives them.
#include "compiler/parse/expression.h"

#include <math.h>

uint128_t wrap_integer(const Type *type, uint128_t value) {
    uint32_t spare_bits = 128 - 8 * type->size;
    if (type_is_signed(type))
        return (int128_t)(value << spare_bits) >> spare_bits;
    return value << spare_bits >> spare_bits;
}

// `order` is negative, zero or positive.
static bool holds(Opcode op, int order) {
    switch (op) {
    case OP_EQ:
        return order == 0;
    case OP_NE:
        return order != 0;
    case OP_LT:
        return order < 0;
    case OP_LE:
        return order <= 0;
    case OP_GT:
        return order > 0;
    default:
        return order >= 0;
    }
}

static uint128_t divide(Opcode op, uint128_t a, uint128_t b, bool is_signed) {
    if (!is_signed)
        return op == OP_DIV ? a / b : a % b;
    if ((int128_t)b == -1)
        return op == OP_DIV ? -a : 0;
    return op == OP_DIV ? (int128_t)a / (int128_t)b : (int128_t)a % (int128_t)b;
}

static uint128_t shift(Opcode op, uint128_t a, uint128_t count, bool is_signed) {
    bool is_negative = is_signed && (int128_t)a < 0;
    if (count >= 128)
        return op == OP_SHR && is_negative ? ~(uint128_t)0 : 0;
    return op == OP_SHL ? a << count : is_negative ? ~(~a >> count) : a >> count;
}

static Expr *fold_integers(Parser *parser, Opcode op, const Expr *left, const Expr *right,
                           bool wraps, Position position) {
    uint128_t a = left->integer, b = right->integer, result;
    bool is_signed = type_is_signed(left->type);
    if (is_comparison(op)) {
        bool is_less = is_signed ? (int128_t)a < (int128_t)b : a < b;
        return make_int(parser, holds(op, is_less ? -1 : a != b), position);
    }
    if (op == OP_DIV || op == OP_REM) {
        if (!b)
            return NULL;
        result = divide(op, a, b, is_signed);
    } else if (op == OP_SHL || op == OP_SHR) {
        if ((int128_t)b < 0)
            return NULL;
        result = shift(op, a, b, is_signed);
    } else {
        result = op == OP_ADD   ? a + b
                 : op == OP_SUB ? a - b
                 : op == OP_MUL ? a * b
                 : op == OP_AND ? a & b
                 : op == OP_OR  ? a | b
                                : a ^ b;
    }
    const Type *type = basic_type(left->type->kind == TYPE_POINTER ? TYPE_LONG : left->type->kind);
    Expr *expr = make_integer(parser, type, result, position);
    if (is_signed && expr->integer != result && op != OP_SHL && !wraps &&
        !parser->unevaluated_depth)
        warning_at(parser, position, "integer overflow: the result does not fit in %s, and is %lld",
                   quote_type(parser, type), (long long)expr->integer);
    return expr;
}

#define ARITHMETIC(op, a, b)      \
    ((op) == OP_ADD   ? (a) + (b) \
     : (op) == OP_SUB ? (a) - (b) \
     : (op) == OP_MUL ? (a) * (b) \
                      : (a) / (b))

static Expr *fold_floats(Parser *parser, Opcode op, const Expr *left, const Expr *right,
                         Position position) {
    long double a = left->real, b = right->real;
    bool has_nan = isnan(a) || isnan(b);
    if (is_comparison(op))
        return make_int(parser, has_nan ? op == OP_NE : holds(op, a < b ? -1 : a > b), position);
    // Each in its own precision, since rounding twice can differ from rounding once.
    TypeKind kind = left->type->kind;
    long double result = kind == TYPE_FLOAT    ? ARITHMETIC(op, (float)a, (float)b)
                         : kind == TYPE_DOUBLE ? ARITHMETIC(op, (double)a, (double)b)
                                               : ARITHMETIC(op, a, b);
    // gcc leaves 0.0 / 0.0 to the processor, whose NaN is negative, unless it needs a constant.
    if (isnan(result) && !has_nan) {
        if (!parser->in_static_initializer)
            return NULL;
        result = NAN;
    }
    return make_float(parser, basic_type(kind), result, position);
}

static Expr *fold_addresses(Parser *parser, Opcode op, const Expr *left, const Expr *right,
                            Position position) {
    StaticAddress a, b;
    if ((op != OP_SUB && !is_comparison(op)) || !evaluate_address(left, &a) ||
        !evaluate_address(right, &b))
        return NULL;
    if (a.base != b.base)
        return op == OP_EQ || op == OP_NE ? make_int(parser, op == OP_NE, position) : NULL;
    if (op != OP_SUB)
        return make_int(parser, holds(op, a.offset < b.offset ? -1 : a.offset > b.offset),
                        position);
    const Type *type = left->type->kind == TYPE_POINTER ? basic_type(TYPE_LONG) : left->type;
    return make_integer(parser, type, (uint64_t)a.offset - b.offset, position);
}

Expr *fold_binary(Parser *parser, Opcode op, const Expr *left, const Expr *right, bool wraps,
                  Position position) {
    if (left->kind == EXPR_INTEGER && right->kind == EXPR_INTEGER)
        return fold_integers(parser, op, left, right, wraps, position);
    if (left->kind == EXPR_FLOAT && right->kind == EXPR_FLOAT)
        return fold_floats(parser, op, left, right, position);
    if (parser->in_static_initializer || !parser->function)
        return fold_addresses(parser, op, left, right, position);
    return NULL;
}

// Out of range is undefined; where gcc folds it, it saturates.
static uint128_t saturate(long double value, const Type *type) {
    bool is_signed = type_is_signed(type);
    int value_bits = (int)(8 * type->size) - is_signed;
    uint128_t highest = ~(uint128_t)0 >> (128 - value_bits);
    long double bound = ldexpl(1, value_bits);
    if (isnan(value))
        return 0;
    if (value >= bound)
        return highest;
    if (value > 0)
        return (uint128_t)value;
    return !is_signed ? 0 : value <= -bound ? ~highest : (uint128_t)(int128_t)value;
}

#define INTEGER_AS(Real, expr) \
    (type_is_signed((expr)->type) ? (Real)(int128_t)(expr)->integer : (Real)(expr)->integer)

Expr *fold_conversion(Parser *parser, const Expr *constant, const Type *type) {
    Position position = constant->position;
    if (constant->kind == EXPR_FLOAT)
        return type_is_floating(type)
                   ? make_float(parser, type, constant->real, position)
                   : make_integer(parser, type, saturate(constant->real, type), position);
    if (!type_is_floating(type))
        return make_integer(parser, type, constant->integer, position);
    return make_float(parser, type,
                      type->kind == TYPE_FLOAT    ? INTEGER_AS(float, constant)
                      : type->kind == TYPE_DOUBLE ? INTEGER_AS(double, constant)
                                                  : INTEGER_AS(long double, constant),
                      position);
}

static bool add_offset(StaticAddress *address, uint64_t offset) {
    address->offset = (int64_t)((uint64_t)address->offset + offset);
    return true;
}

bool evaluate_place(const Expr *lvalue, StaticAddress *address) {
    switch (lvalue->kind) {
    case EXPR_VARIABLE:
        *address = (StaticAddress){lvalue->symbol, 0};
        return lvalue->symbol->kind != SYMBOL_LOCAL;
    case EXPR_DEREFERENCE:
        return evaluate_address(lvalue->operand, address);
    case EXPR_MEMBER:
        return evaluate_place(lvalue->object, address) && add_offset(address, lvalue->offset);
    default:
        return false;
    }
}

static bool evaluate_sum(const Expr *sum, StaticAddress *address) {
    const Expr *left = sum->left, *right = sum->right;
    if (sum->op == OP_ADD && left->kind == EXPR_INTEGER)
        return evaluate_address(right, address) && add_offset(address, left->integer);
    return (sum->op == OP_ADD || sum->op == OP_SUB) && right->kind == EXPR_INTEGER &&
           evaluate_address(left, address) &&
           add_offset(address, sum->op == OP_ADD ? right->integer : -right->integer);
}

bool evaluate_address(const Expr *value, StaticAddress *address) {
    if (value->type->size != 8 || type_is_floating(value->type))
        return false;
    switch (value->kind) {
    case EXPR_INTEGER:
        *address = (StaticAddress){NULL, (int64_t)value->integer};
        return true;
    case EXPR_ADDRESS:
        return evaluate_place(value->operand, address);
    case EXPR_CONVERT:
        return evaluate_address(value->operand, address);
    case EXPR_INDEX:
        return value->index->kind == EXPR_INTEGER && evaluate_address(value->pointer, address) &&
               add_offset(address, value->index->integer * value->element_size);
    case EXPR_BINARY:
        return evaluate_sum(value, address);
    default:
        return false;
    }
}
