// Function definitions (C17 6.9.1), with a prototype or in the old style.
#include "compiler/parse/statement.h"

// The declarations between an old-style definition's parentheses and its body.
static void parse_old_style_declarations(Parser *parser, Prototype *prototype) {
    parser->prototype = prototype;
    while (prototype->old_style_names.count && !at(parser, TOKEN_LEFT_BRACE)) {
        if (!starts_declaration(parser))
            fail_expecting(parser, "'{'");
        Specifiers specifiers;
        parse_specifiers(parser, &specifiers);
        do {
            Declarator declarator;
            parse_declarator(parser, &specifiers, DECLARATOR_PARAMETER, &declarator);
            if (declarator.name)
                declare_parameter(parser, &specifiers, &declarator);
        } while (consume(parser, TOKEN_COMMA));
        expect(parser, TOKEN_SEMICOLON);
    }
    prototype->size_setup = take_size_setup(parser);
    parser->prototype = NULL;
}

static void gather_old_style_parameters(Parser *parser, Prototype *prototype) {
    for (uint32_t i = 0; i < prototype->old_style_names.count; i++) {
        const Token *name = prototype->old_style_names.items[i];
        Symbol *symbol = lookup_in_this_scope(parser, name->name);
        if (!symbol || !symbol->is_parameter) {
            if (!parser->is_c89)
                warning_at(parser, name->position, "'%s' has no type, so it defaults to 'int'",
                           name->name->text);
            Declarator declarator = {basic_type(TYPE_INT), name->name, .position = name->position};
            symbol = declare_parameter(parser, &(Specifiers){0}, &declarator);
        } else if (symbol->is_listed) {
            syntax_error(parser, name->position, "redeclaration of '%s'", name->name->text);
        }
        symbol->is_listed = true;
        VECTOR_PUSH(parser->arena, &prototype->parameters, symbol);
    }
    for (const Binding *binding = parser->bindings;
         binding && binding->depth == parser->scope_depth; binding = binding->previous)
        if (binding->symbol && binding->symbol->is_parameter && !binding->symbol->is_listed)
            error_at(parser, binding->symbol->position, "'%s' is not in the list of parameters",
                     binding->symbol->name);
}

// The type in which callers pass a parameter of an old-style definition.
static const Type *passed_type(Parser *parser, const Symbol *parameter, uint32_t index) {
    const Type *function = parser->function->symbol->type, *type = parameter->type;
    const Type *promoted = type->kind == TYPE_FLOAT ? basic_type(TYPE_DOUBLE)
                           : type_is_integer(type) && type->kind < TYPE_INT ? basic_type(TYPE_INT)
                                                                            : type;
    if (!function->has_prototype || index >= function->parameter_count)
        return promoted;
    const Type *declared = function->parameters[index].type;
    if (types_compatible_unqualified(declared, type))
        return type;
    if (!types_compatible_unqualified(declared, promoted))
        error_at(parser, parameter->position, "the parameter '%s' is %s in the prototype",
                 parameter->name, quote_type(parser, declared));
    return promoted;
}

static void add_parameters(Parser *parser, const Prototype *prototype, StmtList *prologue) {
    FunctionContext *function = parser->function;
    uint32_t count = function->body->parameter_count = prototype->parameters.count;
    const Type *type = function->symbol->type;
    if (type->has_prototype && type->parameter_count != count)
        error_at(parser, function->symbol->position,
                 "'%s' has %u parameters here, but %u in its prototype", function->symbol->name,
                 count, type->parameter_count);
    for (uint32_t i = 0; i < count; i++) {
        Symbol *parameter = prototype->parameters.items[i];
        if (!type_is_complete(parameter->type)) {
            error_at(parser, parameter->position, "parameter %u has the incomplete type %s", i + 1,
                     quote_type(parser, parameter->type));
            parameter->type = basic_type(TYPE_ERROR);
        }
        const Type *passed =
            prototype->is_old_style ? passed_type(parser, parameter, i) : parameter->type;
        if (passed != parameter->type) {
            parameter = new_symbol(parser, SYMBOL_LOCAL, NULL, passed, parameter->position);
            parameter->is_parameter = true;
        }
        add_to_function(function, parser->arena, parameter);
    }
    // A parameter that is passed in a wider type is a local that starts as its conversion.
    for (uint32_t i = 0; i < count; i++) {
        Symbol *parameter = prototype->parameters.items[i],
               *passed = function->body->locals.items[i];
        if (parameter == passed)
            continue;
        Position position = parameter->position;
        add_to_function(function, parser->arena, parameter);
        parameter->is_parameter = false;
        parameter->is_mentioned = true;
        Expr *value = convert(parser, make_variable(parser, passed, position), parameter->type);
        Stmt *declaration = append_declaration(parser, prologue, parameter);
        declaration->is_hidden = true;
        declaration->expression =
            make_assignment(parser, make_variable(parser, parameter, position), value, position);
    }
}

