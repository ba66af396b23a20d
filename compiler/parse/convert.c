// Conversions: those that happen by themselves (C17 6.3), casts, and as if by assignment.
#include "compiler/parse/declaration.h"
#include "compiler/parse/hints.h"

// A const object, or part of one, whose value gcc lets a static initialiser use.
static Expr *read_constant(Parser *parser, Expr *lvalue) {
    if (lvalue->kind == EXPR_VARIABLE && lvalue->symbol->value) {
        Expr *copy = ARENA_NEW(parser->arena, Expr);
        *copy = *lvalue->symbol->value;
        copy->type = unqualified(parser, lvalue->type);
        copy->position = lvalue->position;
        return copy;
    }
    StaticAddress place;
    if (!evaluate_place(lvalue, &place) || !place.base || !place.base->is_read_only ||
        !place.base->is_defined || bit_field_of(lvalue) || place.base->data.relocations.count ||
        (uint64_t)place.offset > place.base->size ||
        lvalue->type->size > place.base->size - place.offset)
        return lvalue;
    return read_static_data(parser, place, lvalue->type, lvalue->position);
}

static bool is_constexpr_part(const Expr *lvalue) {
    while (lvalue->kind == EXPR_MEMBER)
        lvalue = lvalue->object;
    return lvalue->kind == EXPR_VARIABLE && lvalue->symbol->is_constexpr;
}

Expr *decay(Parser *parser, Expr *expr) {
    const Type *type = expr->type;
    if (type_is_scalar(type)) {
        bool may_fold = type->qualifiers == QUALIFIER_CONST || expr->kind == EXPR_DEREFERENCE;
        if (may_fold && expr->kind <= EXPR_MEMBER &&
            (parser->in_static_initializer || is_constexpr_part(expr)))
            return read_constant(parser, expr);
        return expr;
    }
    if (type->kind == TYPE_ARRAY)
        return make_address(parser, expr, pointer_to(parser, type->target), expr->position);
    if (type->kind == TYPE_FUNCTION)
        return check_address(parser, expr, expr->position);
    if (type_is_record(type) && !type->record->is_complete)
        return invalid(parser, expr->position, "%s is incomplete here%s", quote_type(parser, type),
                       incomplete_type_hint(parser, type));
    return expr;
}

Expr *value_of(Parser *parser, Expr *expr) {
    if (expr->type->kind != TYPE_VOID)
        return decay(parser, expr);
    return invalid(parser, expr->position,
                   expr->kind == EXPR_CALL
                       ? "this function returns void, so there is no value to use"
                       : "this expression has type void, so there is no value to use");
}

Expr *as_rvalue(Parser *parser, Expr *expr) {
    if (!is_lvalue(expr) && !bit_field_of(expr))
        return expr;
    const Type *type = unqualified(parser, expr->type);
    if (type_is_scalar(type))
        return make_with_operand(parser, EXPR_CONVERT, type, expr, expr->position);
    Expr *copy = ARENA_NEW(parser->arena, Expr);
    *copy = *expr;
    copy->type = type;
    copy->is_rvalue = true;
    return copy;
}

Expr *discard(Parser *parser, Expr *expr) {
    // *pointer_to_void reads nothing.
    if (expr->kind == EXPR_DEREFERENCE && expr->type->kind == TYPE_VOID)
        return convert(parser, expr->operand, expr->type);
    if (expr->kind == EXPR_VARIABLE && expr->type->kind == TYPE_VOID)
        return make_void(parser, expr->position);
    return decay(parser, expr);
}

Expr *convert(Parser *parser, Expr *value, const Type *type) {
    const Type *from = value->type;
    if (from->kind == TYPE_ERROR || type->kind == TYPE_ERROR)
        return error_expr(parser, value->position);
    if (type->kind == TYPE_VOID)
        return from->kind == TYPE_VOID
                   ? value
                   : make_with_operand(parser, EXPR_CONVERT, basic_type(TYPE_VOID), value,
                                       value->position);
    if (type->kind == TYPE_BOOL && from->kind != TYPE_BOOL)
        value = to_boolean(parser, value);
    else if (from->kind == TYPE_COMPLEX || type->kind == TYPE_COMPLEX)
        return convert_complex(parser, value, type);
    else if (from->kind == type->kind)
        return value;
    type = unqualified(parser, type);
    if (is_constant(value))
        return fold_conversion(parser, value, type);
    return make_with_operand(parser, EXPR_CONVERT, type, value, value->position);
}

