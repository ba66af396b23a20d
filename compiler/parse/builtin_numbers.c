// The builtins about numbers: bits, overflow, and the kinds of floating value.
#include "compiler/parse/builtins.h"

#include <float.h>
#include <math.h>

static Expr *argument_as(Parser *parser, const BuiltinCall *call, const Type *type) {
    return check_conversion(parser, call->arguments[0], type,
                            (Purpose){FOR_ARGUMENT, 1, call->name});
}

static int count_bits(BitOperation operation, uint64_t value, int width) {
    if (operation == BITS_CLRSB)
        return count_bits(BITS_CLZ,
                          value >> (width - 1) ? ~value << (64 - width) >> (64 - width) : value,
                          width) -
               1;
    switch (operation) {
    case BITS_POPCOUNT:
        return __builtin_popcountll(value);
    case BITS_PARITY:
        return __builtin_parityll(value);
    case BITS_CLZ:
        return value ? __builtin_clzll(value) - (64 - width) : width;
    case BITS_CTZ:
        return value ? __builtin_ctzll(value) : width;
    default:
        return __builtin_ffsll((int64_t)value);
    }
}

Expr *expand_bit_count(Parser *parser, const BuiltinCall *call) {
    static const char *const names[] = {"popcount", "parity", "clz", "ctz", "ffs", "clrsb"};
    bool is_wide = call->variant & BITS_WIDE;
    BitOperation operation = call->variant & ~BITS_WIDE;
    Expr *value =
        argument_as(parser, call, integer_of_size(is_wide ? 8 : 4, operation >= BITS_FFS));
    if (value->kind == EXPR_INTEGER)
        return make_int(parser,
                        count_bits(operation, is_wide ? value->integer : (uint32_t)value->integer,
                                   is_wide ? 64 : 32),
                        call->position);
    const char *name =
        arena_format(parser->arena, "__builtin_%s%s", names[operation], is_wide ? "ll" : "");
    return call_runtime(parser, name, basic_type(TYPE_INT), &value, 1, call->position);
}

Expr *expand_byte_swap(Parser *parser, const BuiltinCall *call) {
    const Type *type = integer_of_size(call->variant, false);
    Expr *value = argument_as(parser, call, type);
    if (value->kind == EXPR_INTEGER)
        return make_integer(parser, type,
                            __builtin_bswap64(value->integer) >> (64 - 8 * type->size),
                            call->position);
    if (type->size > 2)
        return call_runtime(parser, call->name, type, &value, 1, call->position);
    value = convert(parser, value, basic_type(TYPE_UINT));
    value = call_runtime(parser, "__builtin_bswap32", value->type, &value, 1, call->position);
    return convert(
        parser, make_wrapping(parser, OP_SHR, value, make_int(parser, 16, call->position)), type);
}

static Expr *apply(Parser *parser, TokenKind symbol, Expr *left, Expr *right) {
    return check_binary(parser, symbol, left, right, left->position);
}

static Expr *choose(Parser *parser, Expr *condition, Expr *then, Expr *otherwise) {
    return check_conditional(parser, condition, then, otherwise, condition->position);
}

// An integer as a sign and a size, which between them cover both 128-bit types.
typedef struct {
    Expr *is_negative, *magnitude;
} Exact;

static Exact exact_value(Parser *parser, Expr *value, Expr **setup) {
    Expr *is_negative = apply(parser, TOKEN_LESS, value, make_int(parser, 0, value->position));
    Expr *bits = convert(parser, value, basic_type(TYPE_UINT128));
    Expr *magnitude =
        choose(parser, is_negative, make_unary(parser, OP_NEG, bits, bits->position), bits);
    return (Exact){is_negative, stabilize(parser, magnitude, setup)};
}

