// The grammar of operators (C17 6.5). Chains of one precedence are read in loops, and cut into
// sequences where they get long, so that they are not nesting.
#include "compiler/parse/hints.h"
#include "compiler/parse/statement.h"

enum { CHAIN_CUT_DEPTH = 200 };

// Moves a deep part of a chain into a temporary that `earlier` sets.
static Expr *cut_chain(Parser *parser, Expr *value, ExprList *earlier) {
    if (value->depth < CHAIN_CUT_DEPTH ||
        !(type_is_scalar(value->type) || value->type->kind == TYPE_COMPLEX))
        return value;
    Expr *setup = NULL;
    value = stabilize(parser, promote(parser, value), &setup);
    VECTOR_PUSH(parser->arena, earlier, setup);
    return as_rvalue(parser, value);
}

static Expr *finish_chain(Parser *parser, ExprList *earlier, Expr *last) {
    if (!earlier->count || is_error(last))
        return last;
    VECTOR_PUSH(parser->arena, earlier, last);
    return make_sequence(parser, earlier->items, earlier->count);
}

static Expr *parse_nested_expression(Parser *parser, TokenKind closer) {
    enter_nesting(parser);
    Expr *expr = parse_expression(parser);
    leave_nesting(parser);
    expect(parser, closer);
    return expr;
}

// postfix: primary { [ expression ] | ( arguments ) | . name | -> name | ++ | -- }
static Expr *parse_postfix(Parser *parser, Expr *expr) {
    for (;;) {
        const Token *token = parser->token;
        switch (token->kind) {
        case TOKEN_LEFT_BRACKET:
            advance(parser);
            expr =
                check_subscript(parser, expr, parse_nested_expression(parser, TOKEN_RIGHT_BRACKET),
                                token->position);
            break;
        case TOKEN_LEFT_PAREN:
            expr = check_call(parser, expr, parse_arguments(parser), expr->position);
            break;
        case TOKEN_DOT:
        case TOKEN_ARROW:
            advance(parser);
            expr = check_member(parser, expr, expect_identifier(parser, "a member's name"),
                                token->kind == TOKEN_ARROW);
            break;
        case TOKEN_INCREMENT:
        case TOKEN_DECREMENT:
            expr = check_increment(parser, advance(parser), expr, true);
            break;
        default:
            return expr;
        }
    }
}

static Expr *parse_operand(Parser *parser) {
    enter_nesting(parser);
    Expr *operand = parse_unary(parser);
    leave_nesting(parser);
    return operand;
}

static bool at_parenthesized_type(Parser *parser) {
    return at(parser, TOKEN_LEFT_PAREN) && starts_type_name(parser, peek(parser));
}

static const Type *parse_parenthesized_type(Parser *parser, Expr **size_setup) {
    advance(parser);
    const Type *type = parse_type_name(parser, size_setup);
    expect(parser, TOKEN_RIGHT_PAREN);
    return type;
}

static Expr *parse_literal_after_type(Parser *parser, const Type *type, Expr *size_setup,
                                      Position position) {
    Expr *literal = parse_compound_literal(parser, type, position);
    if (size_setup && !is_error(literal)) {
        Expr *address = check_address(parser, literal, position);
        literal = make_dereference(parser, make_comma(parser, size_setup, address), position);
    }
    return parse_postfix(parser, literal);
}

// cast: ( type-name ) unary | ( type-name ) { initialisers }
static Expr *parse_cast(Parser *parser) {
    Position position = parser->token->position;
    Expr *size_setup;
    const Type *type = parse_parenthesized_type(parser, &size_setup);
    if (at(parser, TOKEN_LEFT_BRACE))
        return parse_literal_after_type(parser, type, size_setup, position);
    return make_comma(parser, size_setup,
                      check_cast(parser, parse_operand(parser), type, position));
}

static uint32_t alignment_of(const Expr *operand) {
    if (operand->kind == EXPR_VARIABLE)
        return operand->symbol->alignment;
    if (operand->kind == EXPR_MEMBER && operand->member)
        return operand->member->alignment;
    return type_alignment(operand->type);
}

