// Builds a macro's replacement: arguments, #, ## and __VA_OPT__ (C17 6.10.3.1 to 6.10.3.3).
#include "compiler/preprocess/internal.h"

typedef struct {
    Preprocessor *preprocessor;
    const Macro *macro;
    const Token *use;
    Argument *arguments;
    bool omits_variadic;
    TokenBuffer *result;
} Substitution;

static Token from_body(const Substitution *substitution, Token token) {
    token.position = substitution->use->position;
    token.flags |= TOKEN_FROM_MACRO;
    if (position_is_built_in(substitution->macro->position))
        token.flags |= TOKEN_FROM_BUILT_IN_MACRO;
    if (token.kind == TOKEN_IDENTIFIER && substitution->macro->is_shared)
        token.name = name_adopt(substitution->preprocessor->names, token.name);
    return token;
}

static void append(const Substitution *substitution, Token token) {
    append_token(substitution->preprocessor, substitution->result, token);
}

static const TokenBuffer *expanded_argument(const Substitution *substitution, uint32_t index) {
    Argument *argument = &substitution->arguments[index];
    if (!argument->expanded)
        argument->expanded =
            expand_tokens(substitution->preprocessor, argument->tokens, argument->count);
    return argument->expanded;
}

// The first token is spaced as the parameter was. Nothing at all leaves a placemarker.
static void append_argument(const Substitution *substitution, const Token *parameter,
                            const Token *tokens, uint32_t count) {
    uint8_t space = parameter->flags & TOKEN_AFTER_SPACE;
    if (!charge_work(substitution->preprocessor, count, substitution->use->position) || !count) {
        append(substitution, (Token){.kind = TOKEN_PLACEMARKER, .flags = space, .text = ""});
        return;
    }
    Token first = tokens[0];
    first.flags = (first.flags & ~TOKEN_AFTER_SPACE) | space;
    append(substitution, first);
    for (uint32_t i = 1; i < count && !substitution->preprocessor->has_stopped; i++)
        append(substitution, tokens[i]);
}

static void remove_placemarkers(TokenBuffer *buffer, uint32_t start) {
    Token *tokens = buffer->tokens.items;
    uint32_t kept = start;
    uint8_t space = 0;
    for (uint32_t i = start; i < buffer->tokens.count; i++) {
        tokens[i].flags |= space;
        space = tokens[i].kind == TOKEN_PLACEMARKER ? tokens[i].flags & TOKEN_AFTER_SPACE : 0;
        if (tokens[i].kind != TOKEN_PLACEMARKER)
            tokens[kept++] = tokens[i];
    }
    buffer->tokens.count = kept;
}

static Token string_of(const Substitution *substitution, const Token *hash, const Token *tokens,
                       uint32_t count) {
    Bytes text = spell_tokens(substitution->preprocessor, tokens, count, true);
    Token string = {
        .kind = TOKEN_STRING, .flags = hash->flags, .size = text.size, .text = text.data};
    return from_body(substitution, string);
}

// Leaves the result in `right`, and a placemarker with no spacing in `left`.
static void paste(const Substitution *substitution, Token *left, Token *right) {
    Preprocessor *preprocessor = substitution->preprocessor;
    Token pasted = right->kind == TOKEN_PLACEMARKER ? *left : *right;
    size_t size = (size_t)left->size + right->size;
    Position position = substitution->use->position;
    if (left->size && right->size && charge_work(preprocessor, size / BYTES_PER_WORK, position)) {
        char *text = arena_alloc(preprocessor->arena, size + 1);
        memcpy(mempcpy(text, token_text(left), left->size), token_text(right), right->size);
        if (!lex_single_token(preprocessor->diagnostics, preprocessor->names, (Bytes){text, size},
                              &pasted)) {
            report_error(preprocessor->diagnostics, position,
                         "pasting '%.*s' and '%s' does not give a valid token", (int)left->size,
                         text, text + left->size);
            return;
        }
        pasted.position = position;
        pasted.flags = TOKEN_FROM_MACRO | (left->flags & TOKEN_FROM_BUILT_IN_MACRO);
    }
    pasted.flags = (pasted.flags & ~TOKEN_AFTER_SPACE) | (left->flags & TOKEN_AFTER_SPACE);
    *right = pasted;
    *left = (Token){.kind = TOKEN_PLACEMARKER, .text = ""};
}

static void substitute_range(const Substitution *substitution, const Token *start,
                             const Token *end);

static bool is_optional_part(const Substitution *substitution, const Token *token) {
    return substitution->macro->is_variadic && substitution->macro->has_operators &&
           token_is_word(token, "__VA_OPT__");
}

