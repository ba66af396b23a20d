// From the typed trees of all of a program's units to one linked module.
#pragma once

#include "base/map.h"
#include "compiler/diagnostics.h"
#include "compiler/parse/tree.h"

// The part of the C library that is guest code: from names to the Symbols that define them.
typedef struct {
    Map definitions;
} Library;

void library_add_unit(Library *library, Arena *arena, const TranslationUnit *unit);

// NULL after an error. The module may point into the trees, the library's included.
Module *generate_module(Arena *arena, Diagnostics *diagnostics, const Library *library,
                        const TranslationUnit *const *units, uint32_t unit_count,
                        const CompileOptions *options);
