// Splits decoded text into preprocessing tokens (C17 5.1.1.2, phases 1 to 3).
#pragma once

#include "compiler/preprocess/token.h"

typedef struct {
    Diagnostics *diagnostics;
    NameTable *names;
    const char *next, *end;
    const char *line_start;
    // Where lines were joined, ascending. The last is past the end.
    const char *const *splices;
    uint32_t line;
    uint16_t file;
    uint8_t next_flags;
    bool warned_of_odd_space;
} Lexer;

// A NUL follows `text`, which has to outlive the tokens.
void lexer_start(Lexer *lexer, Diagnostics *diagnostics, NameTable *names, uint16_t file,
                 Bytes text, bool has_trigraphs);
// TOKEN_END starts a line, and repeats.
void lexer_next(Lexer *lexer, Token *token);
// Whether `text` is exactly one token, as the result of ## has to be. A NUL follows it.
bool lex_single_token(Diagnostics *diagnostics, NameTable *names, Bytes text, Token *token);
// Says what is wrong with a TOKEN_OTHER, or with a # that is no directive's.
void report_stray_token(Diagnostics *diagnostics, const Token *token);
