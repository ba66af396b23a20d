// The types and meaning of the unary, binary and conditional operators (C17 6.5.3 to 6.5.15).
#include "compiler/parse/expression.h"
#include "compiler/parse/hints.h"

static Opcode opcode_of(TokenKind symbol) {
    static const uint8_t opcodes[TOKEN_KIND_COUNT] = {
        [TOKEN_STAR] = OP_MUL,        [TOKEN_SLASH] = OP_DIV,     [TOKEN_PERCENT] = OP_REM,
        [TOKEN_PLUS] = OP_ADD,        [TOKEN_MINUS] = OP_SUB,     [TOKEN_SHIFT_LEFT] = OP_SHL,
        [TOKEN_SHIFT_RIGHT] = OP_SHR, [TOKEN_AMPERSAND] = OP_AND, [TOKEN_CARET] = OP_XOR,
        [TOKEN_BAR] = OP_OR,          [TOKEN_LESS] = OP_LT,       [TOKEN_GREATER] = OP_GT,
        [TOKEN_LESS_EQUAL] = OP_LE,   [TOKEN_EQUAL] = OP_EQ,      [TOKEN_GREATER_EQUAL] = OP_GE,
        [TOKEN_NOT_EQUAL] = OP_NE};
    return opcodes[symbol];
}

// The operation that gives the same result with its operands exchanged, or OP_NOP.
static Opcode mirrored(Opcode op) {
    switch (op) {
    case OP_LT:
        return OP_GT;
    case OP_GT:
        return OP_LT;
    case OP_LE:
        return OP_GE;
    case OP_GE:
        return OP_LE;
    case OP_SUB:
    case OP_DIV:
    case OP_REM:
        return OP_NOP;
    default:
        return op;
    }
}

// gcc computes with a bit-field wider than an int in just that many bits.
static uint32_t precision_of(const Expr *value) {
    const Member *field = bit_field_of(value);
    if (field && field->bit_width > 32)
        return field->bit_width;
    return value->bit_precision ? value->bit_precision : 8 * promoted_type(value)->size;
}

static Expr *keep_precision(Parser *parser, Expr *result, uint32_t precision) {
    const Type *type = result->type;
    if (!type_is_integer(type) || precision >= 8 * type->size || result->is_boolean)
        return result;
    Expr *spare_bits = make_int(parser, (int)(8 * type->size - precision), result->position);
    result = make_wrapping(parser, OP_SHL, result, spare_bits);
    result = make_wrapping(parser, OP_SHR, result, spare_bits);
    result->bit_precision = precision;
    return result;
}

static Expr *arithmetic(Parser *parser, Opcode op, Expr *left, Expr *right, Position position) {
    const Type *type = common_type(parser, left, right);
    if (type->kind == TYPE_COMPLEX)
        return complex_binary(parser, op, left, right, position);
    uint32_t precision = type->size > 4 ? max_u64(precision_of(left), precision_of(right)) : 32;
    left = convert(parser, left, type);
    right = convert(parser, right, type);
    if ((op == OP_DIV || op == OP_REM) && right->kind == EXPR_INTEGER && !right->integer &&
        !parser->unevaluated_depth)
        warning_at(parser, position, "division by zero");
    // In `total + f()`, gcc reads the variable after the call, which may have changed it.
    if (left->kind == EXPR_VARIABLE && right->has_side_effects && mirrored(op))
        return keep_precision(parser, make_binary(parser, mirrored(op), right, left, position),
                              precision);
    return keep_precision(parser, make_binary(parser, op, left, right, position), precision);
}

static Expr *shift(Parser *parser, Opcode op, Expr *left, Expr *right, Position position) {
    uint32_t precision = precision_of(left);
    left = promote(parser, left);
    if (right->kind == EXPR_INTEGER && right->integer >= (uint128_t)8 * left->type->size &&
        !parser->unevaluated_depth)
        warning_at(parser, position, "shift count is %s %s",
                   (int128_t)right->integer < 0 ? "negative for" : "not less than the width of",
                   quote_type(parser, left->type));
    right = convert(parser, right, basic_type(TYPE_INT));
    return keep_precision(parser, make_binary(parser, op, left, right, position), precision);
}

static bool check_pointee(Parser *parser, const Type *pointer, Position position) {
    const Type *target = pointer->target;
    if (type_is_complete(target) || target->kind == TYPE_VOID)
        return true;
    error_at(parser, position, "arithmetic on a pointer to the incomplete type %s%s",
             quote_type(parser, target), incomplete_type_hint(parser, target));
    return false;
}