// sizeof unary | sizeof ( type-name ), and likewise _Alignof
static Expr *parse_size_query(Parser *parser) {
    const Token *token = advance(parser);
    Position position = token->position;
    const Type *type = NULL;
    Expr *size_setup = NULL, *operand = NULL;
    if (at_parenthesized_type(parser))
        type = parse_parenthesized_type(parser, &size_setup);
    if (!type || at(parser, TOKEN_LEFT_BRACE)) {
        parser->unevaluated_depth++;
        operand = type ? parse_literal_after_type(parser, type, size_setup, position)
                       : parse_operand(parser);
        parser->unevaluated_depth--;
        type = operand->type;
    }
    if (type->kind == TYPE_ERROR)
        return error_expr(parser, position);
    if (!type_is_complete(type) && type->kind != TYPE_VOID)
        return invalid(parser, position, "'%s' of the incomplete type %s%s", token->name->text,
                       quote_type(parser, type), incomplete_type_hint(parser, type));
    if (operand && operand->kind == EXPR_MEMBER && bit_field_of(operand))
        return invalid(parser, position, "'%s' of a bit-field", token->name->text);
    if (keyword_of(token) == KEYWORD_ALIGNOF)
        return make_size(parser, operand ? alignment_of(operand) : type_alignment(type), position);
    if (operand && operand->kind == EXPR_VARIABLE && operand->symbol->is_array_parameter)
        warning_at(parser, position,
                   "'%s' is a parameter, so this is the size of a pointer, not "
                   "of the array",
                   operand->symbol->name);
    if (!type_is_variable_array(type))
        return make_size(parser, type_size(type), position);
    // Only here is the operand evaluated (C17 6.5.3.4).
    if (operand && operand->has_side_effects)
        size_setup = decay(parser, operand);
    return make_comma(parser, size_setup, make_size_of(parser, type, position));
}

static Expr *parse_keyword_unary(Parser *parser) {
    const Token *token = parser->token;
    switch (keyword_of(token)) {
    case KEYWORD_SIZEOF:
    case KEYWORD_ALIGNOF:
        return parse_size_query(parser);
    case KEYWORD_EXTENSION:
        advance(parser);
        return parse_operand(parser);
    case KEYWORD_REAL:
    case KEYWORD_IMAG:
        advance(parser);
        return check_complex_part(parser, parse_operand(parser), keyword_of(token) == KEYWORD_IMAG,
                                  token->position);
    default:
        return parse_postfix(parser, parse_primary(parser));
    }
}

// unary: postfix | cast | operator unary | && label
Expr *parse_unary(Parser *parser) {
    const Token *token = parser->token;
    switch (token->kind) {
    case TOKEN_LEFT_PAREN:
        return at_parenthesized_type(parser) ? parse_cast(parser)
                                             : parse_postfix(parser, parse_primary(parser));
    case TOKEN_INCREMENT:
    case TOKEN_DECREMENT:
        advance(parser);
        return check_increment(parser, token, parse_operand(parser), false);
    case TOKEN_AMPERSAND:
        advance(parser);
        return check_address(parser, parse_operand(parser), token->position);
    case TOKEN_STAR:
        advance(parser);
        return check_dereference(parser, parse_operand(parser), token->position);
    case TOKEN_PLUS:
    case TOKEN_MINUS:
    case TOKEN_TILDE:
    case TOKEN_BANG:
        advance(parser);
        return check_unary(parser, token->kind, parse_operand(parser), token->position);
    case TOKEN_AND:
        return parse_label_address(parser);
    default:
        return parse_keyword_unary(parser);
    }
}

// 0 for what is not a binary operator.
static const uint8_t precedences[TOKEN_KIND_COUNT] = {
    [TOKEN_OR] = 1,          [TOKEN_AND] = 2,           [TOKEN_BAR] = 3,
    [TOKEN_CARET] = 4,       [TOKEN_AMPERSAND] = 5,     [TOKEN_EQUAL] = 6,
    [TOKEN_NOT_EQUAL] = 6,   [TOKEN_LESS] = 7,          [TOKEN_GREATER] = 7,
    [TOKEN_LESS_EQUAL] = 7,  [TOKEN_GREATER_EQUAL] = 7, [TOKEN_SHIFT_LEFT] = 8,
    [TOKEN_SHIFT_RIGHT] = 8, [TOKEN_PLUS] = 9,          [TOKEN_MINUS] = 9,
    [TOKEN_STAR] = 10,       [TOKEN_SLASH] = 10,        [TOKEN_PERCENT] = 10};

// binary: unary { operator unary }, taking operators above the precedence `floor`
static Expr *parse_binary(Parser *parser, uint32_t floor) {
    Expr *left = parse_unary(parser);
    ExprList earlier = {0};
    for (bool is_first = true; precedences[parser->token->kind] > floor; is_first = false) {
        const Token *token = advance(parser);
        if (!is_first)
            left = cut_chain(parser, left, &earlier);
        bool is_skipped = (token->kind == TOKEN_AND || token->kind == TOKEN_OR) &&
                          is_always(left, token->kind == TOKEN_OR);
        parser->unevaluated_depth += is_skipped;
        Expr *right = parse_binary(parser, precedences[token->kind]);
        parser->unevaluated_depth -= is_skipped;
        left = check_binary(parser, token->kind, left, right, token->position);
    }
    return finish_chain(parser, &earlier, left);
}

