// Getting at objects: &, *, [], . and -> (C17 6.5.2, 6.5.3.2).
#include "compiler/parse/expression.h"
#include "compiler/parse/hints.h"

// &a[n] and &a[n].member reach no element, so they may point just past the end.
static void lift_bound(Expr *lvalue) {
    while (lvalue->kind == EXPR_MEMBER)
        lvalue = lvalue->object;
    if (lvalue->kind != EXPR_DEREFERENCE || lvalue->operand->kind != EXPR_INDEX)
        return;
    Expr *element = lvalue->operand;
    element->element_count = 0;
    if (element->pointer->kind == EXPR_ADDRESS)
        lift_bound(element->pointer->operand);
}

Expr *check_address(Parser *parser, Expr *operand, Position position) {
    if (is_error(operand))
        return operand;
    if (!is_lvalue(operand) && operand->type->kind != TYPE_FUNCTION)
        return invalid(parser, position,
                       "cannot take the address of this: it is a value, not a variable or other "
                       "lvalue");
    if (bit_field_of(operand))
        return invalid(parser, position, "cannot take the address of the bit-field '%s'",
                       operand->member->name);
    if (operand->kind == EXPR_VARIABLE && operand->symbol->is_register)
        return invalid(parser, position, "cannot take the address of the register variable '%s'",
                       operand->symbol->name);
    lift_bound(operand);
    if (operand->kind == EXPR_DEREFERENCE)
        return as_rvalue(parser, operand->operand);
    return make_address(parser, operand, pointer_to(parser, operand->type), position);
}

Expr *check_dereference(Parser *parser, Expr *operand, Position position) {
    Expr *pointer = value_of(parser, operand);
    if (is_error(pointer))
        return pointer;
    if (pointer->type->kind != TYPE_POINTER)
        return invalid(parser, position, "unary '*' needs a pointer, but this is %s",
                       quote_type(parser, pointer->type));
    return make_dereference(parser, pointer, position);
}

// The length to which indexes are held, or 0. An array that ends a struct may be used beyond it.
static uint64_t bound_of(const Expr *array) {
    const Type *type = array->type;
    if (type->kind != TYPE_ARRAY || type->size_variable || type_size(type->target) > INT32_MAX)
        return 0;
    if (array->kind == EXPR_MEMBER && array->member) {
        const Record *record = array->object->type->record;
        bool is_last = array->object->type->kind == TYPE_UNION ||
                       array->member == &record->members.items[record->members.count - 1];
        if (is_last && type->length <= 1)
            return 0;
    }
    return type->length;
}

Expr *check_subscript(Parser *parser, Expr *array, Expr *index, Position position) {
    if (type_is_integer(array->type) && index->type->target && index->type->kind != TYPE_COMPLEX)
        return check_subscript(parser, index, array, position);
    Expr *pointer = value_of(parser, array);
    index = value_of(parser, index);
    if (is_error(pointer) || is_error(index))
        return error_expr(parser, position);
    if (pointer->type->kind != TYPE_POINTER || pointer->type->target->kind == TYPE_FUNCTION)
        return invalid(parser, position, "only an array or a pointer can be indexed, not %s",
                       quote_type(parser, array->type));
    if (!type_is_integer(index->type))
        return invalid(parser, index->position, "an array index must be an integer, not %s",
                       quote_type(parser, index->type));
    Expr *address = check_pointer_offset(parser, pointer, index, false, position);
    if (is_error(address))
        return address;
    if (address->kind == EXPR_INDEX)
        address->element_count = bound_of(array);
    return make_dereference(parser, address, position);
}

// The struct or union that `object.` or `object->` is about, or an error.
static Expr *check_record(Parser *parser, Expr *object, const Token *name, bool is_arrow) {
    const char *member = name->name->text;
    Position position = name[-1].position;
    if (!type_is_record(object->type))
        object = decay(parser, object);
    const Type *type = object->type;
    bool is_pointer = type->kind == TYPE_POINTER;
    const Type *record = is_pointer ? type->target : type;
    if (record->kind == TYPE_ERROR)
        return error_expr(parser, position);
    if (!type_is_record(record))
        return invalid(parser, position, "'%s%s' needs a %sstruct or union, but this is %s",
                       is_arrow ? "->" : ".", member, is_arrow ? "pointer to a " : "",
                       quote_type(parser, type));
    if (is_pointer != is_arrow)
        return invalid(parser, position, "%s is %s pointer; did you mean '%s%s'?",
                       quote_type(parser, type), is_pointer ? "a" : "not a",
                       is_pointer ? "->" : ".", member);
    if (!record->record->is_complete) {
        if (parser->reported_incomplete != record->record)
            error_at(parser, position, "%s is incomplete here, so it has no member '%s'%s",
                     quote_type(parser, record), member, incomplete_type_hint(parser, record));
        parser->reported_incomplete = record->record;
        return error_expr(parser, position);
    }
    return is_arrow ? make_dereference(parser, object, position) : object;
}

Expr *check_member(Parser *parser, Expr *object, const Token *name, bool is_arrow) {
    object = check_record(parser, object, name, is_arrow);
    // Each turn but the last steps into an anonymous member.
    while (!is_error(object)) {
        const Member *member = find_member(object->type->record, name->name->text);
        if (!member) {
            report_unknown_member(parser, object->type, name);
            return error_expr(parser, name->position);
        }
        const Type *type = qualified(parser, member->type, object->type->qualifiers);
        object = make_part(parser, object, type, member->offset);
        object->member = member;
        object->position = name[-1].position;
        if (member->name)
            break;
    }
    return object;
}
