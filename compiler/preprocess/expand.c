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

static int nesting_change(const Token *token) {
    return (token->kind == TOKEN_LEFT_PAREN) - (token->kind == TOKEN_RIGHT_PAREN);
}

// Reads the parenthesised arguments, and returns them from the `(` on; NULL if the `)` never comes.
// Those that lie in one context stay there, or calls in arguments would be copied at every depth.
static const Token *read_arguments(Preprocessor *preprocessor, TokenBuffer *copy) {
    Context *context = current_context(preprocessor);
    uint32_t depth = 0;
    for (const Token *at = context ? context->next : NULL; at && at < context->end; at++) {
        if ((depth += nesting_change(at)) == 0) {
            const Token *first = context->next;
            context->next = at + 1;
            return first;
        }
    }
    depth = 0;
    for (Token token; read_unexpanded(preprocessor, &token), token.kind != TOKEN_END;) {
        append_token(preprocessor, copy, token);
        if ((depth += nesting_change(&token)) == 0)
            return copy->tokens.items;
    }
    return NULL;
}

// Fills in as many as the macro has parameters, and returns how many there are.
static uint32_t split_arguments(Preprocessor *preprocessor, const Macro *macro, const Token *open,
                                Argument *arguments) {
    uint32_t count = 0, depth = 1;
    const Token *start = open + 1, *token = start;
    for (; depth; token++) {
        depth += nesting_change(token);
        bool is_variadic = macro->is_variadic && count + 1 == macro->parameter_count;
        if (depth && (depth > 1 || token->kind != TOKEN_COMMA || is_variadic))
            continue;
        if (count < macro->parameter_count)
            arguments[count] = (Argument){.tokens = start, .count = token - start};
        count++;
        start = token + 1;
    }
    charge_work(preprocessor, token - open + macro->parameter_count, open->position);
    return count;
}

static void replace_call(Preprocessor *preprocessor, const Macro *macro, const Token *use,
                         const Token *open, TokenBuffer *result) {
    Argument few[8];
    uint32_t wanted = macro->parameter_count;
    Argument *arguments =
        wanted <= COUNT_OF(few) ? few : ARENA_ARRAY(preprocessor->arena, Argument, wanted);
    uint32_t count = split_arguments(preprocessor, macro, open, arguments);
    bool is_empty = open[1].kind == TOKEN_RIGHT_PAREN;
    if (count == wanted || (is_empty && wanted == 0)) {
        substitute(preprocessor, macro, use, arguments, is_empty, result);
    } else if (macro->is_variadic && count + 1 == wanted) {
        arguments[count] = (Argument){.tokens = open};
        substitute(preprocessor, macro, use, arguments, true, result);
    } else {
        wanted -= macro->is_variadic;
        report_error(preprocessor->diagnostics, use->position,
                     "macro '%s' takes %s%u argument%s, but is given %u", use->name->text,
                     macro->is_variadic ? "at least " : "", wanted, wanted == 1 ? "" : "s",
                     is_empty ? 0 : count);
    }
}

static void replace(Preprocessor *preprocessor, const Macro *macro, const Token *use,
                    TokenBuffer *result) {
    if (macro->kind == MACRO_OBJECT) {
        substitute(preprocessor, macro, use, NULL, false, result);
        return;
    }
    TokenBuffer *copy = acquire_buffer(preprocessor);
    const Token *open = read_arguments(preprocessor, copy);
    if (open)
        replace_call(preprocessor, macro, use, open, result);
    else
        stop_with_error(preprocessor, use->position,
                        "unterminated argument list of macro '%s': a ')' is missing",
                        use->name->text);
    release_buffer(preprocessor, copy);
}

// False if `token` is to be handed on, perhaps changed.
static bool expand(Preprocessor *preprocessor, const Macro *macro, Token *token) {
    if (macro->kind > MACRO_FUNCTION)
        return !expand_special_macro(preprocessor, macro->kind, token);
    if (macro->kind == MACRO_FUNCTION && !parenthesis_follows(preprocessor))
        return false;
    TokenBuffer *result = acquire_buffer(preprocessor);
    replace(preprocessor, macro, token, result);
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