// Whether `stored` is not the true result of an operation that even 128 bits may not hold.
static Expr *differs_in_full(Parser *parser, Opcode op, Expr *left, Expr *right, Expr *stored,
                             Expr **setup) {
    Exact a = exact_value(parser, left, setup), b = exact_value(parser, right, setup);
    Exact result = exact_value(parser, stored, setup);
    Expr *is_negative, *magnitude, *carries;
    Expr *signs_differ =
        apply(parser, op == OP_SUB ? TOKEN_EQUAL : TOKEN_NOT_EQUAL, a.is_negative, b.is_negative);
    if (op == OP_MUL) {
        is_negative = signs_differ;
        magnitude = apply(parser, TOKEN_STAR, a.magnitude, b.magnitude);
        Expr *divisor = choose(parser, to_boolean(parser, a.magnitude), a.magnitude,
                               make_int(parser, 1, left->position));
        carries = apply(parser, TOKEN_AND, a.magnitude,
                        apply(parser, TOKEN_NOT_EQUAL,
                              apply(parser, TOKEN_SLASH, magnitude, divisor), b.magnitude));
    } else {
        Expr *sum = apply(parser, TOKEN_PLUS, a.magnitude, b.magnitude);
        Expr *flips = apply(parser, TOKEN_AND, signs_differ,
                            apply(parser, TOKEN_LESS, a.magnitude, b.magnitude));
        Expr *difference =
            choose(parser, flips, apply(parser, TOKEN_MINUS, b.magnitude, a.magnitude),
                   apply(parser, TOKEN_MINUS, a.magnitude, b.magnitude));
        is_negative = apply(parser, TOKEN_NOT_EQUAL, a.is_negative, flips);
        magnitude = choose(parser, signs_differ, difference, sum);
        carries =
            apply(parser, TOKEN_AND, check_unary(parser, TOKEN_BANG, signs_differ, left->position),
                  apply(parser, TOKEN_LESS, sum, a.magnitude));
    }
    Expr *has_wrong_sign = apply(parser, TOKEN_AND, result.magnitude,
                                 apply(parser, TOKEN_NOT_EQUAL, is_negative, result.is_negative));
    return apply(parser, TOKEN_OR, apply(parser, TOKEN_OR, carries, has_wrong_sign),
                 apply(parser, TOKEN_NOT_EQUAL, magnitude, result.magnitude));
}

// Whether the true result does not fit `type`. `wrapped` is set to what does, valid after `setup`.
static Expr *overflows(Parser *parser, const BuiltinCall *call, const Type *type, Expr **setup,
                       Expr **wrapped) {
    Expr *left = call->arguments[0], *right = call->arguments[1];
    Opcode op = call->variant;
    if (!type_is_integer(left->type) || !type_is_integer(right->type) || !type_is_integer(type))
        return *wrapped = invalid(parser, call->position, "'%s' works on integers", call->name);
    left = stabilize(parser, promote(parser, left), setup);
    right = stabilize(parser, promote(parser, right), setup);
    uint64_t size = max_u64(max_u64(left->type->size, right->type->size), type->size);
    bool has_signed = type_is_signed(left->type) || type_is_signed(right->type);
    const Type *wide = integer_of_size(size <= 4 ? 8 : 16, has_signed || op != OP_MUL);
    Expr *result = stabilize(
        parser,
        make_wrapping(parser, op, convert(parser, left, wide), convert(parser, right, wide)),
        setup);
    *wrapped = convert(parser, result, type);
    Expr *differs = size == 16
                        ? differs_in_full(parser, op, left, right, *wrapped, setup)
                        : make_wrapping(parser, OP_NE, convert(parser, *wrapped, wide), result);
    // An unsigned product with its top bit set must not pass for a negative number.
    if (size < 16 && !type_is_signed(wide) && type_is_signed(type))
        differs = apply(parser, TOKEN_OR, differs,
                        apply(parser, TOKEN_LESS, *wrapped, make_int(parser, 0, call->position)));
    return convert(parser, differs, basic_type(TYPE_BOOL));
}

Expr *expand_overflow(Parser *parser, const BuiltinCall *call) {
    Expr *setup = NULL, *wrapped;
    Expr *target =
        check_dereference(parser, stabilize(parser, call->arguments[2], &setup), call->position);
    if (is_error(target))
        return target;
    // __builtin_saddl_overflow and its kin convert their operands to the result's type.
    const char *operation = call->name + strlen("__builtin_");
    bool is_typed = operation[3] != '_';
    for (int i = 0; is_typed && i < 2; i++)
        call->arguments[i] = check_cast(parser, call->arguments[i], target->type, call->position);
    Expr *verdict = overflows(parser, call, target->type, &setup, &wrapped);
    setup = make_comma(parser, setup, check_assignment(parser, target, wrapped, call->position));
    return make_comma(parser, setup, verdict);
}

Expr *expand_overflow_test(Parser *parser, const BuiltinCall *call) {
    Expr *setup = call->arguments[2]->has_side_effects ? call->arguments[2] : NULL, *wrapped;
    Expr *verdict = overflows(parser, call, call->arguments[2]->type, &setup, &wrapped);
    return make_comma(parser, setup, verdict);
}

Expr *expand_infinity(Parser *parser, const BuiltinCall *call) {
    return make_float(parser, basic_type(call->variant), INFINITY, call->position);
}

Expr *expand_nan(Parser *parser, const BuiltinCall *call) {
    return make_float(parser, basic_type(call->variant), NAN, call->position);
}

