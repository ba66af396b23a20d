// The basic types, and the relations between types.
#include "compiler/parse/type.h"

static const Type basic_types[] = {[TYPE_ERROR] = {.kind = TYPE_ERROR, .size = 1, .alignment = 1},
                                   [TYPE_VOID] = {.kind = TYPE_VOID, .size = 1, .alignment = 1},
#define X(name, spelling, bytes, scalar) \
    [TYPE_##name] = {.kind = TYPE_##name, .size = bytes, .alignment = bytes},
                                   ARITHMETIC_TYPES(X)
#undef X
};

const Type *basic_type(TypeKind kind) {
    return &basic_types[kind];
}

Scalar type_scalar(const Type *type) {
    static const uint8_t scalars[] = {[TYPE_ERROR] = SCALAR_VOID,
                                      [TYPE_VOID] = SCALAR_VOID,
#define X(name, spelling, bytes, scalar) [TYPE_##name] = SCALAR_##scalar,
                                      ARITHMETIC_TYPES(X)
#undef X
    };
    return type->kind < TYPE_POINTER ? scalars[type->kind] : SCALAR_PTR;
}

// Whether a call without a prototype could pass such an argument.
static bool survives_promotion(const Type *type) {
    return type->kind != TYPE_FLOAT && !(type_is_integer(type) && type->kind < TYPE_INT);
}

static bool parameters_compatible(const Type *a, const Type *b) {
    if (!a->has_prototype || !b->has_prototype) {
        const Type *prototype = a->has_prototype ? a : b;
        for (uint32_t i = 0; prototype->has_prototype && i < prototype->parameter_count; i++)
            if (!survives_promotion(prototype->parameters[i].type))
                return false;
        return !prototype->is_variadic;
    }
    if (a->parameter_count != b->parameter_count || a->is_variadic != b->is_variadic)
        return false;
    for (uint32_t i = 0; i < a->parameter_count; i++)
        if (!types_compatible_unqualified(a->parameters[i].type, b->parameters[i].type))
            return false;
    return true;
}

static bool lengths_compatible(const Type *a, const Type *b) {
    return !a->has_length || !b->has_length || a->length_variable || b->length_variable ||
           a->length == b->length;
}

bool types_compatible_unqualified(const Type *a, const Type *b) {
    if (a == b || a->kind == TYPE_ERROR || b->kind == TYPE_ERROR)
        return true;
    if (a->kind != b->kind)
        return false;
    switch (a->kind) {
    case TYPE_POINTER:
    case TYPE_COMPLEX:
        return types_compatible(a->target, b->target);
    case TYPE_ARRAY:
        return lengths_compatible(a, b) && types_compatible_unqualified(a->target, b->target);
    case TYPE_FUNCTION:
        return types_compatible_unqualified(a->target, b->target) && parameters_compatible(a, b);
    default:
        // An enum is compatible with its integer type, but not with another enum.
        return !a->record || !b->record || a->record == b->record;
    }
}

uint8_t type_qualifiers(const Type *type) {
    while (type->kind == TYPE_ARRAY)
        type = type->target;
    return type->qualifiers;
}

bool types_compatible(const Type *a, const Type *b) {
    return (type_qualifiers(a) == type_qualifiers(b) || a->kind == TYPE_ERROR ||
            b->kind == TYPE_ERROR) &&
           types_compatible_unqualified(a, b);
}
