// Statements (C17 6.8), other than labels, `goto` and `switch`.
#include "compiler/parse/statement.h"

// A statement expression weighs as so many levels of expression, for the stack that a walk needs.
enum { BLOCK_DEPTH = 4 };

static void parse_statement(Parser *parser, StmtList *list);

Stmt *new_stmt(Parser *parser, StmtKind kind, Position position) {
    Stmt *statement = ARENA_NEW(parser->arena, Stmt);
    statement->kind = kind;
    statement->position = position;
    return statement;
}

void append_stmt(StmtList *list, Stmt *statement) {
    *(list->last ? &list->last->next : &list->first) = statement;
    list->last = statement;
}

void append_hidden(Parser *parser, StmtList *list, Expr *expr) {
    if (!expr)
        return;
    Stmt *statement = new_stmt(parser, STMT_EXPRESSION, expr->position);
    statement->expression = expr;
    statement->is_hidden = true;
    append_stmt(list, statement);
}

Stmt *make_block(Parser *parser, const StmtList *list, Position position, Position end) {
    Stmt *block = new_stmt(parser, STMT_BLOCK, position);
    block->first = list->first;
    block->end = end;
    return block;
}

static bool at_label(const Parser *parser) {
    Keyword keyword = keyword_of(parser->token);
    return keyword == KEYWORD_CASE || keyword == KEYWORD_DEFAULT ||
           (is_name(parser->token) && peek(parser)->kind == TOKEN_COLON &&
            parser->token[2].kind != TOKEN_COLON);
}

static void parse_label(Parser *parser, StmtList *list) {
    if (is_name(parser->token))
        parse_named_label(parser, list);
    else
        parse_case(parser, list);
}

// Attributes before a statement, such as `fallthrough`, mean nothing here.
static void skip_statement_attributes(Parser *parser) {
    const Token *start = parser->token;
    skip_attributes(parser);
    if (parser->token != start && starts_declaration(parser))
        parser->token = start;
}

static void parse_block_item(Parser *parser, void *list) {
    skip_statement_attributes(parser);
    if (at_label(parser))
        parse_label(parser, list);
    else if (starts_declaration(parser))
        parse_declaration(parser, list);
    else if (keyword_of(parser->token) == KEYWORD_LABEL)
        parse_local_labels(parser);
    else
        parse_statement(parser, list);
}

// block: { { label | declaration | statement } }
Stmt *parse_block_body(Parser *parser, StmtList *list) {
    Surroundings outside = parser->function->here;
    Position start = parser->token->position;
    if (!consume(parser, TOKEN_LEFT_BRACE))
        error_at(parser, start, "expected '{' to start the function's body");
    parse_items(parser, parse_block_item, list);
    if (at(parser, TOKEN_END)) {
        error_at(parser, parser->token[-1].position, "expected '}' at the end of the file");
        note_at(parser, start, "this '{' is never closed");
        longjmp(*parser->abandon, 1);
    }
    parser->function->here = outside;
    return make_block(parser, list, start, advance(parser)->position);
}

static Stmt *parse_block(Parser *parser, StmtList *list) {
    enter_nesting(parser);
    push_scope(parser);
    Stmt *block = parse_block_body(parser, list);
    pop_scope(parser);
    leave_nesting(parser);
    return block;
}

Stmt *parse_substatement(Parser *parser) {
    StmtList list = {0};
    if (at(parser, TOKEN_LEFT_BRACE))
        return parse_block(parser, &list);
    Position start = parser->token->position;
    enter_nesting(parser);
    push_scope(parser);
    for (skip_statement_attributes(parser); at_label(parser); skip_statement_attributes(parser))
        parse_label(parser, &list);
    if (starts_declaration(parser))
        syntax_error(parser, parser->token->position, "a declaration here needs braces around it");
    parse_statement(parser, &list);
    pop_scope(parser);
    leave_nesting(parser);
    if (list.first && list.first == list.last && list.first->kind != STMT_LABEL)
        return list.first;
    return make_block(parser, &list, start, parser->token[-1].position);
}

