// Libraries that are loaded on first use. Linking libpq or libcurl would add about 10 ms and 6 MiB
// to every start of the command, and most starts need neither.
#pragma once

#include "base/buffer.h"

// With a list `#define FUNCTIONS(X) X(first) X(second)`, FUNCTIONS(SHARED_FUNCTION_FIELD) declares
// the members of a table, typed by the library's own header, and FUNCTIONS(SHARED_FUNCTION_NAME)
// spells their names in the same order.
#define SHARED_FUNCTION_FIELD(name) __typeof__(name) *name;
#define SHARED_FUNCTION_NAME(name) #name,

typedef struct {
    const char *files[3]; // tried in order, up to a NULL
    const char *const *function_names;
    size_t function_count;
} SharedLibrary;

// Fills `table`, or appends the reason to `error`. The library is never unloaded.
bool shared_library_load(const SharedLibrary *library, void *table, Buffer *error);
