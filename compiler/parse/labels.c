// Labels and `goto`, with GNU C's local labels and labels as values.
// The value of a label is its number among those whose value is taken, from 1.
#include "compiler/parse/statement.h"

// Declared by __label__, for the rest of a block.
struct LocalLabel {
    const Name *name;
    Label *label;
    LocalLabel *previous;
};

Label *new_label(Parser *parser) {
    FunctionContext *function = parser->function;
    Label *label = ARENA_NEW(parser->arena, Label);
    label->index = function->body->label_count++;
    label->live = function->here.live;
    label->owner = function;
    return label;
}

void append_label(Parser *parser, StmtList *list, Label *label, Position position) {
    FunctionContext *function = parser->function;
    label->is_defined = true;
    label->position = position;
    label->live = function->here.live;
    label->variable_array = function->here.variable_array;
    label->enclosure = function->here.enclosure;
    function->is_reachable = true;
    Stmt *statement = new_stmt(parser, STMT_LABEL, position);
    statement->label = label;
    append_stmt(list, statement);
}

Stmt *make_goto(Parser *parser, Label *label, Position position) {
    Stmt *statement = new_stmt(parser, STMT_GOTO, position);
    statement->label = label;
    statement->live = parser->function->here.live;
    statement->kept = label->live;
    label->is_used = true;
    parser->function->is_reachable = false;
    return statement;
}

static Label *new_named_label(Parser *parser, const Token *name) {
    Label *label = new_label(parser);
    label->name = name->name->text;
    label->position = name->position;
    VECTOR_PUSH(parser->arena, &parser->function->named_labels, label);
    return label;
}

static Label *find_label(Parser *parser, const Token *name) {
    FunctionContext *function = parser->function;
    for (const LocalLabel *local = function->here.local_labels; local; local = local->previous) {
        if (local->name != name->name)
            continue;
        if (local->label->owner != function)
            syntax_error(parser, name->position,
                         "jumping out of a nested function is not supported");
        return local->label;
    }
    Label *label = map_get(&function->labels, name->name->text, name->name->size);
    if (!label) {
        label = new_named_label(parser, name);
        map_put(parser->arena, &function->labels, label->name, name->name->size, label);
    }
    return label;
}

// name :
void parse_named_label(Parser *parser, StmtList *list) {
    const Token *name = advance(parser);
    advance(parser);
    Label *label = find_label(parser, name);
    if (label->is_defined) {
        error_at(parser, name->position, "duplicate label '%s'", label->name);
        note_at(parser, label->position, "'%s' was first defined here", label->name);
    }
    append_label(parser, list, label, name->position);
}

// __label__ name { , name } ;
void parse_local_labels(Parser *parser) {
    Surroundings *here = &parser->function->here;
    advance(parser);
    do {
        const Token *name = expect_identifier(parser, "a label");
        LocalLabel *local = ARENA_NEW(parser->arena, LocalLabel);
        *local = (LocalLabel){name->name, new_named_label(parser, name), here->local_labels};
        here->local_labels = local;
    } while (consume(parser, TOKEN_COMMA));
    expect(parser, TOKEN_SEMICOLON);
}

Expr *parse_label_address(Parser *parser) {
    if (!parser->function || !is_name(peek(parser)))
        fail_expecting(parser, "an expression");
    Position position = advance(parser)->position;
    Label *label = find_label(parser, advance(parser));
    if (!label->address) {
        VECTOR_PUSH(parser->arena, &parser->function->addressed_labels, label);
        label->address = parser->function->addressed_labels.count;
        label->is_used = true;
    }
    return make_integer(parser, pointer_to(parser, basic_type(TYPE_VOID)), label->address,
                        position);
}

// As in gcc, a computed goto leaves no scope: it runs no cleanup and frees no array.
static void parse_computed_goto(Parser *parser, StmtList *list, Position position) {
    FunctionContext *function = parser->function;
    Expr *target = value_of(parser, parse_expression(parser));
    if (target->type->kind != TYPE_POINTER && !is_error(target))
        target = invalid(parser, target->position, "a computed goto needs a pointer");
    if (!function->dispatch_label) {
        function->dispatch_label = new_label(parser);
        function->goto_target = new_local(parser, NULL, basic_type(TYPE_LONG), position);
    }
    append_hidden(parser, list,
                  make_assignment(parser, make_variable(parser, function->goto_target, position),
                                  convert(parser, target, basic_type(TYPE_LONG)), position));
    Stmt *jump = make_goto(parser, function->dispatch_label, position);
    jump->kept = jump->live;
    append_stmt(list, jump);
}

