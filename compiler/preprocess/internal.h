// State and functions that the preprocessor's files share.
#pragma once

#include "base/embedded.h"
#include "compiler/preprocess/lexer.h"
#include "compiler/preprocess/preprocess.h"

extern const EmbeddedFile guest_files[];

enum {
    MAX_INCLUDE_DEPTH = 200,
    MAX_PREPROCESSOR_NESTING = 1000,
    // For a whole compilation. A unit of work is a token that a macro moves, or 4 bytes of text.
    MAX_PREPROCESSOR_WORK = 16 * 1000 * 1000,
    BYTES_PER_WORK = 4,
    // Fresh memory costs far more time than moving tokens through memory that is reused.
    WORK_PER_HELD_TOKEN = 8,
    MAX_UNIT_TOKENS = 4 * 1024 * 1024,
};

// X(NAME, spelling): macros that the preprocessor computes.
#define SPECIAL_MACROS(X)                     \
    X(FILE, "__FILE__")                       \
    X(FILE_NAME, "__FILE_NAME__")             \
    X(BASE_FILE, "__BASE_FILE__")             \
    X(LINE, "__LINE__")                       \
    X(COUNTER, "__COUNTER__")                 \
    X(DATE, "__DATE__")                       \
    X(TIME, "__TIME__")                       \
    X(TIMESTAMP, "__TIMESTAMP__")             \
    X(INCLUDE_LEVEL, "__INCLUDE_LEVEL__")     \
    X(PRAGMA, "_Pragma")                      \
    X(HAS_INCLUDE, "__has_include")           \
    X(HAS_INCLUDE_NEXT, "__has_include_next") \
    X(HAS_ATTRIBUTE, "__has_attribute")       \
    X(HAS_C_ATTRIBUTE, "__has_c_attribute")   \
    X(HAS_BUILTIN, "__has_builtin")

typedef enum {
    MACRO_OBJECT,
    MACRO_FUNCTION,
#define X(name, spelling) MACRO_##name,
    SPECIAL_MACROS(X)
#undef X
} MacroKind;

typedef struct Macro {
    MacroKind kind;
    bool is_variadic;
    bool has_operators; // # or ## or __VA_OPT__
    // In the prelude: it exists only for units that included its file, and its names are foreign.
    bool is_shared;
    uint32_t parameter_count, body_count;
    const Token *body;
    Position position;
    const struct Macro *alternative; // another header's macro of the same name
} Macro;

typedef struct TokenBuffer {
    VECTOR(Token) tokens;
    struct TokenBuffer *next_free;
} TokenBuffer;

// Tokens that are read before the file's: a macro's replacement, an argument, a directive's line.
typedef struct {
    const Token *next, *end;
    // For a replacement: the macro, which may not expand meanwhile, and the tokens' home. Without
    // them, reading stops at the end with TOKEN_END.
    Name *macro_name;
    TokenBuffer *buffer;
} Context;

struct SourceFile {
    const char *path; // with no . or .. in it
    Bytes text;
    uint16_t number;
    bool is_decoded;
};

typedef struct OpenFile {
    struct OpenFile *includer;
    Lexer lexer;
    Token lookahead;
    const char *path;
    const char *presumed_name; // as #line left it, quoted; NULL if it has not
    int64_t line_adjustment;
    uint32_t depth, outer_conditional_count;
    HeaderSet includer_headers; // while the prelude is read
} OpenFile;

typedef struct {
    Position position;
    bool was_taken, has_else;
} Conditional;

typedef struct {
    Name *name;
    Macro *macro;
} SavedMacro;

typedef struct {
    bool is_in_prelude;
    HeaderSet closure; // itself and all that it includes; empty until it is read
} Header;

struct Headers {
    const NameTable *names;
    Map by_name; // to the Header
    Header *headers;
    uint32_t count;
    uint16_t predefined_file;
};

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Sources *sources;
    NameTable *names;
    Headers *growing_headers; // set while the prelude is read
    HeaderSet included;
    OpenFile *file, *free_files;
    const char *base_name;
    Position last_position;
    VECTOR(Context) contexts;
    VECTOR(Conditional) conditionals;
    VECTOR(Name *) hiding_names; // those with `hides_shared_macro`
    VECTOR(SavedMacro) saved_macros;
    VECTOR(uint8_t) saved_packs;
    bool *is_included_once; // by Position.file, for the request's files
    TokenBuffer *free_buffers;
    uint32_t counter, nesting;
    uint8_t pack;
    uint8_t pending_space; // left by a macro that expanded to nothing
    bool has_stopped;
} Preprocessor;