Expr *check_pointer_offset(Parser *parser, Expr *pointer, Expr *index, bool subtracts,
                           Position position) {
    if (!check_pointee(parser, pointer->type, position))
        return error_expr(parser, position);
    const Type *type = unqualified(parser, pointer->type), *wide = basic_type(TYPE_LONG);
    uint64_t element_size = type_size(type->target);
    index = promote(parser, index);
    if (subtracts || index->type->size > 8)
        index = convert(parser, index, wide);
    if (subtracts) {
        index = make_unary(parser, OP_NEG, index, position);
        index->wraps = true;
    }
    // An element size has to fit an instruction's operand.
    if (type_is_variable_array(type->target) || element_size > INT32_MAX) {
        Expr *stride = convert(parser, make_size_of(parser, type->target, position), wide);
        index = make_wrapping(parser, OP_MUL, convert(parser, index, wide), stride);
        element_size = 1;
    }
    if (pointer->kind == EXPR_INTEGER && index->kind == EXPR_INTEGER)
        return make_integer(parser, type, pointer->integer + index->integer * element_size,
                            position);
    Expr *expr = new_expr(parser, EXPR_INDEX, type, position);
    expr->pointer = attach(parser, expr, pointer);
    expr->index = attach(parser, expr, index);
    expr->element_size = element_size;
    return expr;
}

static Expr *pointer_difference(Parser *parser, Expr *left, Expr *right, Position position) {
    if (!check_pointee(parser, left->type, position) ||
        !check_pointee(parser, right->type, position))
        return error_expr(parser, position);
    Expr *bytes = make_binary(parser, OP_SUB, left, right, position);
    Expr *size = convert(parser, make_size_of(parser, left->type->target, position), bytes->type);
    if (size->kind != EXPR_INTEGER)
        return make_wrapping(parser, OP_DIV, bytes, size);
    uint64_t element_size = size->integer;
    if (element_size <= 1)
        return bytes;
    if (element_size & (element_size - 1))
        return make_wrapping(parser, OP_DIV, bytes, size);
    // The division is exact, so a shift does it.
    return make_wrapping(parser, OP_SHR, bytes,
                         make_int(parser, __builtin_ctzll(element_size), position));
}

static Expr *compare_pointers(Parser *parser, Opcode op, Expr *left, Expr *right,
                              Position position) {
    const Type *a = left->type, *b = right->type;
    if (a->kind != b->kind) {
        if (!is_null_pointer_constant(a->kind == TYPE_POINTER ? right : left))
            warning_at(parser, position, "comparison between a pointer and an integer (%s and %s)",
                       quote_type(parser, a), quote_type(parser, b));
    } else if (a->target->kind != TYPE_VOID && b->target->kind != TYPE_VOID &&
               !types_compatible_unqualified(a->target, b->target)) {
        warning_at(parser, position, "comparison of distinct pointer types (%s and %s)",
                   quote_type(parser, a), quote_type(parser, b));
    }
    const Type *type = a->kind == TYPE_POINTER ? a : b;
    return make_binary(parser, op, convert(parser, left, type), convert(parser, right, type),
                       position);
}

// NULL if the operation is not defined on these operands, of which one is a pointer.
static Expr *pointer_binary(Parser *parser, Opcode op, Expr *left, Expr *right, Position position) {
    const Type *a = left->type, *b = right->type;
    bool has_integer = type_is_integer(a) || type_is_integer(b);
    if (is_comparison(op) && (has_integer || a->kind == b->kind))
        return compare_pointers(parser, op, left, right, position);
    if ((op == OP_ADD || op == OP_SUB) && type_is_integer(b))
        return check_pointer_offset(parser, left, right, op == OP_SUB, position);
    if (op == OP_ADD && has_integer)
        return check_pointer_offset(parser, right, left, false, position);
    if (op == OP_SUB && a->kind == b->kind && types_compatible_unqualified(a->target, b->target))
        return pointer_difference(parser, left, right, position);
    return NULL;
}

static Expr *logical(Parser *parser, bool is_and, Expr *left, Expr *right, Position position) {
    left = check_condition(parser, left);
    right = check_condition(parser, right);
    if (is_error(left) || is_error(right))
        return error_expr(parser, position);
    Expr *expr;
    if (left->kind != EXPR_INTEGER)
        expr = make_with_pair(parser, is_and ? EXPR_AND : EXPR_OR, basic_type(TYPE_INT), left,
                              right, position);
    else if ((left->integer != 0) == is_and)
        expr = to_boolean(parser, right);
    else
        expr = make_int(parser, !is_and, position);
    expr->is_boolean = true;
    return expr;
}

static const char *operand_hint(Opcode op, const Type *a, const Type *b) {
    if (op == OP_REM && type_is_real(a) && type_is_real(b))
        return "; use fmod for floating-point numbers";
    if (op == OP_XOR && type_is_real(a) && type_is_real(b))
        return "; '^' is exclusive or, and pow raises to a power";
    if (op == OP_ADD && a->kind == TYPE_POINTER && b->kind == TYPE_POINTER &&
        a->target->kind == TYPE_CHAR)
        return "; use strcat to join strings";
    return "";
}

