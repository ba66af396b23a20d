// Finding, by the indentation, where a file whose braces do not balance went wrong.
#pragma once

#include "compiler/preprocess/token.h"

// The first pair of braces whose lines are not indented alike in the way that the imbalance
// explains. Both are NULL if the braces balance, or if no such pair is found.
typedef struct {
    const Token *opener, *closer;
    bool lacks_closer; // else an opener is missing
} BraceSlip;

BraceSlip find_brace_slip(Arena *arena, const TokenList *tokens);
