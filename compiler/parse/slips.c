// Warnings about expressions that are valid C but were probably not meant.
#include "compiler/parse/expression.h"

void warn_of_slips_in_condition(Parser *parser, const Expr *condition) {
    if (condition->kind == EXPR_ASSIGN && !condition->is_parenthesized)
        warning_at(parser, condition->position,
                   "assignment used as a condition; did you mean '=='? If not, put it in "
                   "parentheses");
}

static bool is_char_array(const Expr *value) {
    return value->kind == EXPR_ADDRESS && value->operand->type->kind == TYPE_ARRAY &&
           value->operand->type->target->kind == TYPE_CHAR;
}

static bool is_bare_ordering(const Expr *value) {
    return value->kind == EXPR_BINARY && value->op >= OP_LT && !value->is_parenthesized;
}

void warn_of_slips_in_comparison(Parser *parser, Opcode op, const Expr *left, const Expr *right,
                                 Position position) {
    if (left->type->kind == TYPE_POINTER && right->type->kind == TYPE_POINTER) {
        bool has_literal = string_literal_text(left) || string_literal_text(right);
        bool has_null = is_null_pointer_constant(left) || is_null_pointer_constant(right);
        if (!has_null && (has_literal || (is_char_array(left) && is_char_array(right))))
            warning_at(parser, position,
                       "this compares the addresses of strings, not their contents; use strcmp");
    } else if (op >= OP_LT && is_bare_ordering(left)) {
        warning_at(parser, position,
                   "'a < b < c' compares 0 or 1 with c; write 'a < b && b < c' for a range");
    }
}

void warn_if_without_effect(Parser *parser, const Expr *expr) {
    if (expr->has_side_effects || expr->type->kind <= TYPE_VOID ||
        expr->type->qualifiers & QUALIFIER_VOLATILE)
        return;
    if (expr->kind == EXPR_VARIABLE && expr->type->kind == TYPE_FUNCTION)
        warning_at(parser, expr->position, "statement has no effect; to call '%s', write '%s()'",
                   expr->symbol->name, expr->symbol->name);
    else
        warning_at(parser, expr->position, "statement has no effect%s",
                   expr->kind == EXPR_BINARY && expr->op == OP_EQ ? "; did you mean '='?" : "");
}

void warn_if_address_is_local(Parser *parser, const Expr *result) {
    while (result->kind == EXPR_CONVERT && result->type->kind == TYPE_POINTER)
        result = result->operand;
    if (result->kind != EXPR_ADDRESS)
        return;
    const Expr *object = result->operand;
    while (object->kind == EXPR_MEMBER)
        object = object->object;
    if (object->kind == EXPR_VARIABLE && object->symbol->kind == SYMBOL_LOCAL &&
        object->symbol->name)
        warning_at(parser, result->position,
                   "returning the address of the local variable '%s', which ends with the call",
                   object->symbol->name);
}

void warn_if_constant_changes(Parser *parser, const Expr *value, const Expr *converted) {
    const Type *type = converted->type;
    if (value->kind != EXPR_INTEGER || converted->kind != EXPR_INTEGER || type->kind == TYPE_BOOL ||
        type->size >= value->type->size || value->type->size > 8 || parser->unevaluated_depth)
        return;
    // A change of sign alone, as in `unsigned char mask = ~1`, is meant.
    for (int is_signed = 0; is_signed <= 1; is_signed++)
        if (wrap_integer(integer_of_size(type->size, is_signed), value->integer) == value->integer)
            return;
    warning_at(parser, value->position, "the value does not fit in %s, and becomes %lld",
               quote_type(parser, type), (long long)converted->integer);
}
