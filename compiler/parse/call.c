// Function calls (C17 6.5.2.2), and the library functions that are instructions.
#include "compiler/parse/statement.h"

// arguments: ( [ assignment { , assignment } ] )
ExprList parse_arguments(Parser *parser) {
    ExprList arguments = {0};
    enter_nesting(parser);
    expect(parser, TOKEN_LEFT_PAREN);
    if (!at(parser, TOKEN_RIGHT_PAREN)) {
        do
            VECTOR_PUSH(parser->arena, &arguments, parse_assignment(parser));
        while (consume(parser, TOKEN_COMMA));
    }
    leave_nesting(parser);
    expect(parser, TOKEN_RIGHT_PAREN);
    return arguments;
}

static const Type *prototype_for(Parser *parser, const Type *result, Expr *const *arguments,
                                 uint32_t count) {
    const Type **types = ARENA_ARRAY(parser->arena, const Type *, count);
    for (uint32_t i = 0; i < count; i++)
        types[i] = arguments[i]->type;
    return function_taking(parser, result, types, count);
}

static Expr *make_call(Parser *parser, Expr *callee, const Type *type, Expr **arguments,
                       uint32_t count, Position position) {
    Expr *call = new_expr(parser, EXPR_CALL, type->target, position);
    call->callee = attach(parser, call, callee);
    call->function_type = type;
    call->arguments = arguments;
    call->argument_count = count;
    for (uint32_t i = 0; i < count; i++)
        if (is_error(attach(parser, call, arguments[i])))
            return error_expr(parser, position);
    return call;
}

Expr *call_runtime(Parser *parser, const char *name, const Type *result, Expr *const *arguments,
                   uint32_t count, Position position) {
    const Type *type = prototype_for(parser, result, arguments, count);
    Symbol *symbol = find_linked_symbol(parser, name);
    if (!symbol || symbol->kind != SYMBOL_FUNCTION) {
        symbol = new_linked_symbol(parser, name, type, LINKAGE_EXTERNAL, position);
        symbol->is_library = true;
    }
    Expr **copy = (Expr **)arena_copy(parser->arena, arguments, count * sizeof *arguments);
    return make_call(parser, decay(parser, make_variable(parser, symbol, position)), type, copy,
                     count, position);
}

static bool is_named(const char *name, const char *base) {
    // Also _setjmp, sigsetjmp and the like.
    name += strspn(name, "_");
    return strcmp(strncmp(name, "sig", 3) == 0 ? name + 3 : name, base) == 0;
}

// The node for setjmp, longjmp or alloca; else the call itself.
static Expr *as_instruction(Parser *parser, Expr *call, const char *name) {
    if (!call->argument_count || !parser->function || !type_is_scalar(call->arguments[0]->type))
        return call;
    Expr *first = call->arguments[0];
    bool takes_pointer = first->type->kind == TYPE_POINTER;
    if (takes_pointer && call->type->kind == TYPE_INT && is_named(name, "setjmp")) {
        parser->function->body->calls_setjmp = true;
        return make_with_operand(parser, EXPR_SETJMP, call->type, first, call->position);
    }
    if (takes_pointer && call->argument_count == 2 && call->arguments[1]->type->kind == TYPE_INT &&
        is_named(name, "longjmp"))
        return make_with_pair(parser, EXPR_LONGJMP, basic_type(TYPE_VOID), first,
                              call->arguments[1], call->position);
    if (type_is_integer(first->type) && call->type->kind == TYPE_POINTER &&
        strcmp(name, "alloca") == 0) {
        parser->function->body->calls_alloca = true;
        return make_with_operand(parser, EXPR_ALLOCA, call->type,
                                 convert(parser, first, basic_type(TYPE_ULONG)), call->position);
    }
    return call;
}

static Expr *simplify_library_call(Parser *parser, Expr *call, const Symbol *function) {
    if (is_error(call) || !function || function->is_defined ||
        function->linkage != LINKAGE_EXTERNAL)
        return call;
    bool is_the_librarys = function->is_library || parser->in_static_initializer;
    Expr *folded = is_the_librarys ? fold_call(parser, call, function->name) : NULL;
    return folded ? folded : as_instruction(parser, call, function->name);
}

static bool count_fits(const Type *type, uint32_t count) {
    return count == type->parameter_count || (type->is_variadic && count > type->parameter_count);
}

static Expr *report_count(Parser *parser, const Symbol *function, const char *name,
                          const Type *type, uint32_t count, Position position) {
    error_at(parser, position, "too %s arguments to '%s': it takes %s%u, but is given %u",
             count < type->parameter_count ? "few" : "many", name,
             type->is_variadic ? "at least " : "", type->parameter_count, count);
    if (function)
        note_at(parser, function->position, "'%s' is declared here", name);
    return error_expr(parser, position);
}

static Expr *check_argument(Parser *parser, Expr *argument, const Type *parameter,
                            Purpose purpose) {
    if (!parameter)
        return promote_argument(parser, value_of(parser, argument));
    if (!type_is_complete(parameter))
        return invalid(parser, argument->position,
                       "parameter %u of '%s' has the incomplete type %s", purpose.argument,
                       purpose.function, quote_type(parser, parameter));
    return check_conversion(parser, argument, parameter, purpose);
}

Expr *check_call(Parser *parser, Expr *callee, ExprList arguments, Position position) {
    const Symbol *named = callee->kind == EXPR_VARIABLE ? callee->symbol : NULL;
    const Symbol *function = named && named->kind == SYMBOL_FUNCTION ? named : NULL;
    const char *name = named && named->name ? named->name : "the function";
    const Type *written = callee->type;
    callee = value_of(parser, callee);
    if (is_error(callee))
        return callee;
    if (callee->type->kind != TYPE_POINTER || callee->type->target->kind != TYPE_FUNCTION)
        return invalid(parser, position, "only a function can be called, and this is %s",
                       quote_type(parser, written));
    const Type *type = callee->type->target;
    if (type->target->kind != TYPE_VOID && !type_is_complete(type->target))
        return invalid(parser, position, "'%s' returns the incomplete type %s", name,
                       quote_type(parser, type->target));
    if (arguments.count >= MAX_PARAMETERS && !type->is_variadic)
        return invalid(parser, position, "too many arguments: the limit is %d", MAX_PARAMETERS - 1);

    bool has_prototype = type->has_prototype && count_fits(type, arguments.count);
    if (type->has_prototype && !has_prototype && !(function && function->has_borrowed_prototype))
        return report_count(parser, function, name, type, arguments.count, position);
    for (uint32_t i = 0; i < arguments.count; i++) {
        bool is_declared = has_prototype && i < type->parameter_count;
        arguments.items[i] = check_argument(parser, arguments.items[i],
                                            is_declared ? type->parameters[i].type : NULL,
                                            (Purpose){FOR_ARGUMENT, i + 1, name});
    }
    if (!has_prototype)
        type = prototype_for(parser, type->target, arguments.items, arguments.count);
    Expr *call = make_call(parser, callee, type, arguments.items, arguments.count, position);
    if (function && function->format_kind && !is_error(call))
        check_format(parser, function, arguments.items, arguments.count);
    return simplify_library_call(parser, call, function);
}
