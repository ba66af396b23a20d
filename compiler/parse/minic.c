// Where miniC is read otherwise than C: its signs, and its order, which is struct names, then
// declarations, then function bodies.
#include "compiler/parse/minic.h"

struct PostponedFunction {
    Specifiers specifiers;
    Declarator declarator;
    const Token *body;
};

static bool is_atom(const Token *token) {
    return is_name(token) || token->kind == TOKEN_NUMBER || token->kind == TOKEN_CHARACTER;
}

// `token` is neither the first nor the last.
static bool is_two_signs(const Token *token) {
    const Token *next = token + 1;
    if (is_name(next))
        return is_atom(token - 1) || token[-1].kind == TOKEN_RIGHT_BRACKET ||
               token[-1].kind == TOKEN_DECREMENT;
    return is_atom(next) || next->kind == TOKEN_LEFT_PAREN || next->kind == TOKEN_DECREMENT;
}

const TokenList *split_minic_signs(Arena *arena, const TokenList *tokens) {
    VECTOR(Token) split = {0};
    for (uint32_t i = 0; i < tokens->count; i++) {
        Token token = tokens->tokens[i];
        if (i && token.kind == TOKEN_DECREMENT && is_two_signs(&tokens->tokens[i])) {
            token.kind = TOKEN_MINUS;
            token.size = 1;
            VECTOR_PUSH(arena, &split, token);
        }
        VECTOR_PUSH(arena, &split, token);
    }
    TokenList *result = ARENA_NEW(arena, TokenList);
    *result = *tokens;
    result->tokens = split.items;
    result->count = split.count;
    return result;
}

void declare_minic_structs(Parser *parser) {
    uint32_t depth = 0;
    for (const Token *token = parser->token; token->kind != TOKEN_END; token++) {
        depth += (token->kind == TOKEN_LEFT_BRACE) - (token->kind == TOKEN_RIGHT_BRACE);
        if (!depth && keyword_of(token) == KEYWORD_STRUCT && is_name(token + 1) &&
            token[2].kind == TOKEN_LEFT_BRACE && !token[1].name->tag)
            declare_tag(parser, TYPE_STRUCT, token + 1, token->position);
    }
}

void postpone_minic_function(Parser *parser, const Specifiers *specifiers,
                             const Declarator *declarator) {
    declare_linked(parser, specifiers, declarator, false);
    PostponedFunction *function = ARENA_NEW(parser->arena, PostponedFunction);
    *function = (PostponedFunction){*specifiers, *declarator, parser->token};
    VECTOR_PUSH(parser->arena, &parser->postponed_functions, function);
    // Only braces count, so that a slip within the body is reported where it is.
    uint32_t depth = 0;
    do {
        TokenKind kind = advance(parser)->kind;
        depth += (kind == TOKEN_LEFT_BRACE) - (kind == TOKEN_RIGHT_BRACE);
    } while (depth && !at(parser, TOKEN_END));
}

void parse_minic_functions(Parser *parser) {
    for (uint32_t i = 0; i < parser->postponed_functions.count; i++) {
        PostponedFunction *function = parser->postponed_functions.items[i];
        parser->token = function->body;
        parse_function_definition(parser, &function->specifiers, &function->declarator, NULL);
    }
}
