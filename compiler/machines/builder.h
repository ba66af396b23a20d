// Builds a module piece by piece, for the small front ends.
#pragma once

#include "compiler/diagnostics.h"

typedef struct {
    Arena *arena;
    Module *module;
    uint32_t function;                   // the one that `emit` adds to
    Position position;                   // of what is emitted
    uint8_t flags;                       // of the next instruction alone
    uint32_t scalar_types[SCALAR_COUNT]; // indexes into Module.types, plus one
} Builder;

// The module gets the diagnostics' files.
Builder start_module(const Diagnostics *diagnostics);

static inline Function *current_function(const Builder *builder) {
    return &builder->module->functions.items[builder->function];
}

// Each returns the new item's index.
uint32_t add_function(Builder *builder, const char *name, Scalar result, const Scalar *parameters,
                      uint32_t count);
uint32_t add_import(Builder *builder, const Builtin *builtin);
uint32_t add_global(Builder *builder, const char *name, uint64_t size, uint32_t alignment);
uint32_t add_string(Builder *builder, Bytes text);
uint32_t add_local(Builder *builder, Scalar type);
uint32_t scalar_debug_type(Builder *builder, Scalar type);
uint32_t array_debug_type(Builder *builder, Scalar element, LengthKind length_kind,
                          uint64_t length);
uint32_t emit(Builder *builder, Opcode op, Scalar type, uint32_t a, int64_t b);

// Makes storage show in traces: a global everywhere, anything else in the current function.
void name_variable(Builder *builder, const char *name, uint32_t type, Storage storage,
                   uint32_t index);
// Pops values of these types, the first on top, and pushes a pointer to them as variadic arguments.
void emit_variadic_list(Builder *builder, const Scalar *types, uint32_t count);
