// Primary expressions (C17 6.5.1): names, parentheses, _Generic, and miniC's `new`.
#include "compiler/parse/hints.h"
#include "compiler/parse/statement.h"

static Expr *parse_identifier(Parser *parser) {
    const Token *token = parser->token;
    Symbol *symbol = lookup(parser, token->name);
    if (!symbol && peek(parser)->kind == TOKEN_LEFT_PAREN) {
        Expr *builtin = parse_builtin(parser);
        if (builtin)
            return builtin;
        symbol = declare_implicitly(parser, token);
    }
    advance(parser);
    if (!symbol) {
        report_undeclared(parser, token);
        return error_expr(parser, token->position);
    }
    if (symbol->type->kind == TYPE_ERROR)
        return error_expr(parser, token->position);
    if (symbol->kind == SYMBOL_TYPEDEF)
        syntax_error(parser, token->position, "expected an expression, but '%s' is a type",
                     symbol->name);
    if (symbol->kind == SYMBOL_CONSTANT)
        return make_integer(parser, symbol->type, symbol->value->integer, token->position);
    symbol->is_mentioned = true;
    return make_variable(parser, symbol, token->position);
}

// Just past the association that starts at the next token.
static void skip_association(Parser *parser) {
    while (!at(parser, TOKEN_COMMA) && !at(parser, TOKEN_RIGHT_PAREN) && !at(parser, TOKEN_END)) {
        if (at(parser, TOKEN_LEFT_PAREN) || at(parser, TOKEN_LEFT_BRACKET) ||
            at(parser, TOKEN_LEFT_BRACE))
            skip_brackets(parser);
        else
            advance(parser);
    }
}

// Whether one of the associations after the next expression is for `type`.
static bool matches_later(Parser *parser, const Type *type) {
    const Token *resume = parser->token;
    bool matches = false;
    for (skip_association(parser); !matches && consume(parser, TOKEN_COMMA);
         skip_association(parser)) {
        Expr *size_setup;
        push_scope(parser);
        matches = keyword_of(parser->token) != KEYWORD_DEFAULT &&
                  types_compatible(type, parse_type_name(parser, &size_setup));
        pop_scope(parser);
    }
    parser->token = resume;
    return matches;
}

// _Generic ( assignment { , ( type-name | default ) : assignment } )
static Expr *parse_generic(Parser *parser) {
    Position position = advance(parser)->position;
    expect(parser, TOKEN_LEFT_PAREN);
    const Type *type = unqualified(parser, decay(parser, parse_unevaluated(parser))->type);
    Expr *chosen = NULL, *size_setup;
    bool has_default = false;
    enter_nesting(parser);
    while (consume(parser, TOKEN_COMMA)) {
        Position association = parser->token->position;
        bool is_default = consume_keyword(parser, KEYWORD_DEFAULT);
        bool matches = !is_default && types_compatible(type, parse_type_name(parser, &size_setup));
        expect(parser, TOKEN_COLON);
        if (type->kind != TYPE_ERROR && (is_default ? has_default : matches && chosen))
            error_at(parser, association, "'_Generic' has two associations for one type");
        has_default |= is_default;
        if (matches || (is_default && !chosen && !matches_later(parser, type)))
            chosen = parse_assignment(parser);
        else
            parse_unevaluated(parser);
    }
    leave_nesting(parser);
    expect(parser, TOKEN_RIGHT_PAREN);
    if (type->kind == TYPE_ERROR)
        return error_expr(parser, position);
    return chosen ? chosen
                  : invalid(parser, position, "'_Generic' has no association for %s",
                            quote_type(parser, type));
}

// new specifiers { * } [ [ expression ] ]
static Expr *parse_new(Parser *parser) {
    Position position = advance(parser)->position;
    if (!starts_type_name(parser, parser->token))
        fail_expecting(parser, "a type after 'new'");
    enter_nesting(parser);
    Specifiers specifiers;
    parse_specifiers(parser, &specifiers);
    const Type *type = specifiers.type ? specifiers.type : basic_type(TYPE_ERROR);
    while (consume(parser, TOKEN_STAR))
        type = pointer_to(parser, type);
    Expr *count = make_size(parser, 1, position);
    if (consume(parser, TOKEN_LEFT_BRACKET)) {
        count = value_of(parser, parse_expression(parser));
        expect(parser, TOKEN_RIGHT_BRACKET);
    }
    leave_nesting(parser);
    if (is_error(count))
        return count;
    if (!type_is_integer(count->type))
        return invalid(parser, count->position, "the number of elements must be an integer");
    if (!type_is_complete(type))
        return invalid(parser, position, "'new' of the incomplete type %s",
                       quote_type(parser, type));
    Expr *arguments[] = {convert(parser, count, basic_type(TYPE_ULONG)),
                         make_size_of(parser, type, position)};
    return call_runtime(parser, "calloc", pointer_to(parser, type), arguments, COUNT_OF(arguments),
                        position);
}

static Expr *parse_function_name(Parser *parser) {
    Position position = advance(parser)->position;
    Expr *name =
        make_string(parser, parser->function ? parser->function->symbol->name : "", position);
    name->type = qualified(parser, name->type, QUALIFIER_CONST);
    return name;
}

static Expr *parse_word(Parser *parser) {
    Position position = parser->token->position;
    Keyword keyword = keyword_of(parser->token);
    switch (keyword) {
    case KEYWORD_NONE:
        return parse_identifier(parser);
    case KEYWORD_GENERIC:
        return parse_generic(parser);
    case KEYWORD_NEW:
        return parse_new(parser);
    case KEYWORD_FUNCTION_NAME:
        return parse_function_name(parser);
    case KEYWORD_TRUE:
    case KEYWORD_FALSE:
        advance(parser);
        return make_integer(parser, basic_type(TYPE_BOOL), keyword == KEYWORD_TRUE, position);
    case KEYWORD_NULLPTR:
        advance(parser);
        return make_integer(parser, pointer_to(parser, basic_type(TYPE_VOID)), 0, position);
    default:
        fail_expecting(parser, "an expression");
    }
}

// ( expression ) | ( { statements } )
static Expr *parse_parenthesized(Parser *parser) {
    enter_nesting(parser);
    advance(parser);
    Expr *expr = at(parser, TOKEN_LEFT_BRACE) ? parse_statement_expression(parser)
                                              : parse_expression(parser);
    leave_nesting(parser);
    expect(parser, TOKEN_RIGHT_PAREN);
    expr->is_parenthesized = true;
    return expr;
}

Expr *parse_primary(Parser *parser) {
    switch (parser->token->kind) {
    case TOKEN_IDENTIFIER:
        return parse_word(parser);
    case TOKEN_NUMBER:
        return parse_number(parser);
    case TOKEN_CHARACTER:
        return parse_character(parser);
    case TOKEN_STRING:
        return parse_string(parser);
    case TOKEN_LEFT_PAREN:
        return parse_parenthesized(parser);
    default:
        fail_expecting(parser, "an expression");
    }
}
