// Reads directives and obeys them, skipping the groups that conditionals leave out (C17 6.10).
#include "compiler/preprocess/internal.h"

#include "base/text.h"

#include <stdlib.h>

// X(NAME, spelling). Those that open a conditional come first, then those that continue one.
#define DIRECTIVES(X)               \
    X(IF, "if")                     \
    X(IFDEF, "ifdef")               \
    X(IFNDEF, "ifndef")             \
    X(ELIF, "elif")                 \
    X(ELIFDEF, "elifdef")           \
    X(ELIFNDEF, "elifndef")         \
    X(ELSE, "else")                 \
    X(ENDIF, "endif")               \
    X(DEFINE, "define")             \
    X(INCLUDE, "include")           \
    X(UNDEF, "undef")               \
    X(PRAGMA, "pragma")             \
    X(LINE, "line")                 \
    X(ERROR, "error")               \
    X(WARNING, "warning")           \
    X(INCLUDE_NEXT, "include_next") \
    X(IMPORT, "import")             \
    X(IDENT, "ident")               \
    X(SCCS, "sccs")

typedef enum {
#define X(name, spelling) DIRECTIVE_##name,
    DIRECTIVES(X)
#undef X
        DIRECTIVE_UNKNOWN
} Directive;

static const char *const directive_names[] = {
#define X(name, spelling) spelling,
    DIRECTIVES(X)
#undef X
};

static Directive directive_of(const Token *token) {
    Directive directive = 0;
    while (directive < DIRECTIVE_UNKNOWN && !token_is_word(token, directive_names[directive]))
        directive++;
    return directive;
}

// Moves the rest of the line into `buffer`, with a TOKEN_END after it.
static Line read_line(Preprocessor *preprocessor, TokenBuffer *buffer) {
    OpenFile *file = preprocessor->file;
    Token end = {.kind = TOKEN_END, .position = file->lookahead.position, .text = ""};
    for (; !(file->lookahead.flags & TOKEN_STARTS_LINE);
         lexer_next(&file->lexer, &file->lookahead)) {
        append_token(preprocessor, buffer, file->lookahead);
        end.position = file->lookahead.position;
        end.position.column = min_u64(end.position.column + file->lookahead.size, UINT16_MAX);
    }
    append_token(preprocessor, buffer, end);
    preprocessor->last_position = end.position;
    return (Line){buffer->tokens.items, buffer->tokens.count - 1, buffer->tokens.items->position};
}

// Skips to the name of the #elif, #else or #endif that ends this group. False at the file's end.
static bool skip_group(OpenFile *file) {
    Token *token = &file->lookahead;
    for (uint32_t depth = 0; token->kind != TOKEN_END;) {
        bool is_directive = token->kind == TOKEN_HASH && (token->flags & TOKEN_STARTS_LINE);
        lexer_next(&file->lexer, token);
        if (!is_directive || (token->flags & TOKEN_STARTS_LINE))
            continue;
        Directive directive = directive_of(token);
        if (directive <= DIRECTIVE_IFNDEF)
            depth++;
        else if (directive <= DIRECTIVE_ENDIF && depth == 0)
            return true;
        else if (directive == DIRECTIVE_ENDIF)
            depth--;
    }
    return false;
}

static bool condition_holds(Preprocessor *preprocessor, Directive directive, Line line) {
    if (directive == DIRECTIVE_ELSE)
        return true;
    if (directive == DIRECTIVE_IF || directive == DIRECTIVE_ELIF)
        return evaluate_condition(preprocessor, line);
    const Name *name = macro_name_in(preprocessor, line);
    bool wants_macro = directive == DIRECTIVE_IFDEF || directive == DIRECTIVE_ELIFDEF;
    return name && (visible_macro(preprocessor, name) != NULL) == wants_macro;
}

// Whether the group after the directive is kept.
static bool run_conditional(Preprocessor *preprocessor, Directive directive, Line line) {
    const char *name = directive_names[directive];
    if (directive <= DIRECTIVE_IFNDEF) {
        VECTOR_PUSH(preprocessor->arena, &preprocessor->conditionals,
                    (Conditional){.position = line.position});
    } else if (preprocessor->conditionals.count == preprocessor->file->outer_conditional_count) {
        report_error(preprocessor->diagnostics, line.position, "#%s without #if", name);
        return true;
    }
    if (directive == DIRECTIVE_ENDIF) {
        preprocessor->conditionals.count--;
        return true;
    }
    Conditional *open = &preprocessor->conditionals.items[preprocessor->conditionals.count - 1];
    if (open->has_else)
        report_error(preprocessor->diagnostics, line.position, "#%s after #else", name);
    open->has_else |= directive == DIRECTIVE_ELSE;
    if (open->was_taken)
        return false;
    return open->was_taken = condition_holds(preprocessor, directive, line);
}

