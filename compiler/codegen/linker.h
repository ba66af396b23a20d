// Resolves symbols across units, and numbers what the module has to hold.
#pragma once

#include "compiler/codegen/codegen.h"

// What a symbol turned out to be.
typedef struct {
    const Symbol *definition; // NULL for a builtin, and for what is defined nowhere
    const Builtin *builtin;
    bool is_function;
    uint32_t index; // into the module's functions or globals; NO_INDEX if defined nowhere
} Link;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Library *library;
    const CompileOptions *options;
    Module *module;
    Map definitions; // from names to the user's Symbols
    Map links;       // from Symbol pointers, and from the names of imports
    Map debug_types; // from Type and Record pointers
    VECTOR(const Link *) unwritten;
    bool registers_exit_handlers, registers_signal_handlers;
    // While an unused static function is written: an optimising gcc would have dropped it.
    bool tolerates_undefined;
    // What the last function left over of its room for instructions.
    Instruction *spare_code;
    Position *spare_positions;
    uint32_t spare_count, instruction_count;
} Linker;

// link.c. Whatever these return is written into the module later, if it is not there yet.
const Link *link_symbol(Linker *linker, const Symbol *symbol, Position use);
// The library's function or the builtin of this name, whatever the user has defined.
const Link *link_library_function(Linker *linker, const char *name);
// Calls pass a pointer for an aggregate result, then the parameters, then a variadic list.
uint32_t signature_of(Linker *linker, const Type *function_type, Position position);
void *pointer_map_get(const Map *map, const void *key);
void pointer_map_put(Arena *arena, Map *map, const void *key, void *value);

// The type that a value has on the operand stack.
static inline Scalar value_scalar(const Type *type) {
    Scalar scalar = type->kind == TYPE_VOID ? SCALAR_VOID : type_scalar(type);
    return scalar != SCALAR_VOID && scalar < SCALAR_I32 ? SCALAR_I32 : scalar;
}

static inline uint32_t clamp_alignment(uint32_t alignment) {
    return min_u64(max_u64(alignment, 1), MAX_ALIGNMENT);
}

// function.c
void write_function(Linker *linker, const Link *link);

// entry.c
void write_entry(Linker *linker, const TranslationUnit *const *units, uint32_t unit_count);

// debug_types.c. `builder` is for the lengths of variable-length arrays; NULL at file scope.
struct Builder;
uint32_t debug_type_of(Linker *linker, struct Builder *builder, const Type *type);
