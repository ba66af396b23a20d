// GNU C's nested functions, rewritten as ordinary ones.
//
// Each captured local has a static variable, which holds its address for as long as the call that
// owns it is the newest of that function. The owner sets it on entry and puts the old value back on
// the way out. The hidden sizes and pointers of variable-length arrays never change once set, so
// for them it holds the value.
#include "compiler/parse/statement.h"

Symbol *declare_nested_function(Parser *parser, const Declarator *declarator) {
    Symbol *symbol = lookup_in_this_scope(parser, declarator->name);
    if (symbol && symbol->kind == SYMBOL_FUNCTION && !symbol->linkage && !symbol->is_defined &&
        types_compatible(symbol->type, declarator->type)) {
        symbol->type = composite_type(parser, symbol->type, declarator->type);
    } else {
        check_redeclaration(parser, declarator->name, declarator->position);
        symbol =
            new_unit_symbol(parser, declarator->name->text, declarator->type, declarator->position);
        bind_symbol(parser, declarator->name, symbol);
    }
    apply_attributes(symbol, &declarator->attributes);
    return symbol;
}

Expr *make_captured(Parser *parser, Symbol *symbol, Position position) {
    if (!symbol->capture) {
        const Type *type =
            symbol->is_array_helper ? symbol->type : pointer_to(parser, symbol->type);
        symbol->capture = new_unit_symbol(parser, NULL, type, symbol->position);
        symbol->is_captured = symbol->is_address_taken = !symbol->is_array_helper;
        VECTOR_PUSH(parser->arena, &symbol->owner->captured, symbol);
    }
    Expr *capture = make_variable(parser, symbol->capture, position);
    return symbol->is_array_helper ? capture : make_dereference(parser, capture, position);
}

static void append_assignment(Parser *parser, StmtList *list, Symbol *target, Expr *value) {
    Position position = value->position;
    append_hidden(
        parser, list,
        make_assignment(parser, make_variable(parser, target, position), value, position));
}

void publish_array_helpers(Parser *parser, StmtList *block) {
    const FunctionContext *function = parser->function;
    for (uint32_t i = 0; i < function->captured.count; i++) {
        Symbol *symbol = function->captured.items[i];
        if (symbol->is_array_helper)
            append_assignment(parser, block, symbol->capture,
                              make_variable(parser, symbol, symbol->position));
    }
}

// Turns each `return` into a jump to `exit`, with its value in `result`, which is NULL for void.
static void redirect_returns(Parser *parser, Label *exit, Symbol *result) {
    const FunctionContext *function = parser->function;
    for (uint32_t i = 0; i < function->returns.count; i++) {
        Stmt *statement = function->returns.items[i];
        StmtList steps = {0};
        if (result && statement->expression)
            append_assignment(parser, &steps, result, statement->expression);
        else
            append_hidden(parser, &steps, statement->expression);
        Stmt *jump = make_goto(parser, exit, statement->position);
        jump->live = statement->live;
        append_stmt(&steps, jump);
        jump->is_hidden = true;
        steps.first->is_hidden = false;
        steps.first->position = statement->position;
        Stmt *next = statement->next;
        *statement = *make_block(parser, &steps, statement->position, statement->position);
        statement->next = next;
    }
}

static void append_restoration(Parser *parser, StmtList *list, Symbol *const *saved) {
    const FunctionContext *function = parser->function;
    for (uint32_t i = 0; i < function->captured.count; i++)
        append_assignment(parser, list, function->captured.items[i]->capture,
                          make_variable(parser, saved[i], function->body->block->end));
}

// { save and set; body; restore; goto end; exit: restore; return result; end: }
void publish_captures(Parser *parser) {
    FunctionContext *function = parser->function;
    Stmt *body = function->body->block;
    Position start = body->position, end = body->end;
    StmtList list = {0};
    Symbol **saved = ARENA_ARRAY(parser->arena, Symbol *, function->captured.count);
    for (uint32_t i = 0; i < function->captured.count; i++) {
        Symbol *symbol = function->captured.items[i], *capture = symbol->capture;
        saved[i] = new_local(parser, NULL, capture->type, start);
        append_assignment(parser, &list, saved[i], make_variable(parser, capture, start));
        if (!symbol->is_array_helper)
            append_assignment(
                parser, &list, capture,
                make_address(parser, make_variable(parser, symbol, start), capture->type, start));
    }
    const Type *type = function->symbol->type->target;
    Symbol *result = type->kind == TYPE_VOID ? NULL : new_local(parser, NULL, type, end);
    Label *exit = new_label(parser), *past_exit = new_label(parser);
    redirect_returns(parser, exit, result);

    append_stmt(&list, body);
    append_restoration(parser, &list, saved);
    append_stmt(&list, make_goto(parser, past_exit, end));
    list.last->is_hidden = true;
    append_label(parser, &list, exit, end);
    append_restoration(parser, &list, saved);
    append_stmt(&list, new_stmt(parser, STMT_RETURN, end));
    list.last->is_hidden = true;
    list.last->expression = result ? make_variable(parser, result, end) : NULL;
    append_label(parser, &list, past_exit, end);
    function->body->block = make_block(parser, &list, start, end);
}