// Only __LINE__ and __FILE__ follow it: diagnostics and traces show the text that was sent.
static void run_line(Preprocessor *preprocessor, Line line) {
    uint32_t next_line = line.tokens[line.count].position.line + 1;
    TokenBuffer *expanded = expand_tokens(preprocessor, line.tokens, line.count);
    const Token *number = expanded->tokens.items;
    if (number->kind != TOKEN_NUMBER || strspn(number->text, "0123456789") < number->size) {
        report_error(preprocessor->diagnostics, line.position, "#line takes a line number");
    } else {
        OpenFile *file = preprocessor->file;
        file->line_adjustment = (int64_t)(uint32_t)strtoul(number->text, NULL, 10) - next_line;
        if (number[1].kind == TOKEN_STRING)
            file->presumed_name = arena_copy(preprocessor->arena, number[1].text, number[1].size);
    }
    release_buffer(preprocessor, expanded);
}

static void report_unknown(Preprocessor *preprocessor, const Token *name) {
    Bytes spelling = {token_text(name), name->size};
    const char *nearest = NULL;
    size_t best = spelling.size > 4 ? 3 : 2;
    for (size_t i = 0; i < COUNT_OF(directive_names); i++) {
        size_t distance = edit_distance(spelling, bytes_of(directive_names[i]));
        if (distance < best) {
            best = distance;
            nearest = directive_names[i];
        }
    }
    report_error(preprocessor->diagnostics, name->position,
                 "invalid preprocessing directive #%.*s%s%s%s", (int)spelling.size, spelling.data,
                 nearest ? "; did you mean #" : "", nearest ? nearest : "", nearest ? "?" : "");
}

static void undefine_macro(Preprocessor *preprocessor, Line line) {
    Name *name = macro_name_in(preprocessor, line);
    if (name)
        set_macro(preprocessor, name, NULL);
}

// `whole` starts with the directive's name. Returns whether the lines after it are kept.
static bool obey(Preprocessor *preprocessor, Line whole) {
    Directive directive = directive_of(whole.tokens);
    Line line = {whole.tokens + 1, whole.count - 1, whole.position};
    switch (directive) {
    case DIRECTIVE_DEFINE:
        define_macro(preprocessor, line);
        break;
    case DIRECTIVE_UNDEF:
        undefine_macro(preprocessor, line);
        break;
    case DIRECTIVE_INCLUDE:
    case DIRECTIVE_IMPORT:
    case DIRECTIVE_INCLUDE_NEXT:
        run_include(preprocessor, line, directive == DIRECTIVE_INCLUDE_NEXT);
        break;
    case DIRECTIVE_PRAGMA:
        run_pragma(preprocessor, line);
        break;
    case DIRECTIVE_LINE:
        run_line(preprocessor, line);
        break;
    case DIRECTIVE_ERROR:
    case DIRECTIVE_WARNING:
        (directive == DIRECTIVE_ERROR ? report_error : report_warning)(
            preprocessor->diagnostics, line.position, "#%s",
            spell_tokens(preprocessor, whole.tokens, whole.count, false).data);
        break;
    case DIRECTIVE_IDENT:
    case DIRECTIVE_SCCS:
        break;
    case DIRECTIVE_UNKNOWN:
        if (whole.tokens->kind == TOKEN_NUMBER)
            run_line(preprocessor, whole);
        else
            report_unknown(preprocessor, whole.tokens);
        break;
    default:
        return run_conditional(preprocessor, directive, line);
    }
    return true;
}

void run_directive(Preprocessor *preprocessor) {
    TokenBuffer *buffer = acquire_buffer(preprocessor);
    bool keeps_group;
    do {
        buffer->tokens.count = 0;
        Line line = read_line(preprocessor, buffer);
        keeps_group = !line.count || obey(preprocessor, line);
    } while (!keeps_group && skip_group(preprocessor->file));
    release_buffer(preprocessor, buffer);
}
