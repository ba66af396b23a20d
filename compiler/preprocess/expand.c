// Finds macro uses and their arguments, and rescans what replaces them (C17 6.10.3).
// As in gcc, a macro is switched off for as long as its replacement is being read.
#include "compiler/preprocess/internal.h"

static Context *top_context(const Preprocessor *preprocessor) {
    uint32_t count = preprocessor->contexts.count;
    return count ? &preprocessor->contexts.items[count - 1] : NULL;
}

static void pop_replacement(Preprocessor *preprocessor, const Context *context) {
    context->macro_name->is_expanding = false;
    release_buffer(preprocessor, context->buffer);
    preprocessor->contexts.count--;
}

// The context that the next token comes from, or NULL for the file.
static Context *current_context(Preprocessor *preprocessor) {
    Context *context;
    while ((context = top_context(preprocessor)) && context->next == context->end &&
           context->macro_name)
        pop_replacement(preprocessor, context);
    return context;
}

void read_unexpanded(Preprocessor *preprocessor, Token *token) {
    Context *context = current_context(preprocessor);
    if (!context) {
        read_file_token(preprocessor, token);
    } else if (context->next == context->end || preprocessor->has_stopped) {
        *token = (Token){.kind = TOKEN_END, .position = preprocessor->last_position, .text = ""};
    } else {
        *token = *context->next++;
        if (token->kind == TOKEN_IDENTIFIER && token->name->is_expanding)
            token->flags |= TOKEN_NEVER_EXPANDS;
    }
}

static bool parenthesis_follows(Preprocessor *preprocessor) {
    const Context *context = current_context(preprocessor);
    if (context)
        return context->next < context->end && context->next->kind == TOKEN_LEFT_PAREN;
    return preprocessor->file && preprocessor->file->lookahead.kind == TOKEN_LEFT_PAREN;
}

// Returns how many there were; 0 if the closing parenthesis never came.
static uint32_t read_arguments(Preprocessor *preprocessor, const Macro *macro,
                               TokenBuffer *arguments) {
    Token token;
    read_unexpanded(preprocessor, &token);
    uint32_t count = 0, depth = 0;
    while (read_unexpanded(preprocessor, &token), token.kind != TOKEN_END) {
        bool is_last = token.kind == TOKEN_RIGHT_PAREN && depth == 0;
        bool in_variadic = macro->is_variadic && count + 1 == macro->parameter_count;
        if (is_last || (token.kind == TOKEN_COMMA && depth == 0 && !in_variadic)) {
            token.kind = TOKEN_END;
            count++;
        }
        depth += (token.kind == TOKEN_LEFT_PAREN) - (token.kind == TOKEN_RIGHT_PAREN);
        append_token(preprocessor, arguments, token);
        if (is_last)
            return count;
    }
    return 0;
}

static void replace_call(Preprocessor *preprocessor, const Macro *macro, const Token *use,
                         TokenBuffer *result) {
    TokenBuffer *arguments = acquire_buffer(preprocessor);
    uint32_t count = read_arguments(preprocessor, macro, arguments);
    uint32_t wanted = macro->parameter_count;
    bool is_empty = count == 1 && arguments->tokens.count == 1;
    if (count == 0) {
        stop_with_error(preprocessor, use->position,
                        "unterminated argument list of macro '%s': a ')' is missing",
                        use->name->text);
    } else if (count == wanted || (is_empty && wanted == 0)) {
        if (charge_work(preprocessor, arguments->tokens.count, use->position))
            substitute(preprocessor, macro, use, arguments, is_empty, result);
    } else if (macro->is_variadic && count + 1 == wanted) {
        append_token(preprocessor, arguments, (Token){.kind = TOKEN_END});
        if (charge_work(preprocessor, arguments->tokens.count, use->position))
            substitute(preprocessor, macro, use, arguments, true, result);
    } else {
        wanted -= macro->is_variadic;
        report_error(preprocessor->diagnostics, use->position,
                     "macro '%s' takes %s%u argument%s, but is given %u", use->name->text,
                     macro->is_variadic ? "at least " : "", wanted, wanted == 1 ? "" : "s",
                     is_empty ? 0 : count);
    }
    release_buffer(preprocessor, arguments);
}

// False if `token` is to be handed on, perhaps changed.
static bool expand(Preprocessor *preprocessor, const Macro *macro, Token *token) {
    if (macro->kind > MACRO_FUNCTION)
        return !expand_special_macro(preprocessor, macro->kind, token);
    if (macro->kind == MACRO_FUNCTION && !parenthesis_follows(preprocessor))
        return false;
    TokenBuffer *result = acquire_buffer(preprocessor);
    if (macro->kind == MACRO_FUNCTION)
        replace_call(preprocessor, macro, token, result);
    else
        substitute(preprocessor, macro, token, NULL, false, result);
    const Token *tokens = result->tokens.items;
    Context context = {tokens, tokens ? tokens + result->tokens.count : NULL, token->name, result};
    VECTOR_PUSH(preprocessor->arena, &preprocessor->contexts, context);
    token->name->is_expanding = true;
    preprocessor->pending_space = token->flags & TOKEN_AFTER_SPACE;
    return true;
}

void read_expanded(Preprocessor *preprocessor, Token *token) {
    const Macro *macro;
    do {
        read_unexpanded(preprocessor, token);
        token->flags |= preprocessor->pending_space;
        preprocessor->pending_space = 0;
        if (token->kind != TOKEN_IDENTIFIER || !token->name->macro ||
            (token->flags & TOKEN_NEVER_EXPANDS))
            return;
        macro = visible_macro(preprocessor, token->name);
    } while (macro && expand(preprocessor, macro, token));
}

void begin_isolated_tokens(Preprocessor *preprocessor, const Token *tokens, uint32_t count) {
    if (++preprocessor->nesting > MAX_PREPROCESSOR_NESTING)
        stop_with_error(preprocessor, tokens->position,
                        "macro arguments are nested too deeply (the limit is %d)",
                        MAX_PREPROCESSOR_NESTING);
    VECTOR_PUSH(preprocessor->arena, &preprocessor->contexts,
                (Context){.next = tokens, .end = tokens + count});
}

void end_isolated_tokens(Preprocessor *preprocessor) {
    for (const Context *context; (context = top_context(preprocessor)) && context->macro_name;)
        pop_replacement(preprocessor, context);
    preprocessor->contexts.count--;
    preprocessor->nesting--;
}

TokenBuffer *expand_tokens(Preprocessor *preprocessor, const Token *tokens, uint32_t count) {
    TokenBuffer *result = acquire_buffer(preprocessor);
    begin_isolated_tokens(preprocessor, tokens, count);
    Token token;
    do {
        read_expanded(preprocessor, &token);
        append_token(preprocessor, result, token);
    } while (token.kind != TOKEN_END);
    result->tokens.count--;
    end_isolated_tokens(preprocessor);
    return result;
}
