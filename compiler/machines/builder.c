// Builds a module piece by piece, for the small front ends.
#include "compiler/machines/builder.h"

#include <inttypes.h>

#define APPEND(builder, vector, ...)                           \
    do {                                                       \
        VECTOR_PUSH((builder)->arena, &(vector), __VA_ARGS__); \
        return (vector).count - 1;                             \
    } while (0)

Builder start_module(const Diagnostics *diagnostics) {
    Builder builder = {.arena = diagnostics->arena,
                       .module = ARENA_NEW(diagnostics->arena, Module)};
    builder.module->arena = builder.arena;
    for (uint32_t i = 0; i < diagnostics->files.count; i++)
        VECTOR_PUSH(builder.arena, &builder.module->files, diagnostics->files.items[i]);
    return builder;
}

uint32_t add_function(Builder *builder, const char *name, Scalar result, const Scalar *parameters,
                      uint32_t count) {
    Function function = {.name = name,
                         .signature =
                             module_add_signature(builder->module, result, parameters, count)};
    for (uint32_t i = 0; i < count; i++)
        VECTOR_PUSH(builder->arena, &function.locals, parameters[i]);
    APPEND(builder, builder->module->functions, function);
}

uint32_t add_import(Builder *builder, const Builtin *builtin) {
    uint32_t count = strlen(builtin->signature) - 2;
    Scalar *parameters = ARENA_ARRAY(builder->arena, Scalar, count);
    for (uint32_t i = 0; i < count; i++)
        parameters[i] = builtin_letter_type(builtin->signature[i + 2]);
    uint32_t signature = module_add_signature(
        builder->module, builtin_letter_type(builtin->signature[0]), parameters, count);
    APPEND(builder, builder->module->functions,
           (Function){.name = builtin->name, .signature = signature, .is_import = true});
}

uint32_t add_global(Builder *builder, const char *name, uint64_t size, uint32_t alignment) {
    APPEND(builder, builder->module->globals,
           (Global){.name = name, .size = size, .alignment = alignment});
}

uint32_t add_string(Builder *builder, Bytes text) {
    Global literal = {.name = "", .size = text.size + 1, .alignment = 1, .is_read_only = true};
    VECTOR_PUSH(builder->arena, &literal.data, (DataRun){0, text});
    APPEND(builder, builder->module->globals, literal);
}

uint32_t add_local(Builder *builder, Scalar type) {
    APPEND(builder, current_function(builder)->locals, type);
}

uint32_t scalar_debug_type(Builder *builder, Scalar type) {
    if (!builder->scalar_types[type]) {
        DebugKind kind = type == SCALAR_VOID  ? DEBUG_VOID
                         : type == SCALAR_PTR ? DEBUG_POINTER
                                              : DEBUG_NUMBER;
        uint32_t target = type == SCALAR_PTR ? scalar_debug_type(builder, SCALAR_VOID) : NO_INDEX;
        VECTOR_PUSH(builder->arena, &builder->module->types,
                    (DebugType){.kind = kind,
                                .name = scalar_info[type].suffix,
                                .scalar = type,
                                .size = scalar_info[type].size,
                                .target = target});
        builder->scalar_types[type] = builder->module->types.count;
    }
    return builder->scalar_types[type] - 1;
}

uint32_t array_debug_type(Builder *builder, Scalar element, LengthKind length_kind,
                          uint64_t length) {
    DebugType array = {.kind = DEBUG_ARRAY,
                       .target = scalar_debug_type(builder, element),
                       .length_kind = length_kind,
                       .length = length};
    const char *suffix = scalar_info[element].suffix;
    if (length_kind == LENGTH_FIXED) {
        array.size = length * scalar_info[element].size;
        array.name = arena_format(builder->arena, "%s[%" PRIu64 "]", suffix, length);
    } else {
        array.name = arena_format(builder->arena, "%s[]", suffix);
    }
    APPEND(builder, builder->module->types, array);
}

uint32_t emit(Builder *builder, Opcode op, Scalar type, uint32_t a, int64_t b) {
    Function *function = current_function(builder);
    Instruction instruction = {op, type, builder->flags, a, b};
    builder->flags = 0;
    VECTOR_PUSH(builder->arena, &function->positions, builder->position);
    APPEND(builder, function->code, instruction);
}

void name_variable(Builder *builder, const char *name, uint32_t type, Storage storage,
                   uint32_t index) {
    Variable variable = {name, type, storage, index, builder->position, 0, UINT32_MAX, false};
    if (storage == STORAGE_GLOBAL) {
        VECTOR_PUSH(builder->arena, &builder->module->variables, variable);
        return;
    }
    Function *function = current_function(builder);
    variable.is_parameter = storage == STORAGE_LOCAL &&
                            index < function_signature(builder->module, function)->parameters.count;
    VECTOR_PUSH(builder->arena, &function->variables, variable);
}

static void emit_header(Builder *builder, uint32_t object, uint32_t offset, Scalar type) {
    emit(builder, OP_OBJECT, SCALAR_VOID, object, 0);
    emit(builder, OP_CONST, SCALAR_U64, 0, (int64_t)scalar_info[type].size << 32 | type);
    emit(builder, OP_STORE, SCALAR_U64, offset, 0);
}

void emit_variadic_list(Builder *builder, const Scalar *types, uint32_t count) {
    uint32_t object = current_function(builder)->objects.count, size = 0;
    for (uint32_t i = 0; i < count; i++) {
        Scalar stored = types[i];
        if (scalar_class(stored) == CLASS_I32) {
            stored = SCALAR_U64;
            emit(builder, OP_CONVERT, stored, SCALAR_U32, 0);
        }
        emit(builder, OP_OBJECT, SCALAR_VOID, object, 0);
        emit(builder, OP_SWAP, SCALAR_VOID, 0, 0);
        emit(builder, OP_STORE, stored, size + sizeof(VariadicHeader), 0);
        emit_header(builder, object, size, types[i]);
        size += sizeof(VariadicHeader) + align_up(scalar_info[stored].size, sizeof(uint64_t));
    }
    emit_header(builder, object, size, SCALAR_VOID);
    emit(builder, OP_OBJECT, SCALAR_VOID, object, 0);
    VECTOR_PUSH(builder->arena, &current_function(builder)->objects,
                (FrameObject){size + sizeof(VariadicHeader), sizeof(uint64_t)});
}