static inline bool token_is_word(const Token *token, const char *word) {
    return token->kind == TOKEN_IDENTIFIER && strcmp(token->name->text, word) == 0;
}

// preprocess.c
TokenBuffer *acquire_buffer(Preprocessor *preprocessor);
void release_buffer(Preprocessor *preprocessor, TokenBuffer *buffer);
// Reports an error after which going on would only cascade. All reads give TOKEN_END from then on.
void stop_with_error(Preprocessor *preprocessor, Position position, const char *format, ...)
    PRINTF_LIKE(3);
// False once the budget is spent.
bool charge_work(Preprocessor *preprocessor, uint64_t work, Position position);
// The next token of the open files, after obeying any directives before it.
void read_file_token(Preprocessor *preprocessor, Token *token);
// The tokens' spellings, with a space wherever there was any. Quoted as # does it, if asked.
Bytes spell_tokens(Preprocessor *preprocessor, const Token *tokens, uint32_t count, bool quoted);

static inline void append_token(Preprocessor *preprocessor, TokenBuffer *buffer, Token token) {
    if (UNLIKELY(buffer->tokens.count == buffer->tokens.capacity))
        charge_work(preprocessor, (uint64_t)WORK_PER_HELD_TOKEN * buffer->tokens.count,
                    token.position);
    VECTOR_PUSH(preprocessor->arena, &buffer->tokens, token);
}

// A line of a directive, after its name. TOKEN_END follows the `count` tokens.
typedef struct {
    const Token *tokens;
    uint32_t count;
    Position position; // of the directive's name
} Line;

// macro.c
const Macro *visible_macro(const Preprocessor *preprocessor, const Name *name);
void set_macro(Preprocessor *preprocessor, Name *name, Macro *macro);
void define_special_macros(Preprocessor *preprocessor);
// The name that a #define, #undef or #ifdef is about; NULL after an error.
Name *macro_name_in(Preprocessor *preprocessor, Line line);
void define_macro(Preprocessor *preprocessor, Line line);
// Lets headers that are about to be included replace what the unit made of their macros.
void reveal_shared_macros(Preprocessor *preprocessor, const HeaderSet *added);

// expand.c
void read_unexpanded(Preprocessor *preprocessor, Token *token);
void read_expanded(Preprocessor *preprocessor, Token *token);
// Reads give these tokens and then TOKEN_END, until end_isolated_tokens.
void begin_isolated_tokens(Preprocessor *preprocessor, const Token *tokens, uint32_t count);
void end_isolated_tokens(Preprocessor *preprocessor);
// The caller releases the result, in which TOKEN_END follows the counted tokens.
TokenBuffer *expand_tokens(Preprocessor *preprocessor, const Token *tokens, uint32_t count);

// substitute.c
typedef struct {
    const Token *tokens;
    uint32_t count;
    TokenBuffer *expanded; // made at its first use
} Argument;

void substitute(Preprocessor *preprocessor, const Macro *macro, const Token *use,
                Argument *arguments, bool omits_variadic, TokenBuffer *result);

// special.c. Turns `token` into the macro's value; false if it has none, like _Pragma.
bool expand_special_macro(Preprocessor *preprocessor, MacroKind kind, Token *token);

// directive.c. The open file's lookahead is the token after the #.
void run_directive(Preprocessor *preprocessor);

// pragma.c
void run_pragma(Preprocessor *preprocessor, Line line);

// condition.c
bool evaluate_condition(Preprocessor *preprocessor, Line line);

// include.c
Headers *headers_create(Arena *arena, const NameTable *names);
const char *normalize_path(Arena *arena, const char *path);
void open_text(Preprocessor *preprocessor, uint16_t file, const char *path, Bytes text);
void open_source_file(Preprocessor *preprocessor, SourceFile *file);
void close_file(Preprocessor *preprocessor);
void include_built_in(Preprocessor *preprocessor, uint32_t index);
void run_include(Preprocessor *preprocessor, Line line, bool is_next);
bool can_include(Preprocessor *preprocessor, Line line);
void mark_included_once(Preprocessor *preprocessor);

// date.c: the string literal for one of the three macros that tell the time.
const char *spell_clock(Preprocessor *preprocessor, MacroKind kind, Position position);
