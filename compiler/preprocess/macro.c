// Macro definitions: reading them, comparing them, and which of the prelude's a unit can see.
#include "compiler/preprocess/internal.h"

static const Macro *first_in(const Macro *macro, const HeaderSet *headers) {
    while (macro && !header_set_has(headers, macro->position.file))
        macro = macro->alternative;
    return macro;
}

const Macro *visible_macro(const Preprocessor *preprocessor, const Name *name) {
    const Macro *macro = name->macro;
    return macro && macro->is_shared ? first_in(macro, &preprocessor->included) : macro;
}

void set_macro(Preprocessor *preprocessor, Name *name, Macro *macro) {
    name->macro = macro;
    if (name->shared && name->shared->macro && !name->hides_shared_macro) {
        name->hides_shared_macro = true;
        VECTOR_PUSH(preprocessor->arena, &preprocessor->hiding_names, name);
    }
}

void reveal_shared_macros(Preprocessor *preprocessor, const HeaderSet *added) {
    for (uint32_t i = 0; i < preprocessor->hiding_names.count; i++) {
        Name *name = preprocessor->hiding_names.items[i];
        if (first_in(name->shared->macro, added))
            name->macro = name->shared->macro;
    }
}

void define_special_macros(Preprocessor *preprocessor) {
    static const struct {
        MacroKind kind;
        const char *spelling;
    } specials[] = {
#define X(name, spelling) {MACRO_##name, spelling},
        SPECIAL_MACROS(X)
#undef X
    };
    for (size_t i = 0; i < COUNT_OF(specials); i++) {
        Macro *macro = ARENA_NEW(preprocessor->arena, Macro);
        macro->kind = specials[i].kind;
        macro->position.file = preprocessor->sources->headers->predefined_file;
        const char *spelling = specials[i].spelling;
        name_intern(preprocessor->names, spelling, strlen(spelling))->macro = macro;
    }
}

Name *macro_name_in(Preprocessor *preprocessor, Line line) {
    if (!line.count)
        report_error(preprocessor->diagnostics, line.position, "a macro name is missing here");
    else if (line.tokens->kind != TOKEN_IDENTIFIER)
        report_error(preprocessor->diagnostics, line.tokens->position,
                     "macro names must be identifiers");
    else
        return line.tokens->name;
    return NULL;
}

// The first few are searched in order, and the rest by name.
typedef struct {
    Name *few[8];
    Map rest;
    uint32_t count;
} Parameters;

static uint32_t find_parameter(const Parameters *parameters, const Name *name) {
    for (uint32_t i = 0; i < parameters->count && i < COUNT_OF(parameters->few); i++)
        if (parameters->few[i] == name)
            return i;
    const uint32_t *index = map_get(&parameters->rest, name->text, name->size);
    return index ? *index : NO_INDEX;
}

static void add_parameter(Arena *arena, Parameters *parameters, Name *name) {
    if (parameters->count < COUNT_OF(parameters->few))
        parameters->few[parameters->count] = name;
    else
        map_put(arena, &parameters->rest, name->text, name->size,
                arena_copy(arena, &parameters->count, sizeof parameters->count));
    parameters->count++;
}

static const Token *reject(Preprocessor *preprocessor, const Token *token, const char *message) {
    report_error(preprocessor->diagnostics, token->position, "%s", message);
    return NULL;
}

// Returns the token after the closing parenthesis, or NULL after an error.
static const Token *read_parameters(Preprocessor *preprocessor, const Token *token, Macro *macro,
                                    Parameters *parameters) {
    if (token->kind == TOKEN_RIGHT_PAREN)
        return token + 1;
    for (;; token++) {
        Name *name = NULL;
        if (token->kind == TOKEN_IDENTIFIER) {
            if (find_parameter(parameters, token->name) != NO_INDEX)
                return reject(preprocessor, token, "duplicate macro parameter");
            name = token++->name;
        }
        if (token->kind == TOKEN_ELLIPSIS) {
            macro->is_variadic = true;
            name = name ? name : name_intern(preprocessor->names, "__VA_ARGS__", 11);
            token++;
        }
        if (!name)
            return reject(preprocessor, token, "expected a macro parameter's name");
        add_parameter(preprocessor->arena, parameters, name);
        if (token->kind == TOKEN_RIGHT_PAREN)
            return token + 1;
        if (token->kind != TOKEN_COMMA || macro->is_variadic)
            return reject(preprocessor, token, "expected ')' after the macro's parameters");
    }
}