// goto ( name | * expression ) ;
void parse_goto(Parser *parser, StmtList *list) {
    FunctionContext *function = parser->function;
    Position position = advance(parser)->position;
    if (consume(parser, TOKEN_STAR)) {
        parse_computed_goto(parser, list, position);
    } else {
        append_stmt(
            list,
            make_goto(parser, find_label(parser, expect_identifier(parser, "a label")), position));
        VECTOR_PUSH(parser->arena, &function->gotos,
                    (PendingGoto){list->last, function->here.enclosure});
    }
    expect(parser, TOKEN_SEMICOLON);
}

static uint32_t depth_of(const Symbol *live) {
    return live ? live->scope_depth : 0;
}

static Symbol *outward_to(Symbol *live, uint32_t depth) {
    while (depth_of(live) > depth)
        live = depth_of(live->far_outer) >= depth ? live->far_outer : live->outer;
    return live;
}

static Symbol *innermost_shared(Symbol *a, Symbol *b) {
    a = outward_to(a, depth_of(b));
    b = outward_to(b, depth_of(a));
    while (a && b && a != b) {
        bool stays_apart = a->far_outer != b->far_outer;
        a = stays_apart ? a->far_outer : a->outer;
        b = stays_apart ? b->far_outer : b->outer;
    }
    return a;
}

static void resolve_goto(Parser *parser, const PendingGoto *pending) {
    Stmt *jump = pending->statement;
    const Label *label = jump->label;
    jump->kept = innermost_shared(jump->live, label->live);
    if (depth_of(label->variable_array) > depth_of(jump->kept))
        error_at(parser, jump->position,
                 "this jumps into the scope of '%s', whose length is variable",
                 label->variable_array->name);
    const StatementExpression *enclosure = pending->enclosure;
    while (enclosure && enclosure != label->enclosure)
        enclosure = enclosure->outer;
    if (enclosure != label->enclosure)
        error_at(parser, jump->position, "this jumps into a statement expression");
}

// goto end; dispatch: switch (target) { a case for each label; default: trap } end:
static void add_dispatch(Parser *parser) {
    FunctionContext *function = parser->function;
    Stmt *body = function->body->block;
    Position position = function->goto_target->position;
    StmtList list = {0}, fallback = {0};
    Label *end = new_label(parser);
    Stmt *dispatch = new_stmt(parser, STMT_SWITCH, position);
    Case *cases = ARENA_ARRAY(parser->arena, Case, function->addressed_labels.count);
    for (uint32_t i = 0; i < function->addressed_labels.count; i++)
        if (!function->addressed_labels.items[i]->enclosure)
            cases[dispatch->case_count++] =
                (Case){i + 1, i + 1, function->addressed_labels.items[i]};
    dispatch->cases = cases;
    dispatch->is_hidden = true;
    dispatch->expression = make_variable(parser, function->goto_target, position);
    dispatch->break_label = new_label(parser);
    dispatch->default_label = new_label(parser);
    dispatch->default_label->is_used = true;
    append_label(parser, &fallback, dispatch->default_label, position);
    append_hidden(parser, &fallback, new_expr(parser, EXPR_TRAP, basic_type(TYPE_VOID), position));
    dispatch->body = make_block(parser, &fallback, position, position);

    append_stmt(&list, body);
    append_stmt(&list, make_goto(parser, end, body->end));
    list.last->is_hidden = true;
    append_label(parser, &list, function->dispatch_label, position);
    append_stmt(&list, dispatch);
    append_label(parser, &list, end, body->end);
    function->body->block = make_block(parser, &list, body->position, body->end);
}

void resolve_gotos(Parser *parser) {
    FunctionContext *function = parser->function;
    function->here = (Surroundings){0};
    for (uint32_t i = 0; i < function->named_labels.count; i++) {
        const Label *label = function->named_labels.items[i];
        if (label->is_used && !label->is_defined)
            error_at(parser, label->position, "there is no label '%s' in this function",
                     label->name);
    }
    for (uint32_t i = 0; i < function->gotos.count; i++)
        resolve_goto(parser, &function->gotos.items[i]);
    if (function->dispatch_label)
        add_dispatch(parser);
}