const Member *bit_field_of(const Expr *expr) {
    while (expr->kind == EXPR_SEQUENCE)
        expr = expr->items[expr->item_count - 1];
    if (expr->kind == EXPR_ASSIGN || expr->kind == EXPR_UPDATE)
        expr = expr->left;
    bool is_field = expr->kind == EXPR_MEMBER && expr->member && expr->member->is_bit_field;
    return is_field ? expr->member : NULL;
}

const Type *promoted_type(const Expr *value) {
    const Type *type = value->type;
    if (!type_is_real(type))
        return type;
    const Member *field = bit_field_of(value);
    if (type->kind < TYPE_INT || (field && field->bit_width < 32))
        return basic_type(TYPE_INT);
    if (field && field->bit_width == 32)
        return integer_of_size(4, type_is_signed(type));
    return basic_type(type->kind);
}

Expr *promote(Parser *parser, Expr *value) {
    return type_is_real(value->type) ? convert(parser, value, promoted_type(value)) : value;
}

Expr *promote_argument(Parser *parser, Expr *value) {
    if (value->type->kind == TYPE_FLOAT)
        return convert(parser, value, basic_type(TYPE_DOUBLE));
    return promote(parser, value);
}

static const Type *common_real_type(const Type *a, const Type *b) {
    const Type *higher = a->kind > b->kind ? a : b, *lower = a->kind > b->kind ? b : a;
    // A signed type that cannot hold every value of the other gives way to its unsigned twin.
    bool needs_twin = type_is_integer(higher) && type_is_signed(higher) && !type_is_signed(lower) &&
                      lower->size == higher->size;
    return basic_type(higher->kind + needs_twin);
}

const Type *common_type(Parser *parser, const Expr *left, const Expr *right) {
    const Type *a = promoted_type(left), *b = promoted_type(right);
    if (a->kind != TYPE_COMPLEX && b->kind != TYPE_COMPLEX)
        return common_real_type(a, b);
    return complex_of(parser, common_real_type(a->kind == TYPE_COMPLEX ? a->target : a,
                                               b->kind == TYPE_COMPLEX ? b->target : b));
}

bool is_null_pointer_constant(const Expr *expr) {
    const Type *type = expr->type;
    return expr->kind == EXPR_INTEGER && !expr->integer &&
           (type->kind != TYPE_POINTER ||
            (type->target->kind == TYPE_VOID && !type->target->qualifiers));
}

Expr *to_boolean(Parser *parser, Expr *value) {
    if (value->is_boolean || value->type->kind == TYPE_BOOL)
        return convert(parser, value, basic_type(TYPE_INT));
    Expr *zero = make_int(parser, 0, value->position);
    if (value->type->kind == TYPE_COMPLEX)
        return complex_binary(parser, OP_NE, value, zero, value->position);
    value = promote(parser, value);
    return make_binary(parser, OP_NE, value, convert(parser, zero, value->type), value->position);
}

Expr *check_condition(Parser *parser, Expr *expr) {
    Expr *value = value_of(parser, expr);
    const Type *type = value->type;
    if (type_is_record(type))
        return invalid(parser, expr->position, "a condition must be a number or a pointer, not %s",
                       quote_type(parser, type));
    bool is_word =
        type->kind <= TYPE_ULLONG || (type->kind == TYPE_POINTER && !parser->in_static_initializer);
    return is_word ? value : to_boolean(parser, value);
}

// GNU C: a value of a member's type can be cast to the union.
static Expr *wrap_in_union(Parser *parser, Expr *value, const Type *type) {
    const Record *record = type->record;
    for (uint32_t i = 0; i < record->members.count; i++) {
        const Member *member = &record->members.items[i];
        bool takes_pointer = record->is_transparent && member->type->kind == TYPE_POINTER &&
                             (value->type->kind == TYPE_POINTER || is_null_pointer_constant(value));
        if (member->is_bit_field ||
            !(takes_pointer || types_compatible_unqualified(member->type, value->type)))
            continue;
        value = convert(parser, value, member->type);
        InitializerStep step = {.size = type_size(member->type), .value = value};
        Initializer initializer = {.type = type, .size = record->size, .steps = {&step, 1, 1}};
        return as_rvalue(parser, make_unnamed_object(parser, &initializer, value->position));
    }
    return NULL;
}

