// Assignment, compound assignment, increment and decrement (C17 6.5.16, 6.5.2.4).
#include "compiler/parse/expression.h"

static const char *describe_target(Parser *parser, const Expr *target) {
    if (target->kind == EXPR_VARIABLE && target->symbol->name)
        return arena_format(parser->arena, "'%s'", target->symbol->name);
    if (target->kind == EXPR_MEMBER && target->member && target->member->name)
        return arena_format(parser->arena, "member '%s'", target->member->name);
    return "this";
}

// `action` is "assign to", "increment" or "decrement".
static bool check_modifiable(Parser *parser, const Expr *target, const char *action,
                             Position position) {
    const Type *type = target->type;
    const char *reason;
    if (is_error(target))
        return false;
    if (type->kind == TYPE_FUNCTION)
        reason = "it is a function";
    else if (!is_lvalue(target))
        reason = "it is a value, not a variable or other lvalue";
    else if (type->kind == TYPE_ARRAY)
        reason = type->target->kind == TYPE_CHAR ? "it is an array; use strcpy to copy a string"
                                                 : "it is an array";
    else if (type->qualifiers & QUALIFIER_CONST)
        reason = "it is const, so read-only";
    else if (!type_is_complete(type))
        reason = "its type is incomplete";
    else if (type_is_record(type) && type->record->has_const_member)
        reason = "it has a const member";
    else
        return true;
    error_at(parser, position, "cannot %s %s: %s", action, describe_target(parser, target), reason);
    return false;
}

Expr *check_assignment(Parser *parser, Expr *target, Expr *value, Position position) {
    if (!check_modifiable(parser, target, "assign to", position))
        return error_expr(parser, position);
    value = check_conversion(parser, value, target->type, (Purpose){.kind = FOR_ASSIGNMENT});
    return is_error(value) ? value : make_assignment(parser, target, value, position);
}

// For what EXPR_UPDATE cannot express, where the old value is not simply the first operand.
static Expr *update_in_steps(Parser *parser, TokenKind symbol, Expr *target, Expr *value,
                             bool yields_old_value, Position position) {
    Expr *setup = NULL;
    target = stabilize_lvalue(parser, target, &setup);
    Expr *old = yields_old_value ? stabilize(parser, target, &setup) : target;
    Expr *result = check_binary(parser, symbol, old, value, position);
    Expr *update = make_comma(parser, setup, check_assignment(parser, target, result, position));
    return yields_old_value && !is_error(update) ? make_comma(parser, update, old) : update;
}

static Expr *update(Parser *parser, TokenKind symbol, Expr *target, Expr *value,
                    bool yields_old_value, Position position) {
    if (!type_is_scalar(target->type) || !type_is_real(value->type))
        return update_in_steps(parser, symbol, target, value, yields_old_value, position);
    const Type *type = unqualified(parser, target->type);
    Expr *old = new_expr(parser, EXPR_OLD_VALUE, type, target->position);
    Expr *result =
        check_binary(parser, symbol, convert(parser, old, promoted_type(target)), value, position);
    if (is_error(result))
        return result;
    Expr *expr =
        make_with_pair(parser, EXPR_UPDATE, type, target, convert(parser, result, type), position);
    expr->yields_old_value = yields_old_value;
    return expr;
}

Expr *check_update(Parser *parser, TokenKind symbol, Expr *target, Expr *value, Position position) {
    value = value_of(parser, value);
    if (!check_modifiable(parser, target, "assign to", position) || is_error(value))
        return error_expr(parser, position);
    // In `total += f()`, gcc makes the call before it reads or even finds the variable.
    Expr *setup = NULL;
    if (value->has_side_effects)
        value = stabilize(parser, promote(parser, value), &setup);
    return make_comma(parser, setup, update(parser, symbol, target, value, false, position));
}

Expr *check_increment(Parser *parser, const Token *token, Expr *target, bool is_postfix) {
    bool increments = token->kind == TOKEN_INCREMENT;
    const char *action = increments ? "increment" : "decrement";
    if (!check_modifiable(parser, target, action, token->position))
        return error_expr(parser, token->position);
    if (type_is_record(target->type))
        return invalid(parser, token->position, "cannot %s %s", action,
                       quote_type(parser, target->type));
    return update(parser, increments ? TOKEN_PLUS : TOKEN_MINUS, target,
                  make_int(parser, 1, token->position), is_postfix, token->position);
}
