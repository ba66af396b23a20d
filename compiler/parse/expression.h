// Expressions: their grammar, their rules of type, and the nodes they become.
//
// The `make_` functions trust their operands. The `check_` functions take operands as written,
// apply C's rules and report what breaks them. Both fold constants.
#pragma once

#include "compiler/parse/scope.h"

typedef VECTOR(Expr *) ExprList;

// The grammar: expression.c and primary.c.

Expr *parse_expression(Parser *parser);
Expr *parse_assignment(Parser *parser);
Expr *parse_conditional(Parser *parser);
Expr *parse_unary(Parser *parser);
Expr *parse_primary(Parser *parser);
// An assignment expression that is wanted for its type alone.
Expr *parse_unevaluated(Parser *parser);
// An EXPR_INTEGER, or NULL after an error. `what` names it in the error.
Expr *parse_integer_constant(Parser *parser, const char *what);

// Literals: number.c and string.c.

Expr *parse_number(Parser *parser);
Expr *parse_character(Parser *parser);
// Joins neighbours. Gives an array.
Expr *parse_string(Parser *parser);
Expr *make_string(Parser *parser, const char *text, Position position);
// The contents of a literal of chars, or of a pointer to one, with its NUL; else NULL.
const char *string_literal_text(const Expr *expr);

static inline bool is_string_literal(const Expr *expr) {
    return expr->kind == EXPR_VARIABLE && expr->symbol->is_string;
}

// Nodes: node.c.

Expr *new_expr(Parser *parser, ExprKind kind, const Type *type, Position position);
// Accounts for the depth and side effects of an operand, and returns it.
Expr *attach(Parser *parser, Expr *parent, Expr *operand);
Expr *error_expr(Parser *parser, Position position);
// Reports an error and gives an EXPR_ERROR.
Expr *invalid(Parser *parser, Position position, const char *format, ...) PRINTF_LIKE(3);
Expr *make_integer(Parser *parser, const Type *type, uint128_t value, Position position);
Expr *make_int(Parser *parser, int value, Position position);
Expr *make_size(Parser *parser, uint64_t value, Position position);
Expr *make_float(Parser *parser, const Type *type, long double value, Position position);
Expr *make_void(Parser *parser, Position position);
Expr *make_variable(Parser *parser, Symbol *symbol, Position position);
Expr *make_with_operand(Parser *parser, ExprKind kind, const Type *type, Expr *operand,
                        Position position);
Expr *make_with_pair(Parser *parser, ExprKind kind, const Type *type, Expr *left, Expr *right,
                     Position position);
// The operands are already of the type that the operation works in.
Expr *make_binary(Parser *parser, Opcode op, Expr *left, Expr *right, Position position);
// Likewise, for the compiler's own arithmetic, in which overflow is no fault.
Expr *make_wrapping(Parser *parser, Opcode op, Expr *left, Expr *right);
Expr *make_unary(Parser *parser, Opcode op, Expr *operand, Position position);
Expr *make_conditional(Parser *parser, const Type *type, Expr *condition, Expr *then,
                       Expr *otherwise, Position position);
Expr *make_assignment(Parser *parser, Expr *target, Expr *value, Position position);
// What lies at an offset into an aggregate.
Expr *make_part(Parser *parser, Expr *object, const Type *type, uint64_t offset);
Expr *make_address(Parser *parser, Expr *operand, const Type *pointer_type, Position position);
Expr *make_dereference(Parser *parser, Expr *pointer, Position position);
// `items` is kept, not copied.
Expr *make_sequence(Parser *parser, Expr **items, uint32_t count);
// Either may be NULL.
Expr *make_comma(Parser *parser, Expr *first, Expr *second);
// Adds to `setup` what evaluates `value` once, and gives what may then be read any number of times.
Expr *stabilize(Parser *parser, Expr *value, Expr **setup);
// Likewise for the place of an lvalue.
Expr *stabilize_lvalue(Parser *parser, Expr *lvalue, Expr **setup);
// In bytes, as an unsigned long.
Expr *make_size_of(Parser *parser, const Type *type, Position position);

static inline bool is_error(const Expr *expr) {
    return expr->type->kind == TYPE_ERROR;
}

static inline bool is_constant(const Expr *expr) {
    return expr->kind == EXPR_INTEGER || expr->kind == EXPR_FLOAT;
}

// A condition that is left out, NULL, is true.
static inline bool is_always(const Expr *condition, bool truth) {
    return condition ? condition->kind == EXPR_INTEGER && (condition->integer != 0) == truth
                     : truth;
}

static inline bool is_lvalue(const Expr *expr) {
    return expr->kind <= EXPR_MEMBER && !expr->is_rvalue && expr->type->kind != TYPE_FUNCTION;
}

static inline bool is_comparison(Opcode op) {
    return op >= OP_EQ && op <= OP_GE;
}

// Constants: fold.c.

// The value as `type`, an integer or pointer type, holds it.
uint128_t wrap_integer(const Type *type, uint128_t value);
// NULL where it is left to run time.
Expr *fold_binary(Parser *parser, Opcode op, const Expr *left, const Expr *right, bool wraps,
                  Position position);
Expr *fold_conversion(Parser *parser, const Expr *constant, const Type *type);

// What a linker can work out: the address of `base`, if there is one, plus `offset`.
typedef struct {
    Symbol *base;
    int64_t offset;
} StaticAddress;