static bool can_cast(const Type *from, const Type *to) {
    if (from->kind == TYPE_POINTER || to->kind == TYPE_POINTER) {
        const Type *other = from->kind == TYPE_POINTER ? to : from;
        return other->kind == TYPE_POINTER || type_is_integer(other);
    }
    return type_is_arithmetic(from) && type_is_arithmetic(to);
}

Expr *check_cast(Parser *parser, Expr *expr, const Type *type, Position position) {
    if (type->kind == TYPE_VOID)
        return convert(parser, discard(parser, expr), type);
    Expr *value = value_of(parser, expr);
    if (is_error(value) || type->kind == TYPE_ERROR)
        return error_expr(parser, position);
    type = unqualified(parser, type);
    if (type_is_record(type) && type->record == value->type->record)
        return as_rvalue(parser, value);
    Expr *wrapped = type->kind == TYPE_UNION ? wrap_in_union(parser, value, type) : NULL;
    if (wrapped)
        return wrapped;
    if (!can_cast(value->type, type))
        return invalid(parser, position, "cannot cast %s to %s", quote_type(parser, value->type),
                       quote_type(parser, type));
    if (type->kind != value->type->kind || type->kind == TYPE_COMPLEX)
        return as_rvalue(parser, convert(parser, value, type));
    if (is_constant(value))
        return fold_conversion(parser, value, type);
    return make_with_operand(parser, EXPR_CONVERT, type, value, position);
}

static const char *describe_conversion(Parser *parser, const Type *from, const Type *to,
                                       Purpose purpose) {
    const char *source = quote_type(parser, from), *target = quote_type(parser, to);
    switch (purpose.kind) {
    case FOR_ASSIGNMENT:
        return arena_format(parser->arena, "assigning %s to %s", source, target);
    case FOR_INITIALIZER:
        return arena_format(parser->arena, "initializing %s with %s", target, source);
    case FOR_RETURN:
        return arena_format(parser->arena, "returning %s from a function that returns %s", source,
                            target);
    default:
        return arena_format(parser->arena, "passing %s as argument %u of '%s', which takes %s",
                            source, purpose.argument, purpose.function, target);
    }
}

// What gcc 12 lets pass with a warning, or NULL if all is well.
static const char *pointer_mismatch(const Expr *value, const Type *to) {
    const Type *from = value->type;
    if (is_null_pointer_constant(value) && to->kind == TYPE_POINTER)
        return NULL;
    if (from->kind != TYPE_POINTER)
        return "makes a pointer from an integer without a cast";
    if (to->kind != TYPE_POINTER)
        return to->kind == TYPE_BOOL ? NULL : "makes an integer from a pointer without a cast";
    const Type *source = from->target, *target = to->target;
    bool differs_in_sign = type_is_integer(source) && type_is_integer(target) &&
                           source->size == target->size && source->kind != TYPE_BOOL &&
                           target->kind != TYPE_BOOL;
    if (source->kind != TYPE_VOID && target->kind != TYPE_VOID && !differs_in_sign &&
        !types_compatible_unqualified(source, target))
        return "mixes incompatible pointer types";
    if (type_qualifiers(source) & ~type_qualifiers(target) & QUALIFIER_CONST)
        return "discards 'const'";
    return NULL;
}

Expr *check_conversion(Parser *parser, Expr *expr, const Type *type, Purpose purpose) {
    Expr *value = value_of(parser, expr);
    const Type *from = value->type;
    if (from->kind == TYPE_ERROR || type->kind == TYPE_ERROR)
        return error_expr(parser, value->position);
    if (type_is_record(type) && type->record == from->record)
        return value;
    if (type->kind == TYPE_UNION && type->record->is_transparent && purpose.kind == FOR_ARGUMENT) {
        Expr *wrapped = wrap_in_union(parser, value, type);
        if (wrapped)
            return wrapped;
    }
    if (!can_cast(from, type))
        return invalid(parser, value->position, "incompatible types: %s",
                       describe_conversion(parser, from, type, purpose));
    Expr *converted = convert(parser, value, type);
    if (from->kind == TYPE_POINTER || type->kind == TYPE_POINTER) {
        const char *mismatch = pointer_mismatch(value, type);
        if (mismatch)
            warning_at(parser, value->position, "%s%s %s",
                       describe_conversion(parser, from, type, purpose),
                       purpose.kind == FOR_ARGUMENT ? "," : "", mismatch);
    } else if (is_constant(value) && converted != value) {
        warn_if_constant_changes(parser, value, converted);
    }
    return converted;
}
