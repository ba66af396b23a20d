// Reading the debug information: the sizes of types, paths into them, and variables by storage.
// It may be cyclic or lie about sizes, so every walk is bounded.
#pragma once

#include "vm/check/checker.h"

enum { MAX_TYPE_DEPTH = 16 };

typedef struct {
    const Checker *checker;
    const Frame *frame; // holds the lengths of variable-length arrays; may be NULL
} TypeScope;

typedef struct {
    const char *member; // NULL for an element
    uint64_t index;
} PathStep;

typedef struct {
    PathStep steps[MAX_TYPE_DEPTH];
    uint32_t count;
    uint32_t type;   // where it ends
    uint64_t offset; // that is left over there
} Path;

// Where a path stops, among the things that start at the same byte.
typedef struct {
    enum {
        GOAL_BYTES,  // the outermost that is no bigger than `size`
        GOAL_SCALAR, // the innermost; in a union, one of that size
        GOAL_ARRAY,  // an array whose elements have that size
        GOAL_TYPE,   // one like `type`
    } kind;
    uint64_t size;
    uint32_t type;
} Goal;

// `void` for NO_INDEX.
const DebugType *debug_type(const Checker *checker, uint32_t type);
uint64_t array_length(TypeScope scope, const DebugType *array);
// Saturates at 4 GiB.
uint64_t debug_type_size(TypeScope scope, uint32_t type);
// The array member that has no length and ends a struct, or NULL.
const DebugMember *flexible_member(const Checker *checker, const DebugType *type);

static inline bool is_record(const DebugType *type) {
    return type->kind == DEBUG_STRUCT || type->kind == DEBUG_UNION;
}

Path find_path(TypeScope scope, uint32_t type, uint64_t offset, Goal goal);
// As C writes it: ".items[2].key".
const char *path_text(Arena *arena, const Path *path);

// Prefers one that is in scope at `pc`. NULL for the compiler's temporaries.
const Variable *find_variable(const Function *function, Storage storage, uint32_t index,
                              uint32_t pc);
const Variable *global_variable(Checker *checker, uint32_t global);
// The variable that an object is, or NULL; and the scope for its type.
const Variable *object_variable(Checker *checker, const Object *object, TypeScope *scope);
