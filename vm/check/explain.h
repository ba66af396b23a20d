// Ends the run at a memory error, saying what went wrong in the program's own words.
#pragma once

#include "vm/check/checker.h"

typedef struct {
    uint64_t pointer, size;
    bool is_write;
    bool is_string; // a search for a string's end
} BadAccess;

// `object` is the pointer's, or NULL if it has none.
_Noreturn void explain_access(Checker *checker, BadAccess access, const Object *object);
// For the running `index`.
_Noreturn void explain_index(Checker *checker, uint64_t pointer, int64_t index);
_Noreturn void explain_free(Checker *checker, uint64_t pointer, const Object *object);
// For the running frame's large objects, or its `alloca`.
_Noreturn void explain_full_stack(Checker *checker, uint64_t bytes);
