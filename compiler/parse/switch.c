// `switch` and its labels (C17 6.8.4.2), with GNU C's case ranges.
#include "compiler/parse/statement.h"

#include <stdlib.h>

typedef struct {
    int128_t low, high;
    Label *label;
} WrittenCase;

struct SwitchContext {
    const Type *type; // promoted
    Surroundings outside;
    VECTOR(WrittenCase) cases;
    Label *default_label;
};

// False after an error.
static bool parse_case_value(Parser *parser, const SwitchContext *context, int128_t *value) {
    // When it optimises, gcc takes a const variable here as it does in a static initialiser.
    parser->in_static_initializer = true;
    const Expr *constant = parse_integer_constant(parser, "a case");
    parser->in_static_initializer = false;
    if (constant && context && type_is_integer(context->type))
        *value = (int128_t)wrap_integer(context->type, constant->integer);
    return constant && context && type_is_integer(context->type);
}

// case constant [ ... constant ] : | default :
void parse_case(Parser *parser, StmtList *list) {
    const Surroundings *here = &parser->function->here;
    SwitchContext *context = here->in_switch;
    const Token *keyword = advance(parser);
    Position position = keyword->position;
    WrittenCase written = {.label = new_label(parser)};
    written.label->is_used = true;
    append_label(parser, list, written.label, position);
    if (!context)
        error_at(parser, position, "'%s' is not inside a switch", keyword->name->text);
    else if (here->variable_array != context->outside.variable_array)
        error_at(parser, position,
                 "the switch jumps into the scope of '%s', whose length is variable",
                 here->variable_array->name);
    else if (here->enclosure != context->outside.enclosure)
        error_at(parser, position, "the switch jumps into a statement expression");

    if (keyword_of(keyword) == KEYWORD_CASE) {
        bool is_valid = parse_case_value(parser, context, &written.low);
        written.high = written.low;
        if (consume(parser, TOKEN_ELLIPSIS))
            is_valid &= parse_case_value(parser, context, &written.high);
        if (is_valid && written.low > written.high)
            warning_at(parser, position, "this range is empty");
        else if (is_valid && context)
            VECTOR_PUSH(parser->arena, &context->cases, written);
    } else if (context) {
        if (context->default_label)
            error_at(parser, position, "this switch already has a 'default'");
        context->default_label = written.label;
    }
    expect(parser, TOKEN_COLON);
}

static int compare_cases(const void *first, const void *second) {
    const WrittenCase *a = first, *b = second;
    if (a->low != b->low)
        return a->low < b->low ? -1 : 1;
    return a->label->index < b->label->index ? -1 : 1;
}

static void sort_cases(Parser *parser, SwitchContext *context) {
    WrittenCase *cases = context->cases.items;
    if (context->cases.count)
        qsort(cases, context->cases.count, sizeof *cases, compare_cases);
    for (uint32_t i = 1; i < context->cases.count; i++) {
        if (cases[i].low > cases[i - 1].high)
            continue;
        bool is_later = cases[i].label->index > cases[i - 1].label->index;
        error_at(parser, cases[is_later ? i : i - 1].label->position, "duplicate case value");
        note_at(parser, cases[is_later ? i - 1 : i].label->position, "it was first used here");
    }
}

// A table holds 64 bits, so a wider value is first turned into the number of its case, from 1.
static Expr *number_wide_cases(Parser *parser, SwitchContext *context, Expr *value) {
    Position position = value->position;
    Expr *setup = NULL, *number = make_int(parser, 0, position);
    value = stabilize(parser, value, &setup);
    for (uint32_t i = 0; i < context->cases.count; i++) {
        WrittenCase *written = &context->cases.items[i];
        Expr *matches =
            check_binary(parser, TOKEN_AND,
                         make_wrapping(parser, OP_GE, value,
                                       make_integer(parser, value->type, written->low, position)),
                         make_wrapping(parser, OP_LE, value,
                                       make_integer(parser, value->type, written->high, position)),
                         position);
        written->low = written->high = i + 1;
        number = check_conditional(parser, matches, make_int(parser, (int)i + 1, position), number,
                                   position);
    }
    return make_comma(parser, setup, number);
}

// switch ( expression ) statement
Stmt *parse_switch(Parser *parser) {
    FunctionContext *function = parser->function;
    Stmt *statement = new_stmt(parser, STMT_SWITCH, advance(parser)->position);
    expect(parser, TOKEN_LEFT_PAREN);
    Expr *value = promote(parser, value_of(parser, parse_expression(parser)));
    expect(parser, TOKEN_RIGHT_PAREN);
    if (!type_is_integer(value->type) && !is_error(value))
        value = invalid(parser, value->position, "a switch needs an integer, not %s",
                        quote_type(parser, value->type));

    SwitchContext context = {.type = value->type, .outside = function->here};
    function->here.in_switch = &context;
    function->here.break_label = statement->break_label = new_label(parser);
    function->is_reachable = false;
    statement->body = parse_substatement(parser);
    function->here = context.outside;
    statement->default_label =
        context.default_label ? context.default_label : statement->break_label;
    statement->default_label->is_used = true;
    function->is_reachable |= statement->break_label->is_used;

    sort_cases(parser, &context);
    statement->expression =
        value->type->size > 8 ? number_wide_cases(parser, &context, value) : value;
    Case *cases = ARENA_ARRAY(parser->arena, Case, context.cases.count);
    for (uint32_t i = 0; i < context.cases.count; i++) {
        const WrittenCase *written = &context.cases.items[i];
        cases[i] = (Case){(int64_t)written->low, (int64_t)written->high, written->label};
    }
    statement->cases = cases;
    statement->case_count = context.cases.count;
    return statement;
}
