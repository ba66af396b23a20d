// The macros that are computed: __LINE__, __FILE__, _Pragma, __has_include and their kin.
#include "compiler/preprocess/internal.h"

#include <inttypes.h>

static bool become(Token *token, TokenKind kind, const char *text) {
    token->kind = kind;
    token->text = text;
    token->size = strlen(text);
    token->flags |= TOKEN_FROM_MACRO | TOKEN_FROM_BUILT_IN_MACRO;
    return true;
}

static bool become_number(Preprocessor *preprocessor, Token *token, int64_t value) {
    return become(token, TOKEN_NUMBER, arena_format(preprocessor->arena, "%" PRId64, value));
}

static const char *quote(Preprocessor *preprocessor, const char *text) {
    Token token = {.kind = TOKEN_STRING, .size = strlen(text), .text = text};
    return spell_tokens(preprocessor, &token, 1, true).data;
}

static const char *file_name(Preprocessor *preprocessor, const Token *token, bool keeps_folders) {
    if (preprocessor->file && preprocessor->file->presumed_name)
        return preprocessor->file->presumed_name;
    const char *name = diagnostics_file_name(preprocessor->diagnostics, token->position.file);
    const char *slash = keeps_folders ? NULL : strrchr(name, '/');
    return quote(preprocessor, slash ? slash + 1 : name);
}

// Reads what is in the parentheses after `use`, and a TOKEN_END.
static Line read_operand(Preprocessor *preprocessor, const Token *use, TokenBuffer *buffer) {
    Token token;
    read_unexpanded(preprocessor, &token);
    uint32_t depth = token.kind == TOKEN_LEFT_PAREN;
    while (depth && (read_unexpanded(preprocessor, &token), token.kind != TOKEN_END)) {
        depth += (token.kind == TOKEN_LEFT_PAREN) - (token.kind == TOKEN_RIGHT_PAREN);
        if (depth)
            append_token(preprocessor, buffer, token);
    }
    if (token.kind != TOKEN_RIGHT_PAREN || !buffer->tokens.count)
        stop_with_error(preprocessor, use->position, "%s takes an operand in parentheses",
                        use->name->text);
    charge_work(preprocessor, buffer->tokens.count, use->position);
    append_token(preprocessor, buffer,
                 (Token){.kind = TOKEN_END, .position = use->position, .text = ""});
    return (Line){buffer->tokens.items, buffer->tokens.count - 1, use->position};
}

// C17 6.10.9.
static void run_quoted_pragma(Preprocessor *preprocessor, const Token *string, Position position) {
    if (!charge_work(preprocessor, string->size, position))
        return;
    char *text = arena_alloc(preprocessor->arena, string->size), *out = text;
    const char *end = string->text + string->size - 1;
    for (const char *at = strchr(string->text, '"') + 1; at < end; at++) {
        at += *at == '\\' && (at[1] == '"' || at[1] == '\\');
        *out++ = *at;
    }
    Lexer lexer;
    lexer_start(&lexer, preprocessor->diagnostics, preprocessor->names, position.file,
                (Bytes){text, out - text}, false);
    TokenBuffer *line = acquire_buffer(preprocessor);
    Token token;
    do {
        lexer_next(&lexer, &token);
        token.position = position;
        append_token(preprocessor, line, token);
    } while (token.kind != TOKEN_END);
    run_pragma(preprocessor, (Line){line->tokens.items, line->tokens.count - 1, position});
    release_buffer(preprocessor, line);
}

static void run_pragma_operator(Preprocessor *preprocessor, Line operand) {
    TokenBuffer *expanded = expand_tokens(preprocessor, operand.tokens, operand.count);
    if (expanded->tokens.count == 1 && expanded->tokens.items->kind == TOKEN_STRING)
        run_quoted_pragma(preprocessor, expanded->tokens.items, operand.position);
    else
        stop_with_error(preprocessor, operand.position, "_Pragma takes one string literal");
    release_buffer(preprocessor, expanded);
}