// Makes the sizes of variable-length parameters this function's to work out.
static void adopt_sizes(Parser *parser, const Prototype *prototype, StmtList *prologue) {
    for (uint32_t i = 0; i < prototype->temporaries.count; i++)
        add_to_function(parser->function, parser->arena, prototype->temporaries.items[i]);
    for (uint32_t i = 0; i < prototype->outer_references.count; i++) {
        Expr *reference = prototype->outer_references.items[i];
        *reference = *make_captured(parser, reference->symbol, reference->position);
    }
    append_hidden(parser, prologue, prototype->size_setup);
}

static bool is_main(const Symbol *symbol) {
    return symbol->linkage == LINKAGE_EXTERNAL && strcmp(symbol->name, "main") == 0;
}

static void check_result(Parser *parser, const Symbol *symbol) {
    const Type *result = symbol->type->target;
    if (result->kind != TYPE_VOID && !type_is_complete(result))
        error_at(parser, symbol->position, "'%s' returns the incomplete type %s", symbol->name,
                 quote_type(parser, result));
    else if (is_main(symbol) && result->kind != TYPE_INT && result->kind != TYPE_ERROR &&
             !parser->options.is_minic)
        warning_at(parser, symbol->position, "'main' should return 'int'");
}

static void parse_body(Parser *parser, Prototype *prototype, bool has_implicit_int) {
    FunctionContext *function = parser->function;
    const Symbol *symbol = function->symbol;
    uint32_t errors = parser->diagnostics->error_count;
    StmtList statements = {0};
    resume_scope(parser, prototype->bindings);
    if (prototype->is_old_style) {
        parse_old_style_declarations(parser, prototype);
        gather_old_style_parameters(parser, prototype);
    }
    add_parameters(parser, prototype, &statements);
    adopt_sizes(parser, prototype, &statements);
    Stmt *block = function->body->block = parse_block_body(parser, &statements);
    pop_scope(parser);
    if (function->is_reachable && symbol->type->target->kind > TYPE_VOID && !is_main(symbol) &&
        !has_implicit_int && parser->diagnostics->error_count == errors)
        warning_at(parser, block->end, "'%s' can reach its end without returning a value",
                   symbol->name);
    for (uint32_t i = 0; i < function->body->locals.count; i++)
        align_large_array(function->body->locals.items[i]);
    resolve_gotos(parser);
    if (function->captured.count)
        publish_captures(parser);
}

void parse_function_definition(Parser *parser, const Specifiers *specifiers, Declarator *declarator,
                               StmtList *block) {
    if (specifiers->storage == KEYWORD_TYPEDEF ||
        (block && specifiers->storage && specifiers->storage != KEYWORD_AUTO))
        error_at(parser, specifiers->position,
                 "this storage class is not allowed on a %sfunction%s", block ? "nested " : "",
                 block ? "; is a '}' missing above?" : "");
    Symbol *symbol = block ? declare_nested_function(parser, declarator)
                           : declare_linked(parser, specifiers, declarator, true);
    symbol->is_defined = true;
    symbol->is_library = false;
    symbol->position = declarator->position;
    symbol->body = ARENA_NEW(parser->arena, FunctionBody);
    check_result(parser, symbol);

    FunctionContext *function = ARENA_NEW(parser->arena, FunctionContext);
    *function = (FunctionContext){symbol, symbol->body, parser->function, .is_reachable = true};
    if (block) {
        enter_nesting(parser);
        function->here.local_labels = parser->function->here.local_labels;
    }
    parser->size_setup = NULL;
    parser->function = function;
    parse_body(parser, declarator->prototype, specifiers->is_implicit_int);
    parser->function = function->outer;
    if (block) {
        leave_nesting(parser);
        publish_array_helpers(parser, block);
    }
}
