// Statements, and what the parser knows about the function that they are in.
#pragma once

#include "compiler/parse/declaration.h"

typedef struct SwitchContext SwitchContext;
typedef struct LocalLabel LocalLabel;

// A ({ … }), which no jump may enter.
typedef struct StatementExpression {
    const struct StatementExpression *outer;
} StatementExpression;

// What encloses the statement being read. A construct restores it on the way out.
typedef struct {
    Symbol *live;                 // the innermost local
    const Symbol *variable_array; // the innermost local of a variably modified type
    const StatementExpression *enclosure;
    Label *break_label, *continue_label;
    SwitchContext *in_switch;
    LocalLabel *local_labels;
} Surroundings;

typedef struct {
    Stmt *statement;
    const StatementExpression *enclosure;
} PendingGoto;

struct FunctionContext {
    Symbol *symbol;
    FunctionBody *body;
    FunctionContext *outer; // of a nested function
    Surroundings here;
    bool is_reachable; // whether control can get to the statement being read

    Map labels; // by name
    VECTOR(Label *) named_labels, addressed_labels;
    VECTOR(PendingGoto) gotos;
    VECTOR(Stmt *) returns;
    // All computed gotos set this and jump to one switch.
    Symbol *goto_target;
    Label *dispatch_label;

    VECTOR(Symbol *) captured; // by nested functions
};

// statement.c

Stmt *new_stmt(Parser *parser, StmtKind kind, Position position);
void append_stmt(StmtList *list, Stmt *statement);
// Appends a statement of the compiler's own that evaluates `expr`, unless that is NULL.
void append_hidden(Parser *parser, StmtList *list, Expr *expr);
Stmt *make_block(Parser *parser, const StmtList *list, Position position, Position end);
// From an opening brace to its partner, in the current scope, after what `list` already holds.
Stmt *parse_block_body(Parser *parser, StmtList *list);
// The body of an `if`, a loop or a switch.
Stmt *parse_substatement(Parser *parser);
// From the opening brace.
Expr *parse_statement_expression(Parser *parser);

// asm.c

void parse_asm(Parser *parser, StmtList *list);

// labels.c

Label *new_label(Parser *parser);
void append_label(Parser *parser, StmtList *list, Label *label, Position position);
// To a label whose scope encloses the jump.
Stmt *make_goto(Parser *parser, Label *label, Position position);
void parse_named_label(Parser *parser, StmtList *list);
void parse_local_labels(Parser *parser);
void parse_goto(Parser *parser, StmtList *list);
// &&label
Expr *parse_label_address(Parser *parser);
// At the end of a function, whose block is then complete.
void resolve_gotos(Parser *parser);

// switch.c

Stmt *parse_switch(Parser *parser);
// `case` or `default`.
void parse_case(Parser *parser, StmtList *list);

// nested.c

// In the current block, or the one that `auto` already declared there.
Symbol *declare_nested_function(Parser *parser, const Declarator *declarator);
// How a nested function gets at a local of an enclosing one.
Expr *make_captured(Parser *parser, Symbol *symbol, Position position);
// Where a nested function is defined.
void publish_array_helpers(Parser *parser, StmtList *block);
// At the end of a function whose locals were captured.
void publish_captures(Parser *parser);