Expr *check_binary(Parser *parser, TokenKind symbol, Expr *left, Expr *right, Position position) {
    if (symbol == TOKEN_AND || symbol == TOKEN_OR)
        return logical(parser, symbol == TOKEN_AND, left, right, position);
    left = value_of(parser, left);
    right = value_of(parser, right);
    if (is_error(left) || is_error(right))
        return error_expr(parser, position);
    Opcode op = opcode_of(symbol);
    const Type *a = left->type, *b = right->type;
    if (is_comparison(op))
        warn_of_slips_in_comparison(parser, op, left, right, position);

    if (type_is_integer(a) && type_is_integer(b))
        return op == OP_SHL || op == OP_SHR ? shift(parser, op, left, right, position)
                                            : arithmetic(parser, op, left, right, position);
    bool takes_complex = op <= OP_DIV || op == OP_EQ || op == OP_NE;
    if (takes_complex ? type_is_arithmetic(a) && type_is_arithmetic(b)
                      : is_comparison(op) && type_is_real(a) && type_is_real(b))
        return arithmetic(parser, op, left, right, position);
    Expr *expr = a->kind == TYPE_POINTER || b->kind == TYPE_POINTER
                     ? pointer_binary(parser, op, left, right, position)
                     : NULL;
    return expr ? expr
                : invalid(parser, position, "invalid operands to '%s': %s and %s%s",
                          punctuator_spelling(symbol), quote_type(parser, a), quote_type(parser, b),
                          operand_hint(op, a, b));
}

Expr *check_unary(Parser *parser, TokenKind symbol, Expr *operand, Position position) {
    Expr *value = value_of(parser, operand);
    const Type *type = value->type;
    if (is_error(value))
        return value;
    if (symbol == TOKEN_BANG && !type_is_record(type)) {
        Expr *zero = make_int(parser, 0, position);
        if (type->kind == TYPE_COMPLEX)
            return complex_binary(parser, OP_EQ, value, zero, position);
        value = promote(parser, value);
        return make_binary(parser, OP_EQ, value, convert(parser, zero, value->type), position);
    }
    if (!type_is_arithmetic(type) || (symbol == TOKEN_TILDE && type_is_floating(type)))
        return invalid(parser, position, "invalid operand to unary '%s': %s",
                       punctuator_spelling(symbol), quote_type(parser, type));
    if (symbol == TOKEN_PLUS)
        return as_rvalue(parser, promote(parser, value));
    Opcode op = symbol == TOKEN_MINUS ? OP_NEG : OP_NOT;
    if (type->kind == TYPE_COMPLEX)
        return complex_unary(parser, op, value, position);
    return keep_precision(parser, make_unary(parser, op, promote(parser, value), position),
                          precision_of(value));
}

// C17 6.5.15p6. NULL if the two do not go together.
static const Type *common_pointer_type(Parser *parser, const Expr *then, const Expr *otherwise,
                                       Position position) {
    const Type *a = then->type, *b = otherwise->type;
    if (a->kind == TYPE_POINTER && is_null_pointer_constant(otherwise))
        return a;
    if (b->kind == TYPE_POINTER && is_null_pointer_constant(then))
        return b;
    if (a->kind != b->kind) {
        if (!type_is_integer(a) && !type_is_integer(b))
            return NULL;
        warning_at(parser, position, "one branch of '?:' is a pointer and the other an integer");
        return a->kind == TYPE_POINTER ? a : b;
    }
    const Type *target = basic_type(TYPE_VOID);
    if (types_compatible_unqualified(a->target, b->target))
        target = composite_type(parser, a->target, b->target);
    else if (a->target->kind != TYPE_VOID && b->target->kind != TYPE_VOID)
        warning_at(parser, position, "the branches of '?:' have distinct pointer types (%s and %s)",
                   quote_type(parser, a), quote_type(parser, b));
    uint8_t qualifiers = type_qualifiers(a->target) | type_qualifiers(b->target);
    return pointer_to(parser, qualified(parser, target, qualifiers));
}

Expr *check_conditional(Parser *parser, Expr *condition, Expr *then, Expr *otherwise,
                        Position position) {
    then = discard(parser, then);
    otherwise = discard(parser, otherwise);
    if (is_error(condition) || is_error(then) || is_error(otherwise))
        return error_expr(parser, position);
    const Type *a = then->type, *b = otherwise->type, *type = NULL;
    if (type_is_arithmetic(a) && type_is_arithmetic(b))
        type = common_type(parser, then, otherwise);
    else if (a->kind == TYPE_VOID || b->kind == TYPE_VOID)
        type = basic_type(TYPE_VOID);
    else if (a->kind == TYPE_POINTER || b->kind == TYPE_POINTER)
        type = common_pointer_type(parser, then, otherwise, position);
    else if (type_is_record(a) && a->record == b->record)
        type = a;
    if (!type)
        return invalid(parser, position, "the branches of '?:' have incompatible types: %s and %s",
                       quote_type(parser, a), quote_type(parser, b));
    return make_conditional(parser, unqualified(parser, type), condition,
                            convert(parser, then, type), convert(parser, otherwise, type),
                            position);
}