static bool closes_parenthesis(const Token *open, const Token *end) {
    if (open == end || open->kind != TOKEN_LEFT_PAREN)
        return false;
    uint32_t depth = 0;
    for (const Token *token = open; token < end && !token_is_word(token, "__VA_OPT__"); token++) {
        depth += token->kind == TOKEN_LEFT_PAREN;
        if (token->kind == TOKEN_RIGHT_PAREN && --depth == 0)
            return true;
    }
    return false;
}

// What is wrong with the operator at `token`, if it is one; else NULL.
static const char *check_operator(Macro *macro, const Token *token) {
    const Token *end = macro->body + macro->body_count;
    if (token->kind == TOKEN_HASH_HASH) {
        macro->has_operators = true;
        if (token == macro->body || token + 1 == end)
            return "'##' cannot be at either end of a macro";
    } else if (token->kind == TOKEN_HASH && macro->kind == MACRO_FUNCTION) {
        macro->has_operators = true;
        if (token + 1 == end || (token[1].kind != TOKEN_PARAMETER &&
                                 !(macro->is_variadic && token_is_word(token + 1, "__VA_OPT__"))))
            return "'#' is not followed by a macro parameter";
    } else if (macro->is_variadic && token_is_word(token, "__VA_OPT__")) {
        macro->has_operators = true;
        if (!closes_parenthesis(token + 1, end))
            return "__VA_OPT__ takes tokens in parentheses, and does not nest";
    }
    return NULL;
}

static bool read_body(Preprocessor *preprocessor, Macro *macro, const Parameters *parameters,
                      const Token *tokens, uint32_t count) {
    Token *body = ARENA_ARRAY(preprocessor->arena, Token, count);
    macro->body = body;
    macro->body_count = count;
    for (uint32_t i = 0; i < count; i++) {
        body[i] = tokens[i];
        uint32_t index =
            body[i].kind == TOKEN_IDENTIFIER ? find_parameter(parameters, body[i].name) : NO_INDEX;
        if (index != NO_INDEX) {
            body[i].kind = TOKEN_PARAMETER;
            body[i].size = index;
        }
    }
    if (count)
        body->flags = 0;
    for (uint32_t i = 0; i < count; i++) {
        const char *problem = check_operator(macro, &body[i]);
        if (problem)
            return reject(preprocessor, &body[i], problem) != NULL;
    }
    return true;
}

// C17 6.10.3p2.
static bool macros_are_equal(const Macro *a, const Macro *b) {
    if (a->kind != b->kind || a->is_variadic != b->is_variadic ||
        a->parameter_count != b->parameter_count || a->body_count != b->body_count)
        return false;
    for (const Token *x = a->body, *y = b->body; x < a->body + a->body_count; x++, y++) {
        if (x->kind != y->kind || x->size != y->size || x->flags != y->flags)
            return false;
        if (x->kind != TOKEN_PARAMETER && memcmp(token_text(x), token_text(y), x->size) != 0)
            return false;
    }
    return true;
}

static void install(Preprocessor *preprocessor, Name *name, Macro *macro) {
    if (preprocessor->growing_headers) {
        macro->is_shared = true;
        macro->alternative = name->macro;
        name->macro = macro;
        return;
    }
    // Our headers hold more than glibc's show by default, so hiding theirs earns no warning.
    const Macro *old = visible_macro(preprocessor, name);
    if (old && !position_is_built_in(old->position) && !position_is_built_in(macro->position) &&
        !macros_are_equal(old, macro)) {
        report_warning(preprocessor->diagnostics, macro->position, "'%s' redefined", name->text);
        report_note(preprocessor->diagnostics, old->position, "the previous definition is here");
    }
    set_macro(preprocessor, name, macro);
}

void define_macro(Preprocessor *preprocessor, Line line) {
    Name *name = macro_name_in(preprocessor, line);
    if (!name)
        return;
    if (token_is_word(line.tokens, "defined")) {
        reject(preprocessor, line.tokens, "'defined' cannot be a macro's name");
        return;
    }
    Macro *macro = ARENA_NEW(preprocessor->arena, Macro);
    macro->position = line.tokens->position;
    Parameters parameters = {0};
    const Token *body = line.tokens + 1;
    if (body->kind == TOKEN_LEFT_PAREN && !(body->flags & TOKEN_AFTER_SPACE)) {
        macro->kind = MACRO_FUNCTION;
        body = read_parameters(preprocessor, body + 1, macro, &parameters);
        macro->parameter_count = parameters.count;
    }
    if (body && read_body(preprocessor, macro, &parameters, body, line.tokens + line.count - body))
        install(preprocessor, name, macro);
}