Expr *parse_statement_expression(Parser *parser) {
    Position position = parser->token->position;
    if (!parser->function || parser->prototype)
        syntax_error(parser, position, "a statement expression is allowed only inside a function");
    FunctionContext *function = parser->function;
    StatementExpression *enclosure = ARENA_NEW(parser->arena, StatementExpression);
    enclosure->outer = function->here.enclosure;
    function->here.enclosure = enclosure;
    Expr *outer_setup = take_size_setup(parser);
    uint32_t outer_depth = parser->deepest_expression;
    bool was_static = parser->in_static_initializer, was_reachable = function->is_reachable;
    parser->deepest_expression = 0;
    parser->in_static_initializer = false;

    StmtList list = {0};
    Expr *expr = new_expr(parser, EXPR_BLOCK, basic_type(TYPE_VOID), position);
    expr->block = parse_block(parser, &list);
    if (list.last && list.last->kind == STMT_EXPRESSION && !list.last->is_hidden) {
        Expr *value = list.last->expression, *copy = NULL;
        // An aggregate is handed on by its address, so it has to outlast the block.
        if (type_is_aggregate(value->type))
            stabilize(parser, value, &copy);
        list.last->expression = copy ? copy : value;
        expr->type = unqualified(parser, value->type);
    }
    attach(parser, expr, &(Expr){.depth = parser->deepest_expression + BLOCK_DEPTH});

    parser->deepest_expression = max_u64(parser->deepest_expression, outer_depth);
    parser->in_static_initializer = was_static;
    parser->size_setup = outer_setup;
    function->here.enclosure = enclosure->outer;
    function->is_reachable |= was_reachable;
    return expr;
}

static Expr *parse_condition(Parser *parser) {
    Expr *condition = parse_expression(parser);
    warn_of_slips_in_condition(parser, condition);
    return check_condition(parser, condition);
}

static Expr *parse_parenthesized_condition(Parser *parser) {
    expect(parser, TOKEN_LEFT_PAREN);
    Expr *condition = parse_condition(parser);
    expect(parser, TOKEN_RIGHT_PAREN);
    return condition;
}

// A `;` that ends a header, and then a block that was meant to be the body.
static void warn_of_empty_body(Parser *parser, const Token *keyword) {
    const Token *token = parser->token;
    if (token->kind != TOKEN_SEMICOLON || token[-1].kind != TOKEN_RIGHT_PAREN ||
        token[-1].position.line != token->position.line || token->flags & TOKEN_AFTER_SPACE)
        return;
    if (token[1].kind == TOKEN_LEFT_BRACE ||
        (keyword_of(keyword) == KEYWORD_IF && token[1].position.line == token->position.line + 1 &&
         token[1].position.column > keyword->position.column))
        warning_at(parser, token->position, "this ';' is the whole body of the '%s'",
                   keyword->name->text);
}

// if ( expression ) statement { else if ( expression ) statement } [ else statement ]
static Stmt *parse_if(Parser *parser) {
    FunctionContext *function = parser->function;
    Stmt *first = NULL, **link = &first;
    bool gets_past = false, has_else;
    do {
        const Token *keyword = advance(parser);
        Stmt *statement = *link = new_stmt(parser, STMT_IF, keyword->position);
        statement->expression = parse_parenthesized_condition(parser);
        warn_of_empty_body(parser, keyword);
        bool is_reached = function->is_reachable;
        function->is_reachable &= !is_always(statement->expression, false);
        statement->body = parse_substatement(parser);
        gets_past |= function->is_reachable;
        function->is_reachable = is_reached && !is_always(statement->expression, true);
        link = &statement->otherwise;
        has_else = consume_keyword(parser, KEYWORD_ELSE);
    } while (has_else && keyword_of(parser->token) == KEYWORD_IF);
    if (has_else)
        *link = parse_substatement(parser);
    function->is_reachable |= gets_past;
    return first;
}

