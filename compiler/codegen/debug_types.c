// Describes C types for the tracer and for checked mode's messages.
#include "compiler/codegen/builder.h"

typedef struct {
    const Type *type;
    uint32_t index;
} Described;

// Types may refer to each other in chains of any length, so they wait in a list, not in recursion.
typedef struct {
    Linker *linker;
    Builder *builder;
    VECTOR(const Described *) waiting;
} Describer;

static DebugKind kind_of(const Type *type) {
    switch (type->kind) {
    case TYPE_ERROR:
    case TYPE_VOID:
        return DEBUG_VOID;
    case TYPE_BOOL:
        return DEBUG_BOOLEAN;
    case TYPE_POINTER:
        return DEBUG_POINTER;
    case TYPE_ARRAY:
        return DEBUG_ARRAY;
    case TYPE_COMPLEX:
    case TYPE_STRUCT:
        return DEBUG_STRUCT;
    case TYPE_UNION:
        return DEBUG_UNION;
    case TYPE_FUNCTION:
        return DEBUG_FUNCTION;
    default:
        if (type->record)
            return DEBUG_ENUM;
        return type->kind <= TYPE_UCHAR ? DEBUG_CHARACTER : DEBUG_NUMBER;
    }
}

static uint32_t index_of(Describer *describer, const Type *type) {
    Linker *linker = describer->linker;
    Described *described = pointer_map_get(&linker->debug_types, type);
    if (described)
        return described->index;
    described = ARENA_NEW(linker->arena, Described);
    *described = (Described){type, linker->module->types.count};
    map_put(linker->arena, &linker->debug_types, &described->type, sizeof described->type,
            described);
    DebugType debug = {.kind = kind_of(type),
                       .name = type_name(linker->arena, type),
                       .scalar = type_is_scalar(type) ? type_scalar(type) : SCALAR_VOID,
                       .target = NO_INDEX};
    if (debug.kind != DEBUG_VOID && debug.kind != DEBUG_FUNCTION)
        debug.size = type_size(type);
    VECTOR_PUSH(linker->arena, &linker->module->types, debug);
    if (debug.kind >= DEBUG_ENUM && debug.kind != DEBUG_FUNCTION)
        VECTOR_PUSH(linker->arena, &describer->waiting, described);
    return described->index;
}

static void describe_length(const Describer *describer, const Type *type, DebugType *debug) {
    const Symbol *variable = type->length_variable;
    Builder *builder = describer->builder;
    if (!variable) {
        debug->length = type->has_length ? type->length : 0;
    } else if (builder && lives_in_local(variable) &&
               variable->index < builder->symbol->body->locals.count &&
               builder->symbol->body->locals.items[variable->index] == variable) {
        debug->length_kind = LENGTH_LOCAL;
        debug->length = storage_of(builder, variable)->index;
    }
}

static DebugMember describe_member(Describer *describer, const Member *member, bool is_enumerator) {
    DebugMember debug = {.name = member->name ? member->name : "",
                         .type = is_enumerator ? NO_INDEX : index_of(describer, member->type),
                         .offset = (int64_t)member->offset};
    if (member->is_bit_field) {
        debug.offset += member->bit_offset / 8;
        debug.bit_offset = member->bit_offset % 8;
        debug.bit_width = member->bit_width;
    }
    return debug;
}

// All mentions of one record share one list.
static void describe_members(Describer *describer, const Described *described, DebugType *debug) {
    Linker *linker = describer->linker;
    const Record *record = described->type->record;
    const Described *first = pointer_map_get(&linker->debug_types, record);
    if (first) {
        debug->members = linker->module->types.items[first->index].members;
        return;
    }
    pointer_map_put(linker->arena, &linker->debug_types, record, (void *)described);
    for (uint32_t i = 0; i < record->members.count; i++) {
        const Member *member = &record->members.items[i];
        if (member->name || !member->is_bit_field)
            VECTOR_PUSH(linker->arena, &debug->members,
                        describe_member(describer, member, debug->kind == DEBUG_ENUM));
    }
}

static void describe_parts(Describer *describer, const Described *described) {
    Linker *linker = describer->linker;
    const Type *type = described->type;
    DebugType debug = linker->module->types.items[described->index];
    if (type->kind == TYPE_COMPLEX) {
        uint32_t part = index_of(describer, type->target);
        VECTOR_PUSH(linker->arena, &debug.members, (DebugMember){.name = "real", .type = part});
        VECTOR_PUSH(linker->arena, &debug.members,
                    (DebugMember){.name = "imag", .type = part, .offset = debug.size / 2});
    } else if (type->kind == TYPE_POINTER || type->kind == TYPE_ARRAY) {
        debug.target = index_of(describer, type->target);
        if (type->kind == TYPE_ARRAY)
            describe_length(describer, type, &debug);
    } else {
        describe_members(describer, described, &debug);
    }
    linker->module->types.items[described->index] = debug;
}

uint32_t debug_type_of(Linker *linker, Builder *builder, const Type *type) {
    Describer describer = {.linker = linker, .builder = builder};
    uint32_t index = index_of(&describer, type);
    while (describer.waiting.count)
        describe_parts(&describer, describer.waiting.items[--describer.waiting.count]);
    return index;
}