// Returns the token after the closing parenthesis.
static const Token *append_optional_part(const Substitution *substitution, const Token *keyword) {
    const Token *close = keyword + 2;
    for (uint32_t depth = 0; depth || close->kind != TOKEN_RIGHT_PAREN; close++)
        depth += (close->kind == TOKEN_LEFT_PAREN) - (close->kind == TOKEN_RIGHT_PAREN);
    uint32_t start = substitution->result->tokens.count;
    if (expanded_argument(substitution, substitution->macro->parameter_count - 1)->tokens.count)
        substitute_range(substitution, keyword + 2, close);
    if (substitution->result->tokens.count == start)
        append_argument(substitution, keyword, NULL, 0);
    substitution->result->tokens.items[start].flags |= keyword->flags & TOKEN_AFTER_SPACE;
    return close + 1;
}

static const Token *append_string(const Substitution *substitution, const Token *hash) {
    if (hash[1].kind == TOKEN_PARAMETER) {
        const Argument *argument = &substitution->arguments[hash[1].size];
        append(substitution, string_of(substitution, hash, argument->tokens, argument->count));
        return hash + 2;
    }
    TokenBuffer *result = substitution->result;
    uint32_t start = result->tokens.count;
    const Token *next = append_optional_part(substitution, hash + 1);
    remove_placemarkers(result, start);
    Token string =
        string_of(substitution, hash, result->tokens.items + start, result->tokens.count - start);
    result->tokens.count = start;
    append(substitution, string);
    return next;
}

// Appends at least one token for what starts at `token`, and returns what follows it.
static const Token *append_operand(const Substitution *substitution, const Token *token,
                                   bool is_pasted) {
    if (token->kind == TOKEN_HASH && substitution->macro->kind == MACRO_FUNCTION)
        return append_string(substitution, token);
    if (is_optional_part(substitution, token))
        return append_optional_part(substitution, token);
    if (token->kind != TOKEN_PARAMETER) {
        append(substitution, from_body(substitution, *token));
    } else if (is_pasted) {
        const Argument *argument = &substitution->arguments[token->size];
        append_argument(substitution, token, argument->tokens, argument->count);
    } else {
        const TokenBuffer *expanded = expanded_argument(substitution, token->size);
        append_argument(substitution, token, expanded->tokens.items, expanded->tokens.count);
    }
    return token + 1;
}

// GNU: in `, ## __VA_ARGS__` nothing is pasted, and the comma goes if the argument was left out.
static bool is_optional_comma(const Substitution *substitution, const Token *right) {
    return substitution->macro->is_variadic && right[-2].kind == TOKEN_COMMA &&
           right->kind == TOKEN_PARAMETER &&
           right->size + 1 == substitution->macro->parameter_count;
}

static void substitute_range(const Substitution *substitution, const Token *start,
                             const Token *end) {
    TokenBuffer *result = substitution->result;
    for (const Token *token = start; token < end;) {
        if (token->kind != TOKEN_HASH_HASH || token == start || token + 1 == end) {
            bool is_pasted = token + 1 < end && token[1].kind == TOKEN_HASH_HASH;
            token = append_operand(substitution, token, is_pasted);
            continue;
        }
        const Token *right = token + 1;
        if (right->kind == TOKEN_HASH_HASH) {
            token = right;
            continue;
        }
        uint32_t joint = result->tokens.count;
        token = append_operand(substitution, right, true);
        Token *left = &result->tokens.items[joint - 1];
        if (!is_optional_comma(substitution, right))
            paste(substitution, left, left + 1);
        else if (substitution->omits_variadic)
            *left = (Token){.kind = TOKEN_PLACEMARKER, .text = ""};
        else if (left[1].kind != TOKEN_PLACEMARKER)
            left[1].flags |= substitution->arguments[right->size].tokens->flags & TOKEN_AFTER_SPACE;
    }
}

void substitute(Preprocessor *preprocessor, const Macro *macro, const Token *use,
                Argument *arguments, bool omits_variadic, TokenBuffer *result) {
    if (!charge_work(preprocessor, macro->body_count + 1, use->position))
        return;
    Substitution substitution = {preprocessor, macro, use, arguments, omits_variadic, result};
    substitute_range(&substitution, macro->body, macro->body + macro->body_count);
    remove_placemarkers(result, 0);
    for (uint32_t i = 0; i < macro->parameter_count; i++)
        if (arguments[i].expanded)
            release_buffer(preprocessor, arguments[i].expanded);
}
