// Making expression nodes from operands that are known to fit.
#include "compiler/parse/statement.h"

Expr *new_expr(Parser *parser, ExprKind kind, const Type *type, Position position) {
    Expr *expr = ARENA_NEW(parser->arena, Expr);
    expr->kind = kind;
    expr->type = type;
    expr->position = position;
    expr->has_side_effects = kind >= EXPR_ASSIGN && kind != EXPR_OLD_VALUE;
    return expr;
}

Expr *attach(Parser *parser, Expr *parent, Expr *operand) {
    parent->has_side_effects |= operand->has_side_effects;
    if (operand->depth >= parent->depth) {
        parent->depth = operand->depth + 1;
        parser->deepest_expression = max_u64(parser->deepest_expression, parent->depth);
        if (parent->depth >= MAX_TREE_DEPTH)
            fatal_error(parser, parent->position, "expression is nested too deeply");
    }
    return operand;
}

Expr *error_expr(Parser *parser, Position position) {
    return new_expr(parser, EXPR_ERROR, basic_type(TYPE_ERROR), position);
}

Expr *invalid(Parser *parser, Position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vformat(parser->arena, format, arguments);
    va_end(arguments);
    error_at(parser, position, "%s", message);
    return error_expr(parser, position);
}

Expr *make_integer(Parser *parser, const Type *type, uint128_t value, Position position) {
    Expr *expr = new_expr(parser, EXPR_INTEGER, type, position);
    expr->integer = wrap_integer(type, value);
    return expr;
}

Expr *make_int(Parser *parser, int value, Position position) {
    return make_integer(parser, basic_type(TYPE_INT), value, position);
}

Expr *make_size(Parser *parser, uint64_t value, Position position) {
    return make_integer(parser, basic_type(TYPE_ULONG), value, position);
}

Expr *make_float(Parser *parser, const Type *type, long double value, Position position) {
    Expr *expr = new_expr(parser, EXPR_FLOAT, type, position);
    expr->real = type->kind == TYPE_FLOAT    ? (float)value
                 : type->kind == TYPE_DOUBLE ? (double)value
                                             : value;
    return expr;
}

Expr *make_void(Parser *parser, Position position) {
    return convert(parser, make_int(parser, 0, position), basic_type(TYPE_VOID));
}

Expr *make_variable(Parser *parser, Symbol *symbol, Position position) {
    if (symbol->array_pointer)
        return make_dereference(parser, make_variable(parser, symbol->array_pointer, position),
                                position);
    if (symbol->owner && symbol->owner != parser->function)
        return make_captured(parser, symbol, position);
    Expr *expr = new_expr(parser, EXPR_VARIABLE, symbol->type, position);
    expr->symbol = symbol;
    if (symbol->owner && parser->prototype)
        VECTOR_PUSH(parser->arena, &parser->prototype->outer_references, expr);
    if (!symbol->first_use.line && !parser->unevaluated_depth)
        symbol->first_use = position;
    return expr;
}

Expr *make_with_operand(Parser *parser, ExprKind kind, const Type *type, Expr *operand,
                        Position position) {
    Expr *expr = new_expr(parser, kind, type, position);
    expr->operand = attach(parser, expr, operand);
    return expr;
}

Expr *make_with_pair(Parser *parser, ExprKind kind, const Type *type, Expr *left, Expr *right,
                     Position position) {
    Expr *expr = new_expr(parser, kind, type, position);
    expr->left = attach(parser, expr, left);
    expr->right = attach(parser, expr, right);
    return expr;
}

static Expr *make_operation(Parser *parser, Opcode op, Expr *left, Expr *right, bool wraps,
                            Position position) {
    if (is_error(left) || is_error(right))
        return error_expr(parser, position);
    Expr *expr = fold_binary(parser, op, left, right, wraps, position);
    if (!expr) {
        TypeKind kind = is_comparison(op)                  ? TYPE_INT
                        : left->type->kind == TYPE_POINTER ? TYPE_LONG
                                                           : left->type->kind;
        expr = make_with_pair(parser, EXPR_BINARY, basic_type(kind), left, right, position);
        expr->op = op;
        expr->wraps = wraps;
    }
    expr->is_boolean = is_comparison(op);
    return expr;
}

Expr *make_binary(Parser *parser, Opcode op, Expr *left, Expr *right, Position position) {
    return make_operation(parser, op, left, right, false, position);
}

Expr *make_wrapping(Parser *parser, Opcode op, Expr *left, Expr *right) {
    return make_operation(parser, op, left, right, true, left->position);
}

