// Making types from other types.
#include "compiler/parse/derive.h"

enum { MAX_TYPE_PARTS = 65536 };

Type *copy_type(Parser *parser, const Type *type) {
    Type *copy = ARENA_NEW(parser->arena, Type);
    *copy = *type;
    return copy;
}

// Walks over types recurse, and typedefs can pile them up without any nesting in the source.
static void deepen(Parser *parser, Type *type, const Type *part) {
    if (part->depth >= MAX_NESTING_DEPTH)
        fatal_error(parser, parser->token->position,
                    "type is nested too deeply: the limit is %d levels", MAX_NESTING_DEPTH);
    type->depth = max_u64(type->depth, part->depth + 1);
    // Each typedef can double the work of comparing two types.
    type->part_count += part->part_count + 1;
    if (type->part_count > MAX_TYPE_PARTS)
        fatal_error(parser, parser->token->position,
                    "type is too complicated: the limit is %d parts", MAX_TYPE_PARTS);
}

static Type *derive(Parser *parser, TypeKind kind, const Type *target) {
    Type *type = ARENA_NEW(parser->arena, Type);
    type->kind = kind;
    type->target = target;
    type->is_variably_modified = target->is_variably_modified;
    deepen(parser, type, target);
    return type;
}

const Type *qualified(Parser *parser, const Type *type, uint8_t qualifiers) {
    if (!(qualifiers & ~type->qualifiers) || type->kind == TYPE_FUNCTION)
        return type;
    Type *copy = copy_type(parser, type);
    if (type->kind == TYPE_ARRAY)
        copy->target = qualified(parser, type->target, qualifiers);
    else
        copy->qualifiers |= qualifiers;
    return copy;
}

const Type *unqualified(Parser *parser, const Type *type) {
    if (!type->qualifiers)
        return type;
    if (type->kind < TYPE_POINTER && !type->record && !type->alias)
        return basic_type(type->kind);
    Type *copy = copy_type(parser, type);
    copy->qualifiers = 0;
    return copy;
}

const Type *pointer_to(Parser *parser, const Type *target) {
    const Type **cached = &parser->pointer_cache[(uintptr_t)target / 16 % POINTER_CACHE_SIZE];
    if (!*cached || (*cached)->target != target) {
        Type *type = derive(parser, TYPE_POINTER, target);
        type->size = type->alignment = 8;
        *cached = type;
    }
    return *cached;
}

const Type *complex_of(Parser *parser, const Type *part) {
    Type *type = derive(parser, TYPE_COMPLEX, basic_type(part->kind));
    type->size = 2 * part->size;
    type->alignment = part->size;
    return type;
}

Type *unsized_array_of(Parser *parser, const Type *element) {
    Type *type = derive(parser, TYPE_ARRAY, element);
    type->alignment = type_alignment(element);
    return type;
}

const Type *array_of(Parser *parser, const Type *element, uint64_t length, Position position) {
    Type *type = unsized_array_of(parser, element);
    type->has_length = true;
    type->length = length;
    if (__builtin_mul_overflow(length, type_size(element), &type->size) || type->size > INT64_MAX) {
        error_at(parser, position, "array is too large");
        return basic_type(TYPE_ERROR);
    }
    return type;
}

Type *function_returning(Parser *parser, const Type *result) {
    Type *type = derive(parser, TYPE_FUNCTION, unqualified(parser, result));
    type->size = type->alignment = 1;
    return type;
}

Type *function_taking(Parser *parser, const Type *result, const Type *const *types,
                      uint32_t count) {
    Type *type = function_returning(parser, result);
    Parameter *parameters = ARENA_ARRAY(parser->arena, Parameter, count);
    for (uint32_t i = 0; i < count; i++) {
        parameters[i].type = types[i];
        deepen(parser, type, types[i]);
    }
    type->parameters = parameters;
    type->parameter_count = count;
    type->has_prototype = true;
    return type;
}

static const Type *composite_function(Parser *parser, const Type *a, const Type *b) {
    if (!a->has_prototype)
        return b->has_prototype || !a->parameters ? b : a;
    if (!b->has_prototype)
        return a;
    const Type **types = ARENA_ARRAY(parser->arena, const Type *, a->parameter_count);
    for (uint32_t i = 0; i < a->parameter_count; i++)
        types[i] = composite_type(parser, a->parameters[i].type, b->parameters[i].type);
    Type *type = function_taking(parser, composite_type(parser, a->target, b->target), types,
                                 a->parameter_count);
    type->is_variadic = a->is_variadic;
    return type;
}

const Type *composite_type(Parser *parser, const Type *a, const Type *b) {
    if (a == b || a->kind != b->kind)
        return b;
    if (a->kind == TYPE_FUNCTION)
        return composite_function(parser, a, b);
    if (a->kind != TYPE_POINTER && a->kind != TYPE_ARRAY)
        return b;
    const Type *target = composite_type(parser, a->target, b->target);
    const Type *fuller = a->kind == TYPE_ARRAY && !b->has_length ? a : b;
    if (fuller->target == target || fuller->is_variably_modified)
        return fuller;
    Type *type = copy_type(parser, fuller);
    type->target = target;
    return type;
}

const Type *integer_of_size(uint64_t size, bool is_signed) {
    TypeKind kind = size == 1   ? TYPE_SCHAR
                    : size == 2 ? TYPE_SHORT
                    : size == 4 ? TYPE_INT
                    : size == 8 ? TYPE_LONG
                                : TYPE_INT128;
    return basic_type(kind + !is_signed);
}

bool type_is_complete(const Type *type) {
    if (type->kind == TYPE_ARRAY)
        return type->has_length;
    return type->record ? type->record->is_complete : type->kind != TYPE_VOID;
}