// An operand that waits for all that is to its right.
typedef struct Pending {
    const Token *token;
    Expr *left;
    Expr *then; // of a conditional
    struct Pending *previous;
} Pending;

static Pending *add_pending(Parser *parser, Pending *previous, Expr *left) {
    Pending *pending = ARENA_NEW(parser->arena, Pending);
    *pending = (Pending){.token = advance(parser), .left = left, .previous = previous};
    return pending;
}

// conditional: binary [ ? [ expression ] : conditional ]
Expr *parse_conditional(Parser *parser) {
    Expr *expr = parse_binary(parser, 0);
    Pending *pending = NULL;
    uint32_t unevaluated_depth = parser->unevaluated_depth;
    while (at(parser, TOKEN_QUESTION)) {
        pending = add_pending(parser, pending, expr);
        if (consume(parser, TOKEN_COLON)) {
            expr = value_of(parser, expr);
            Expr *setup = NULL;
            pending->then = parser->in_static_initializer ? expr : stabilize(parser, expr, &setup);
            pending->left = make_comma(parser, setup, pending->then);
        } else {
            parser->unevaluated_depth += is_always(expr, false);
            pending->then = parse_nested_expression(parser, TOKEN_COLON);
            parser->unevaluated_depth -= is_always(expr, false);
        }
        parser->unevaluated_depth += is_always(expr, true);
        expr = parse_binary(parser, 0);
    }
    parser->unevaluated_depth = unevaluated_depth;
    for (; pending; pending = pending->previous) {
        expr = check_conditional(parser, check_condition(parser, pending->left), pending->then,
                                 expr, pending->token->position);
    }
    return expr;
}

// The operator that a compound assignment applies.
static TokenKind applied_operator(TokenKind assignment) {
    static const uint8_t operators[TOKEN_KIND_COUNT] = {
        [TOKEN_STAR_ASSIGN] = TOKEN_STAR,
        [TOKEN_SLASH_ASSIGN] = TOKEN_SLASH,
        [TOKEN_PERCENT_ASSIGN] = TOKEN_PERCENT,
        [TOKEN_PLUS_ASSIGN] = TOKEN_PLUS,
        [TOKEN_MINUS_ASSIGN] = TOKEN_MINUS,
        [TOKEN_SHIFT_LEFT_ASSIGN] = TOKEN_SHIFT_LEFT,
        [TOKEN_SHIFT_RIGHT_ASSIGN] = TOKEN_SHIFT_RIGHT,
        [TOKEN_AMPERSAND_ASSIGN] = TOKEN_AMPERSAND,
        [TOKEN_CARET_ASSIGN] = TOKEN_CARET,
        [TOKEN_BAR_ASSIGN] = TOKEN_BAR};
    return operators[assignment];
}

// assignment: conditional [ assignment-operator assignment ]
Expr *parse_assignment(Parser *parser) {
    Expr *expr = parse_conditional(parser);
    Pending *pending = NULL;
    while (at(parser, TOKEN_ASSIGN) || applied_operator(parser->token->kind)) {
        pending = add_pending(parser, pending, expr);
        expr = parse_conditional(parser);
    }
    ExprList earlier = {0};
    for (; pending; pending = pending->previous) {
        const Token *token = pending->token;
        expr = token->kind == TOKEN_ASSIGN
                   ? check_assignment(parser, pending->left, expr, token->position)
                   : check_update(parser, applied_operator(token->kind), pending->left, expr,
                                  token->position);
        if (pending->previous)
            expr = cut_chain(parser, expr, &earlier);
    }
    return finish_chain(parser, &earlier, expr);
}

// expression: assignment { , assignment }
Expr *parse_expression(Parser *parser) {
    Expr *expr = parse_assignment(parser);
    ExprList earlier = {0};
    while (consume(parser, TOKEN_COMMA)) {
        VECTOR_PUSH(parser->arena, &earlier, discard(parser, expr));
        expr = discard(parser, parse_assignment(parser));
    }
    return finish_chain(parser, &earlier, expr);
}

Expr *parse_unevaluated(Parser *parser) {
    enter_nesting(parser);
    parser->unevaluated_depth++;
    Expr *expr = parse_assignment(parser);
    parser->unevaluated_depth--;
    leave_nesting(parser);
    return expr;
}

Expr *parse_integer_constant(Parser *parser, const char *what) {
    Position position = parser->token->position;
    enter_nesting(parser);
    Expr *expr = value_of(parser, parse_conditional(parser));
    leave_nesting(parser);
    if (expr->kind == EXPR_INTEGER && type_is_integer(expr->type))
        return expr;
    if (!is_error(expr))
        error_at(parser, position, "%s must be an integer constant%s", what,
                 expr->kind == EXPR_VARIABLE && expr->symbol->value
                     ? "; a const variable is not one in C, so use #define or an enum"
                     : "");
    return NULL;
}