bool evaluate_address(const Expr *value, StaticAddress *address);
bool evaluate_place(const Expr *lvalue, StaticAddress *address);

// Conversions: convert.c.

// What an operand stands for where its value is wanted: arrays and functions become pointers.
Expr *decay(Parser *parser, Expr *expr);
// Likewise, and void is an error.
Expr *value_of(Parser *parser, Expr *expr);
// The same value, but no lvalue, and no bit-field.
Expr *as_rvalue(Parser *parser, Expr *expr);
// The value of an expression that is evaluated for its effects.
Expr *discard(Parser *parser, Expr *expr);
// Between types that allow it. From one pointer type to another, the node stays as it is.
Expr *convert(Parser *parser, Expr *value, const Type *type);
// The bit-field whose value this is, or NULL.
const Member *bit_field_of(const Expr *expr);
const Type *promoted_type(const Expr *value);
Expr *promote(Parser *parser, Expr *value);
// Also makes a float a double.
Expr *promote_argument(Parser *parser, Expr *value);
// The usual arithmetic conversions (C17 6.3.1.8).
const Type *common_type(Parser *parser, const Expr *left, const Expr *right);
bool is_null_pointer_constant(const Expr *expr);
// An int that is 0 or 1.
Expr *to_boolean(Parser *parser, Expr *value);
Expr *check_condition(Parser *parser, Expr *expr);
Expr *check_cast(Parser *parser, Expr *expr, const Type *type, Position position);

// What is converted as if by assignment, for the wording of diagnostics.
typedef struct {
    enum { FOR_ASSIGNMENT, FOR_INITIALIZER, FOR_RETURN, FOR_ARGUMENT } kind;
    uint32_t argument; // from 1
    const char *function;
} Purpose;

Expr *check_conversion(Parser *parser, Expr *expr, const Type *type, Purpose purpose);

// Operators: operators.c, assignment.c and access.c.

// `symbol` is one from `*` to `||`.
Expr *check_binary(Parser *parser, TokenKind symbol, Expr *left, Expr *right, Position position);
// `symbol` is + - ~ or !.
Expr *check_unary(Parser *parser, TokenKind symbol, Expr *operand, Position position);
Expr *check_conditional(Parser *parser, Expr *condition, Expr *then, Expr *otherwise,
                        Position position);
Expr *check_pointer_offset(Parser *parser, Expr *pointer, Expr *index, bool subtracts,
                           Position position);
Expr *check_assignment(Parser *parser, Expr *target, Expr *value, Position position);
// target = target `symbol` value.
Expr *check_update(Parser *parser, TokenKind symbol, Expr *target, Expr *value, Position position);
Expr *check_increment(Parser *parser, const Token *token, Expr *target, bool is_postfix);
Expr *check_address(Parser *parser, Expr *operand, Position position);
Expr *check_dereference(Parser *parser, Expr *operand, Position position);
Expr *check_subscript(Parser *parser, Expr *array, Expr *index, Position position);
Expr *check_member(Parser *parser, Expr *object, const Token *name, bool is_arrow);

// Complex numbers: complex.c.

// From its parts, after evaluating `setup`, which may be NULL.
Expr *make_complex(Parser *parser, const Type *type, Expr *setup, Expr *real, Expr *imaginary);
// One of the value and `type` is complex, and the other arithmetic.
Expr *convert_complex(Parser *parser, Expr *value, const Type *type);
// `op` is + - * / == or !=.
Expr *complex_binary(Parser *parser, Opcode op, Expr *left, Expr *right, Position position);
// OP_NEG, or OP_NOT for the conjugate.
Expr *complex_unary(Parser *parser, Opcode op, Expr *operand, Position position);
Expr *check_complex_part(Parser *parser, Expr *operand, bool is_imaginary, Position position);

// Calls: call.c, fold_call.c, format.c and builtins.c.

// The arguments in parentheses, as written.
ExprList parse_arguments(Parser *parser);
Expr *check_call(Parser *parser, Expr *callee, ExprList arguments, Position position);
// Calls a function that the linker will find. The arguments have its parameters' types.
Expr *call_runtime(Parser *parser, const char *name, const Type *result, Expr *const *arguments,
                   uint32_t count, Position position);

// What gcc puts in place of a call of the library with constant arguments; else NULL.
Expr *fold_call(Parser *parser, const Expr *call, const char *name);

typedef enum { FORMAT_NONE, FORMAT_PRINTF, FORMAT_SCANF } FormatKind;

// Warns where the arguments, already promoted, do not fit a literal format.
void check_format(Parser *parser, const Symbol *function, Expr *const *arguments, uint32_t count);
// At a name that is not declared; NULL if it is no builtin.
Expr *parse_builtin(Parser *parser);

enum { VA_LIST_SIZE = 24 };

// Warnings about what is valid but was probably not meant: slips.c.

void warn_of_slips_in_condition(Parser *parser, const Expr *condition);
void warn_of_slips_in_comparison(Parser *parser, Opcode op, const Expr *left, const Expr *right,
                                 Position position);
void warn_if_without_effect(Parser *parser, const Expr *expr);
void warn_if_address_is_local(Parser *parser, const Expr *result);
void warn_if_constant_changes(Parser *parser, const Expr *value, const Expr *converted);