Expr *make_unary(Parser *parser, Opcode op, Expr *operand, Position position) {
    const Type *type = basic_type(operand->type->kind);
    if (operand->kind == EXPR_FLOAT)
        return make_float(parser, type, -operand->real, position);
    if (operand->kind == EXPR_INTEGER)
        return make_integer(parser, type, op == OP_NEG ? -operand->integer : ~operand->integer,
                            position);
    Expr *expr = make_with_operand(parser, EXPR_UNARY, type, operand, position);
    expr->op = op;
    return expr;
}

Expr *make_conditional(Parser *parser, const Type *type, Expr *condition, Expr *then,
                       Expr *otherwise, Position position) {
    if (condition->kind == EXPR_INTEGER) {
        Expr *chosen = condition->integer ? then : otherwise;
        return type->kind == TYPE_POINTER ? check_cast(parser, chosen, type, position)
                                          : as_rvalue(parser, chosen);
    }
    Expr *expr = new_expr(parser, EXPR_CONDITIONAL, type, position);
    expr->condition = attach(parser, expr, condition);
    expr->then = attach(parser, expr, then);
    if (otherwise->kind == EXPR_CONDITIONAL) {
        expr->otherwise = otherwise;
        expr->depth = max_u64(expr->depth, otherwise->depth);
        expr->has_side_effects |= otherwise->has_side_effects;
    } else {
        expr->otherwise = attach(parser, expr, otherwise);
    }
    return expr;
}

Expr *make_assignment(Parser *parser, Expr *target, Expr *value, Position position) {
    return make_with_pair(parser, EXPR_ASSIGN, unqualified(parser, target->type), target, value,
                          position);
}

Expr *make_part(Parser *parser, Expr *object, const Type *type, uint64_t offset) {
    Expr *expr = new_expr(parser, EXPR_MEMBER, type, object->position);
    expr->object = attach(parser, expr, object);
    expr->offset = offset;
    expr->is_rvalue = !is_lvalue(object);
    return expr;
}

Expr *make_address(Parser *parser, Expr *operand, const Type *pointer_type, Position position) {
    Expr *root = operand;
    uint64_t offset = 0;
    for (; root->kind == EXPR_MEMBER; root = root->object)
        offset += root->offset;
    if (root->kind == EXPR_VARIABLE)
        root->symbol->is_address_taken = true;
    // The traditional offsetof, &((T *)0)->member, is a constant.
    if (root->kind == EXPR_DEREFERENCE && root->operand->kind == EXPR_INTEGER)
        return make_integer(parser, pointer_type, root->operand->integer + offset, position);
    return make_with_operand(parser, EXPR_ADDRESS, pointer_type, operand, position);
}

Expr *make_dereference(Parser *parser, Expr *pointer, Position position) {
    return make_with_operand(parser, EXPR_DEREFERENCE, pointer->type->target, pointer, position);
}

Expr *make_sequence(Parser *parser, Expr **items, uint32_t count) {
    Expr *last = items[count - 1];
    if (count == 1)
        return last;
    Expr *expr = new_expr(parser, EXPR_SEQUENCE, unqualified(parser, last->type), last->position);
    for (uint32_t i = 0; i < count; i++)
        attach(parser, expr, items[i]);
    expr->items = items;
    expr->item_count = count;
    expr->is_boolean = last->is_boolean;
    return expr;
}

Expr *make_comma(Parser *parser, Expr *first, Expr *second) {
    if (!first || !second)
        return first ? first : second;
    Expr **items = ARENA_ARRAY(parser->arena, Expr *, 2);
    items[0] = first;
    items[1] = second;
    return make_sequence(parser, items, 2);
}

Expr *stabilize(Parser *parser, Expr *value, Expr **setup) {
    if (is_constant(value) || is_error(value))
        return value;
    Symbol *temporary = new_local(parser, NULL, unqualified(parser, value->type), value->position);
    Expr *variable = make_variable(parser, temporary, value->position);
    *setup = make_comma(parser, *setup, make_assignment(parser, variable, value, value->position));
    return variable;
}

Expr *stabilize_lvalue(Parser *parser, Expr *lvalue, Expr **setup) {
    if (lvalue->kind == EXPR_VARIABLE)
        return lvalue;
    if (lvalue->kind == EXPR_MEMBER && bit_field_of(lvalue)) {
        Expr *object = stabilize_lvalue(parser, lvalue->object, setup);
        Expr *field = make_part(parser, object, lvalue->type, lvalue->offset);
        field->member = lvalue->member;
        return field;
    }
    Expr *address =
        make_address(parser, lvalue, pointer_to(parser, lvalue->type), lvalue->position);
    return make_dereference(parser, stabilize(parser, address, setup), lvalue->position);
}

Expr *make_size_of(Parser *parser, const Type *type, Position position) {
    if (type_is_variable_array(type))
        return as_rvalue(parser, make_variable(parser, type->size_variable, position));
    return make_size(parser, type_size(type), position);
}