// `list` has a space on both sides of each word. __word__ counts as word.
static bool is_listed(const char *list, const char *word) {
    size_t size = strlen(word);
    if (size > 4 && strncmp(word, "__", 2) == 0 && strcmp(word + size - 2, "__") == 0) {
        word += 2;
        size -= 4;
    }
    for (const char *at = list; (at = memmem(at, strlen(at), word, size)); at++)
        if (at[-1] == ' ' && at[size] == ' ')
            return true;
    return false;
}

static const char standard_attributes[] =
    " deprecated fallthrough maybe_unused nodiscard noreturn ";
static const char gnu_attributes[] =
    " alias aligned alloc_size always_inline cleanup cold const constructor destructor flatten"
    " format format_arg hot malloc may_alias mode noinline nonnull nothrow packed pure"
    " returns_nonnull sentinel unused used visibility warn_unused_result weak ";
static const char builtin_forms[] =
    " add_overflow alloca assume_aligned bswap16 bswap32 bswap64 choose_expr classify_type clrsb"
    " clrsbl clrsbll clz clzl clzll complex constant_p ctz ctzl ctzll expect ffs ffsl ffsll"
    " huge_val huge_valf inf inff isfinite isinf isnan mul_overflow nan nanf object_size offsetof"
    " parity parityl parityll popcount popcountl popcountll prefetch signbit sub_overflow trap"
    " types_compatible_p unreachable va_arg va_copy va_end va_start ";

static int64_t has_feature(Preprocessor *preprocessor, MacroKind kind, Line operand) {
    if (kind == MACRO_HAS_INCLUDE || kind == MACRO_HAS_INCLUDE_NEXT)
        return can_include(preprocessor, operand);
    const Token *last = &operand.tokens[operand.count - 1];
    if (last->kind != TOKEN_IDENTIFIER)
        return 0;
    const char *word = last->name->text;
    if (kind == MACRO_HAS_BUILTIN) {
        size_t prefix = strlen("__builtin_");
        return strncmp(word, "__builtin_", prefix) == 0 && word[prefix] &&
               (is_listed(builtin_forms, word + prefix) || builtin_find(word + prefix));
    }
    if (is_listed(standard_attributes, word))
        return kind == MACRO_HAS_C_ATTRIBUTE ? 201904 : 1;
    return (kind == MACRO_HAS_ATTRIBUTE || operand.count > 1) && is_listed(gnu_attributes, word);
}

static bool expand_operator(Preprocessor *preprocessor, MacroKind kind, Token *token) {
    TokenBuffer *buffer = acquire_buffer(preprocessor);
    Line operand = read_operand(preprocessor, token, buffer);
    bool has_value = false;
    if (!preprocessor->has_stopped && kind == MACRO_PRAGMA)
        run_pragma_operator(preprocessor, operand);
    else if (!preprocessor->has_stopped)
        has_value = become_number(preprocessor, token, has_feature(preprocessor, kind, operand));
    release_buffer(preprocessor, buffer);
    return has_value;
}

bool expand_special_macro(Preprocessor *preprocessor, MacroKind kind, Token *token) {
    const OpenFile *file = preprocessor->file;
    charge_work(preprocessor, 4, token->position);
    switch (kind) {
    case MACRO_FILE:
    case MACRO_FILE_NAME:
        return become(token, TOKEN_STRING, file_name(preprocessor, token, kind == MACRO_FILE));
    case MACRO_BASE_FILE:
        return become(token, TOKEN_STRING, quote(preprocessor, preprocessor->base_name));
    case MACRO_LINE:
        return become_number(preprocessor, token,
                             token->position.line + (file ? file->line_adjustment : 0));
    case MACRO_DATE:
    case MACRO_TIME:
    case MACRO_TIMESTAMP:
        return become(token, TOKEN_STRING, spell_clock(preprocessor, kind, token->position));
    case MACRO_COUNTER:
        return become_number(preprocessor, token, preprocessor->counter++);
    case MACRO_INCLUDE_LEVEL:
        return become_number(preprocessor, token, file ? file->depth : 0);
    case MACRO_PRAGMA:
        // Inside an argument it waits, so that it takes effect where the argument is put.
        return preprocessor->nesting || expand_operator(preprocessor, kind, token);
    default:
        return expand_operator(preprocessor, kind, token);
    }
}
