// The parser's state, its view of the tokens, and how it reports errors.
//
// A syntax error unwinds to the enclosing statement or declaration, which is skipped. A semantic
// error gives something of TYPE_ERROR, about which nothing further is reported.
#pragma once

#include "compiler/parse/keywords.h"
#include "compiler/parse/parse.h"

typedef struct Binding Binding;
typedef struct FunctionContext FunctionContext;
typedef struct PostponedFunction PostponedFunction;
typedef struct Prototype Prototype;

enum { POINTER_CACHE_SIZE = 64 };

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const TokenList *tokens;
    ParseOptions options;
    bool is_prelude, is_c89, is_c23;
    TranslationUnit *unit;

    const Token *token; // the next one
    uint32_t nesting;
    uint32_t deepest_expression; // since the innermost statement expression began
    jmp_buf *recovery, *abandon;
    Position last_error;
    bool was_syntax_error;             // the last one, which makes the rest of its line unreliable
    const Record *reported_incomplete; // so that its next uses are let pass

    Binding *bindings;    // those in block scopes, newest first
    uint32_t scope_depth; // 0 at file scope
    Map linked_symbols;   // by name: everything with linkage, in scope or not
    Map string_literals;  // by contents and element type
    Map defined_functions;
    bool has_listed_definitions;
    VECTOR(Symbol *) aliases;
    VECTOR(PostponedFunction *) postponed_functions; // in miniC

    FunctionContext *function; // NULL outside a function's body
    Prototype *prototype;      // the parameter list being read, or NULL
    // Assignments that work out the sizes of the variable-length arrays in the type being read.
    Expr *size_setup;
    uint32_t unevaluated_depth; // within `sizeof`, `0 && …` and the like
    // Constants fold further here, as they do in gcc: const variables, addresses, invalid floats.
    bool in_static_initializer;
    const Type *pointer_cache[POINTER_CACHE_SIZE];
} Parser;

static inline bool at(const Parser *parser, TokenKind kind) {
    return parser->token->kind == kind;
}

// The token after the next one.
static inline const Token *peek(const Parser *parser) {
    return parser->token + !at(parser, TOKEN_END);
}

static inline const Token *advance(Parser *parser) {
    const Token *token = parser->token;
    parser->token = peek(parser);
    return token;
}

static inline bool consume(Parser *parser, TokenKind kind) {
    if (!at(parser, kind))
        return false;
    parser->token++;
    return true;
}

static inline Keyword keyword_of(const Token *token) {
    if (token->kind != TOKEN_IDENTIFIER)
        return KEYWORD_NONE;
    uint16_t keyword = token->name->keyword;
    if (keyword & KEYWORD_IS_SOFT)
        return token->name->binding ? KEYWORD_NONE : keyword & ~KEYWORD_IS_SOFT;
    return keyword;
}

// Whether a program may use the token as a name of its own.
static inline bool is_name(const Token *token) {
    return token->kind == TOKEN_IDENTIFIER &&
           (!token->name->keyword || token->name->keyword & KEYWORD_IS_SOFT);
}

static inline bool consume_keyword(Parser *parser, Keyword keyword) {
    if (keyword_of(parser->token) != keyword)
        return false;
    parser->token++;
    return true;
}

void error_at(Parser *parser, Position position, const char *format, ...) PRINTF_LIKE(3);
void warning_at(Parser *parser, Position position, const char *format, ...) PRINTF_LIKE(3);
// Adds to the error just reported, unless `position` is nowhere that the user can see.
void note_at(Parser *parser, Position position, const char *format, ...) PRINTF_LIKE(3);
_Noreturn void syntax_error(Parser *parser, Position position, const char *format, ...)
    PRINTF_LIKE(3);
// "expected WHAT before" the next token.
_Noreturn void fail_expecting(Parser *parser, const char *what);
// Ends the whole parse.
_Noreturn void fatal_error(Parser *parser, Position position, const char *format, ...)
    PRINTF_LIKE(3);

void report_missing(Parser *parser, TokenKind kind);
const Token *expect_identifier(Parser *parser, const char *what);

static inline void expect(Parser *parser, TokenKind kind) {
    if (!consume(parser, kind))
        report_missing(parser, kind);
}

// From an opening bracket to just past its partner.
void skip_brackets(Parser *parser);

// Checked so that deep nesting cannot exhaust our own stack.
static inline void enter_nesting(Parser *parser) {
    if (++parser->nesting > MAX_NESTING_DEPTH)
        fatal_error(parser, parser->token->position, "nested too deeply: the limit is %d levels",
                    MAX_NESTING_DEPTH);
}

static inline void leave_nesting(Parser *parser) {
    parser->nesting--;
}

// Calls `parse_item` until the end of the input or, unless at file scope, a closing brace. After a
// syntax error it goes on with the next item.
void parse_items(Parser *parser, void (*parse_item)(Parser *, void *), void *context);

// 'int *', or 'size_t' (aka 'unsigned long').
const char *quote_type(Parser *parser, const Type *type);