static void parse_loop_body(Parser *parser, Stmt *loop) {
    Surroundings *here = &parser->function->here, outside = *here;
    here->break_label = loop->break_label = new_label(parser);
    here->continue_label = loop->continue_label = new_label(parser);
    loop->body = parse_substatement(parser);
    *here = outside;
}

// while ( expression ) statement
static Stmt *parse_while(Parser *parser) {
    const Token *keyword = advance(parser);
    Stmt *loop = new_stmt(parser, STMT_LOOP, keyword->position);
    loop->expression = parse_parenthesized_condition(parser);
    warn_of_empty_body(parser, keyword);
    parse_loop_body(parser, loop);
    parser->function->is_reachable =
        loop->break_label->is_used || !is_always(loop->expression, true);
    return loop;
}

// do statement while ( expression ) ;
static Stmt *parse_do(Parser *parser) {
    FunctionContext *function = parser->function;
    Stmt *loop = new_stmt(parser, STMT_DO, advance(parser)->position);
    parse_loop_body(parser, loop);
    if (!consume_keyword(parser, KEYWORD_WHILE))
        fail_expecting(parser, "'while'");
    loop->expression = parse_parenthesized_condition(parser);
    expect(parser, TOKEN_SEMICOLON);
    function->is_reachable =
        loop->break_label->is_used || ((function->is_reachable || loop->continue_label->is_used) &&
                                       !is_always(loop->expression, true));
    return loop;
}

static bool never_returns(const Expr *expr) {
    while (expr->kind == EXPR_CONVERT || expr->kind == EXPR_SEQUENCE)
        expr = expr->kind == EXPR_CONVERT ? expr->operand : expr->items[expr->item_count - 1];
    if (expr->kind == EXPR_CALL && expr->callee->kind == EXPR_ADDRESS)
        return expr->callee->operand->kind == EXPR_VARIABLE &&
               expr->callee->operand->symbol->is_noreturn;
    return expr->kind == EXPR_TRAP || expr->kind == EXPR_LONGJMP;
}

// [ expression ] ;
static void parse_expression_statement(Parser *parser, StmtList *list) {
    if (consume(parser, TOKEN_SEMICOLON))
        return;
    const Token *start = parser->token;
    Expr *expr = parse_expression(parser);
    bool is_result = peek(parser)->kind == TOKEN_RIGHT_BRACE && parser->function->here.enclosure;
    if (at(parser, TOKEN_SEMICOLON) && !is_result &&
        !(start->flags & (TOKEN_FROM_MACRO | TOKEN_FROM_BUILT_IN_MACRO)))
        warn_if_without_effect(parser, expr);
    expect(parser, TOKEN_SEMICOLON);
    Stmt *statement = new_stmt(parser, STMT_EXPRESSION, start->position);
    statement->expression = discard(parser, expr);
    parser->function->is_reachable &= !never_returns(expr);
    append_stmt(list, statement);
}

static void parse_for_declaration(Parser *parser, StmtList *list) {
    Position position = parser->token->position;
    parse_declaration(parser, list);
    for (const Binding *binding = parser->bindings;
         binding && binding->depth == parser->scope_depth; binding = binding->previous)
        if (!binding->symbol || binding->symbol->kind != SYMBOL_LOCAL)
            error_at(parser, position,
                     "a 'for' may declare only automatic variables, and '%s' is not one",
                     binding->name->text);
}