// An argument that can be read many times after `setup`.
static Expr *floating_argument(Parser *parser, const BuiltinCall *call, uint32_t index,
                               Expr **setup) {
    Expr *value = call->arguments[index];
    if (!type_is_real(value->type))
        return invalid(parser, value->position, "'%s' needs a floating-point number, not %s",
                       call->name + strlen("__builtin_"), quote_type(parser, value->type));
    if (type_is_integer(value->type))
        value = convert(parser, value, basic_type(TYPE_DOUBLE));
    return stabilize(parser, value, setup);
}

static Expr *compare_with(Parser *parser, Expr *value, Opcode op, long double bound) {
    return make_wrapping(parser, op, value,
                         make_float(parser, value->type, bound, value->position));
}

// 1 or -1 where the value is at least as far from zero as `bound`, else 0.
static Expr *side_beyond(Parser *parser, Expr *value, long double bound) {
    return make_wrapping(parser, OP_SUB, compare_with(parser, value, OP_GE, bound),
                         compare_with(parser, value, OP_LE, -bound));
}

static Expr *sign_bit(Parser *parser, Expr *value) {
    if (is_constant(value))
        return make_int(parser, signbit(value->real) != 0, value->position);
    // `value` is a temporary, and the sign is the top bit of its last byte.
    uint64_t offset = value->type->kind == TYPE_LDOUBLE ? 9 : value->type->size - 1;
    Expr *bytes =
        make_address(parser, value, pointer_to(parser, basic_type(TYPE_SCHAR)), value->position);
    Expr *top =
        check_subscript(parser, bytes, make_size(parser, offset, value->position), value->position);
    return apply(parser, TOKEN_LESS, top, make_int(parser, 0, value->position));
}

static Expr *test_float(Parser *parser, FloatTest test, Expr *value) {
    TypeKind kind = value->type->kind;
    long double least_normal = kind == TYPE_FLOAT    ? FLT_MIN
                               : kind == TYPE_DOUBLE ? DBL_MIN
                                                     : LDBL_MIN;
    switch (test) {
    case IS_NAN:
        return make_wrapping(parser, OP_NE, value, value);
    case IS_INFINITE:
        return side_beyond(parser, value, INFINITY);
    case IS_FINITE:
        return make_wrapping(parser, OP_AND, compare_with(parser, value, OP_LT, INFINITY),
                             compare_with(parser, value, OP_GT, -INFINITY));
    case IS_NORMAL:
        return apply(parser, TOKEN_AND, test_float(parser, IS_FINITE, value),
                     side_beyond(parser, value, least_normal));
    default:
        return sign_bit(parser, value);
    }
}

Expr *expand_float_test(Parser *parser, const BuiltinCall *call) {
    Expr *setup = NULL, *value = floating_argument(parser, call, 0, &setup);
    return is_error(value) ? value
                           : make_comma(parser, setup, test_float(parser, call->variant, value));
}

// The first five arguments are the answers for NaN, infinite, normal, subnormal and zero.
Expr *expand_classify_float(Parser *parser, const BuiltinCall *call) {
    Expr *setup = NULL, *value = floating_argument(parser, call, 5, &setup);
    if (is_error(value))
        return value;
    Expr *tests[] = {test_float(parser, IS_NAN, value), test_float(parser, IS_INFINITE, value),
                     test_float(parser, IS_NORMAL, value), compare_with(parser, value, OP_NE, 0)};
    Expr *result = call->arguments[4];
    for (size_t i = COUNT_OF(tests); i--;)
        result = choose(parser, tests[i], call->arguments[i], result);
    return make_comma(parser, setup, result);
}

// OP_NE stands for "less or greater", and OP_NOP for "unordered".
Expr *expand_quiet_comparison(Parser *parser, const BuiltinCall *call) {
    Expr *setup = NULL, *a = floating_argument(parser, call, 0, &setup);
    Expr *b = floating_argument(parser, call, 1, &setup), *result;
    if (is_error(a) || is_error(b))
        return error_expr(parser, call->position);
    const Type *type = common_type(parser, a, b);
    a = convert(parser, a, type);
    b = convert(parser, b, type);
    if (call->variant == OP_NOP)
        result =
            apply(parser, TOKEN_OR, test_float(parser, IS_NAN, a), test_float(parser, IS_NAN, b));
    else if (call->variant == OP_NE)
        result = apply(parser, TOKEN_OR, apply(parser, TOKEN_LESS, a, b),
                       apply(parser, TOKEN_LESS, b, a));
    else
        result = make_wrapping(parser, call->variant, a, b);
    return make_comma(parser, setup, result);
}

Expr *expand_complex(Parser *parser, const BuiltinCall *call) {
    Expr *real = call->arguments[0], *imaginary = call->arguments[1];
    if (!type_is_floating(real->type) || real->type->kind != imaginary->type->kind)
        return invalid(parser, call->position, "'%s' needs two numbers of one floating type",
                       call->name);
    return make_complex(parser, complex_of(parser, real->type), NULL, real, imaginary);
}
