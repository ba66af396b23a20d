// miniC has no prototypes: every struct and function can be used anywhere in the file.
#pragma once

#include "compiler/parse/declaration.h"

// miniC has no `--`. Gives the tokens with each one that cannot be C's split into two signs.
const TokenList *split_minic_signs(Arena *arena, const TokenList *tokens);
// Declares the tag of each struct that the unit defines at file scope.
void declare_minic_structs(Parser *parser);
// At a function's body: declares the function, and skips the body for now.
void postpone_minic_function(Parser *parser, const Specifiers *specifiers,
                             const Declarator *declarator);
// Reads the bodies that were skipped.
void parse_minic_functions(Parser *parser);
