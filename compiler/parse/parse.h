// From tokens to a typed tree.
#pragma once

#include "compiler/parse/tree.h"
#include "compiler/preprocess/token.h"

typedef struct {
    bool is_minic;
    // A file of the built-in library: it gets no warnings, and its definitions may be replaced.
    bool is_library;
    const char *standard; // as after -std=; NULL for gnu17
} ParseOptions;

// Marks the keywords in the prelude's names, and binds those names to what the built-in headers
// declare. Units find both through Name.shared, and never write to them. False after an error.
bool parse_prelude(Arena *arena, Diagnostics *diagnostics, const TokenList *tokens);

// NULL after an error. The unit's types may point into the prelude; its symbols are its own.
const TranslationUnit *parse_unit(Arena *arena, Diagnostics *diagnostics, const TokenList *tokens,
                                  const ParseOptions *options);

// Whether the parser itself implements the `__builtin_` function of this name.
bool parse_knows_builtin(const char *name);
