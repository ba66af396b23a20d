// What the preprocessor hands to the parser: interned names, tokens, and the headers included.
#pragma once

#include "compiler/diagnostics.h"

// An identifier or keyword. Each unit has its own Name for each spelling, made when first seen, so
// it can hold that unit's bindings while the prelude's stay read-only.
typedef struct Name {
    const char *text; // ends with a NUL
    // The prelude's Name of this spelling, with the prelude's bindings; NULL if it has none.
    const struct Name *shared;
    struct Macro *macro;
    void *binding, *tag; // the parser's; NULL at first
    uint32_t size, hash;
    // Dense, and the same as `shared`'s: compare these where one Name may be the prelude's.
    uint32_t id;
    uint16_t keyword; // the parser's; starts as `shared`'s, or 0
    bool hides_shared_macro;
    bool is_expanding;
} Name;

// Zero it and set `arena`; for all but the prelude, `shared` too.
typedef struct NameTable {
    Arena *arena;
    const struct NameTable *shared;
    Name **slots; // `capacity` of them, NULL where empty
    uint32_t count, capacity;
    uint32_t own_id_count;
} NameTable;

// `text` is copied.
Name *name_intern(NameTable *table, const char *text, size_t size);
// This table's Name for one that may be the prelude's.
Name *name_adopt(NameTable *table, const Name *name);
// Looks in this table alone; NULL if absent.
Name *name_find(const NameTable *table, const char *text, size_t size);

// X(NAME, spelling). Digraphs have the kind of what they stand for.
// clang-format off
#define PUNCTUATORS(X) \
    X(LEFT_PAREN, "(") X(RIGHT_PAREN, ")") X(LEFT_BRACKET, "[") X(RIGHT_BRACKET, "]") \
    X(LEFT_BRACE, "{") X(RIGHT_BRACE, "}") X(DOT, ".") X(ARROW, "->") X(ELLIPSIS, "...") \
    X(COMMA, ",") X(SEMICOLON, ";") X(COLON, ":") X(QUESTION, "?") \
    X(INCREMENT, "++") X(DECREMENT, "--") X(TILDE, "~") X(BANG, "!") \
    X(STAR, "*") X(SLASH, "/") X(PERCENT, "%") X(PLUS, "+") X(MINUS, "-") \
    X(SHIFT_LEFT, "<<") X(SHIFT_RIGHT, ">>") X(AMPERSAND, "&") X(CARET, "^") X(BAR, "|") \
    X(LESS, "<") X(GREATER, ">") X(LESS_EQUAL, "<=") X(GREATER_EQUAL, ">=") \
    X(EQUAL, "==") X(NOT_EQUAL, "!=") X(AND, "&&") X(OR, "||") X(ASSIGN, "=") \
    X(STAR_ASSIGN, "*=") X(SLASH_ASSIGN, "/=") X(PERCENT_ASSIGN, "%=") X(PLUS_ASSIGN, "+=") \
    X(MINUS_ASSIGN, "-=") X(SHIFT_LEFT_ASSIGN, "<<=") X(SHIFT_RIGHT_ASSIGN, ">>=") \
    X(AMPERSAND_ASSIGN, "&=") X(CARET_ASSIGN, "^=") X(BAR_ASSIGN, "|=") \
    X(HASH, "#") X(HASH_HASH, "##")
// clang-format on

typedef enum {
    TOKEN_END,
    TOKEN_IDENTIFIER, // keywords too
    TOKEN_NUMBER,     // a pp-number as spelt, digit separators included
    TOKEN_CHARACTER,  // as spelt, with prefix and both quotes
    TOKEN_STRING,     // likewise; neighbours are not joined, and raw strings arrive escaped
#define X(name, ...) TOKEN_##name,
    PUNCTUATORS(X)
#undef X
    // The rest never leave the preprocessor.
    TOKEN_OTHER,     // a stray character, or a quote that is not closed
    TOKEN_PARAMETER, // in a macro's body; `size` is its index
    TOKEN_PLACEMARKER,
    TOKEN_KIND_COUNT
} TokenKind;

enum {
    TOKEN_AFTER_SPACE = 1,
    TOKEN_STARTS_LINE = 2,
    // From a macro's body, so its position is that of the macro's use.
    TOKEN_FROM_MACRO = 4,
    TOKEN_FROM_BUILT_IN_MACRO = 8,
    TOKEN_NEVER_EXPANDS = 16,
};

typedef struct {
    uint8_t kind; // TokenKind
    uint8_t flags;
    uint8_t pack;  // the `#pragma pack` in force here, or 0; the only pragma the parser needs
    uint32_t size; // of the spelling
    Position position;
    union {
        Name *name;       // TOKEN_IDENTIFIER
        const char *text; // the others; no NUL after it
    };
} Token;

static inline const char *token_text(const Token *token) {
    return token->kind == TOKEN_IDENTIFIER ? token->name->text : token->text;
}

// "" for kinds that are not punctuators.
const char *punctuator_spelling(TokenKind kind);

// Built-in headers, by Position.file. What the prelude declares is visible to a unit when the file
// of its position is in the unit's set.
enum { MAX_BUILT_IN_FILES = 256 };
typedef struct {
    uint64_t bits[MAX_BUILT_IN_FILES / 64];
} HeaderSet;

static inline bool header_set_has(const HeaderSet *set, uint16_t file) {
    uint32_t index = file - FIRST_BUILT_IN_FILE;
    return index < MAX_BUILT_IN_FILES && (set->bits[index / 64] >> (index % 64) & 1);
}

static inline void header_set_add(HeaderSet *set, uint16_t file) {
    uint32_t index = file - FIRST_BUILT_IN_FILE;
    set->bits[index / 64] |= 1ULL << (index % 64);
}

// The public header to suggest for what a built-in file declares, such as "stdio.h".
typedef struct Headers Headers;
const char *headers_suggest(const Headers *headers, uint16_t file);
// The header to suggest for a macro that was not included, such as NULL or bool; else NULL.
const char *headers_suggest_for_macro(const Headers *headers, const Name *name);

// One translation unit, or the whole prelude. The parser sees it only if there was no error.
typedef struct {
    const Token *tokens; // the last is TOKEN_END, and is counted
    uint32_t count;
    NameTable *names;
    HeaderSet included;
    const Headers *headers;
} TokenList;