// for ( ( declaration | [ expression ] ; ) [ expression ] ; [ expression ] ) statement
static Stmt *parse_for(Parser *parser) {
    const Token *keyword = advance(parser);
    Surroundings outside = parser->function->here;
    StmtList list = {0};
    expect(parser, TOKEN_LEFT_PAREN);
    push_scope(parser);
    if (starts_declaration(parser))
        parse_for_declaration(parser, &list);
    else
        parse_expression_statement(parser, &list);
    Stmt *loop = new_stmt(parser, STMT_LOOP, keyword->position);
    if (!at(parser, TOKEN_SEMICOLON))
        loop->expression = parse_condition(parser);
    expect(parser, TOKEN_SEMICOLON);
    if (!at(parser, TOKEN_RIGHT_PAREN))
        loop->step = discard(parser, parse_expression(parser));
    expect(parser, TOKEN_RIGHT_PAREN);
    warn_of_empty_body(parser, keyword);
    parse_loop_body(parser, loop);
    pop_scope(parser);
    parser->function->here = outside;
    parser->function->is_reachable =
        loop->break_label->is_used || !is_always(loop->expression, true);
    if (!list.first)
        return loop;
    append_stmt(&list, loop);
    return make_block(parser, &list, keyword->position, parser->token[-1].position);
}

// return [ expression ] ;
static Stmt *parse_return(Parser *parser) {
    FunctionContext *function = parser->function;
    const Type *type = function->symbol->type->target;
    Stmt *statement = new_stmt(parser, STMT_RETURN, advance(parser)->position);
    if (at(parser, TOKEN_SEMICOLON)) {
        if (type->kind > TYPE_VOID && !parser->is_c89)
            warning_at(parser, statement->position, "'return' has no value, but '%s' returns %s",
                       function->symbol->name, quote_type(parser, type));
    } else if (type->kind == TYPE_VOID) {
        Expr *value = discard(parser, parse_expression(parser));
        if (value->type->kind > TYPE_VOID)
            warning_at(parser, statement->position, "'return' has a value, but '%s' returns void",
                       function->symbol->name);
        statement->expression = convert(parser, value, type);
    } else {
        statement->expression =
            check_conversion(parser, parse_expression(parser), type, (Purpose){.kind = FOR_RETURN});
        warn_if_address_is_local(parser, statement->expression);
    }
    expect(parser, TOKEN_SEMICOLON);
    statement->live = function->here.live;
    function->is_reachable = false;
    VECTOR_PUSH(parser->arena, &function->returns, statement);
    return statement;
}

// break ; | continue ;
static void parse_loop_jump(Parser *parser, StmtList *list) {
    const Token *keyword = advance(parser);
    bool is_break = keyword_of(keyword) == KEYWORD_BREAK;
    const Surroundings *here = &parser->function->here;
    Label *label = is_break ? here->break_label : here->continue_label;
    if (label)
        append_stmt(list, make_goto(parser, label, keyword->position));
    else
        error_at(parser, keyword->position, "'%s' is not inside a loop%s", keyword->name->text,
                 is_break ? " or a switch" : "");
    expect(parser, TOKEN_SEMICOLON);
}

static void parse_statement(Parser *parser, StmtList *list) {
    switch (keyword_of(parser->token)) {
    case KEYWORD_IF:
        append_stmt(list, parse_if(parser));
        break;
    case KEYWORD_SWITCH:
        append_stmt(list, parse_switch(parser));
        break;
    case KEYWORD_WHILE:
        append_stmt(list, parse_while(parser));
        break;
    case KEYWORD_DO:
        append_stmt(list, parse_do(parser));
        break;
    case KEYWORD_FOR:
        append_stmt(list, parse_for(parser));
        break;
    case KEYWORD_RETURN:
        append_stmt(list, parse_return(parser));
        break;
    case KEYWORD_BREAK:
    case KEYWORD_CONTINUE:
        parse_loop_jump(parser, list);
        break;
    case KEYWORD_GOTO:
        parse_goto(parser, list);
        break;
    case KEYWORD_ASM:
        parse_asm(parser, list);
        break;
    case KEYWORD_ELSE:
        error_at(parser, advance(parser)->position,
                 "this 'else' has no 'if'; look for a ';' after the condition, or missing braces");
        break;
    default:
        if (at(parser, TOKEN_LEFT_BRACE))
            append_stmt(list, parse_block(parser, &(StmtList){0}));
        else
            parse_expression_statement(parser, list);
    }
}
