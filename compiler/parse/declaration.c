// Declarations (C17 6.7): what each declarator declares, at file scope and in blocks.
#include "compiler/parse/hints.h"
#include "compiler/parse/minic.h"
#include "compiler/parse/statement.h"

// _Static_assert ( constant [ , string ] ) ;
void parse_static_assert(Parser *parser) {
    Position position = advance(parser)->position;
    expect(parser, TOKEN_LEFT_PAREN);
    const Expr *condition = parse_integer_constant(parser, "the condition of a static assertion");
    const char *message =
        consume(parser, TOKEN_COMMA) ? string_literal_text(parse_string(parser)) : NULL;
    expect(parser, TOKEN_RIGHT_PAREN);
    expect(parser, TOKEN_SEMICOLON);
    if (condition && !condition->integer)
        error_at(parser, position, "static assertion failed%s%.200s", message ? ": " : "",
                 message ? message : "");
}

void check_redeclaration(Parser *parser, const Name *name, Position position) {
    const Symbol *previous = lookup_in_this_scope(parser, name);
    if (!previous)
        return;
    error_at(parser, position, "redeclaration of '%s'", name->text);
    note_at(parser, previous->position, "'%s' was first declared here", name->text);
}

static void declare_typedef(Parser *parser, const Declarator *declarator) {
    const Symbol *previous = lookup_in_this_scope(parser, declarator->name);
    const Attributes *attributes = &declarator->attributes;
    if (!previous || previous->kind != SYMBOL_TYPEDEF ||
        !types_compatible(previous->type, declarator->type))
        check_redeclaration(parser, declarator->name, declarator->position);
    Type *type = copy_type(parser, declarator->type);
    type->alias = declarator->name->text;
    if (attributes->alignment)
        type->alignment = attributes->alignment;
    if (attributes->is_transparent && type->kind == TYPE_UNION &&
        position_is_built_in(type->record->position) == parser->is_prelude)
        type->record->is_transparent = true;
    // An enum's integer type is settled in place at its definition, which a copy would miss.
    bool is_unsettled = type_is_integer(type) && !type_is_complete(type);
    bind_symbol(parser, declarator->name,
                new_symbol(parser, SYMBOL_TYPEDEF, type->alias,
                           is_unsettled ? declarator->type : type, declarator->position));
    if (consume(parser, TOKEN_ASSIGN))
        syntax_error(parser, declarator->position, "a typedef cannot have an initializer");
}

// Gives an object whose size cannot be known the error type.
static void require_complete(Parser *parser, Symbol *symbol) {
    const Type *type = symbol->type;
    if (type_is_complete(type))
        return;
    if (type->kind == TYPE_ARRAY)
        error_at(parser, symbol->position, "the array '%s' needs a length or an initializer",
                 symbol->name);
    else
        error_at(parser, symbol->position, "'%s' has the incomplete type %s%s", symbol->name,
                 quote_type(parser, type), incomplete_type_hint(parser, type));
    symbol->type = basic_type(TYPE_ERROR);
}

// Whether an initialiser follows. If so, the type is one that it can complete.
static bool begin_initializer(Parser *parser, Symbol *symbol) {
    if (!consume(parser, TOKEN_ASSIGN))
        return false;
    if (symbol->type->kind != TYPE_ARRAY)
        require_complete(parser, symbol);
    return true;
}

static void finish_static_object(Parser *parser, const Specifiers *specifiers, Symbol *symbol) {
    symbol->is_read_only = (type_qualifiers(symbol->type) & ~QUALIFIER_RESTRICT) == QUALIFIER_CONST;
    symbol->is_constexpr = specifiers->is_constexpr;
    if (begin_initializer(parser, symbol))
        parse_static_initializer(parser, symbol);
    else if (specifiers->is_constexpr)
        error_at(parser, symbol->position, "the constexpr '%s' needs an initializer", symbol->name);
}

static void declare_linked_object(Parser *parser, const Specifiers *specifiers,
                                  const Declarator *declarator) {
    bool has_initializer = at(parser, TOKEN_ASSIGN);
    if (has_initializer && parser->scope_depth)
        syntax_error(parser, declarator->position,
                     "'%s' is 'extern' in a block, so it cannot have an initializer",
                     declarator->name->text);
    Symbol *symbol = declare_linked(parser, specifiers, declarator, has_initializer);
    finish_static_object(parser, specifiers, symbol);
    if (has_initializer || (specifiers->storage != KEYWORD_EXTERN && !symbol->is_defined)) {
        symbol->is_defined = true;
        symbol->is_tentative = !has_initializer;
        symbol->is_library = false;
        symbol->position = declarator->position;
    }
}

// Two equal leaps join into one, as in a skew-binary number.
static Symbol *far_outer_after(Symbol *outer) {
    const Symbol *middle = outer ? outer->far_outer : NULL;
    if (!middle)
        return outer;
    uint32_t end_depth = middle->far_outer ? middle->far_outer->scope_depth : 0;
    bool leaps_are_equal = outer->scope_depth + end_depth == 2 * middle->scope_depth;
    return leaps_are_equal ? middle->far_outer : outer;
}

Stmt *append_declaration(Parser *parser, StmtList *block, Symbol *symbol) {
    if (symbol->kind == SYMBOL_LOCAL) {
        Surroundings *here = &parser->function->here;
        symbol->outer = here->live;
        symbol->scope_depth = here->live ? here->live->scope_depth + 1 : 1;
        symbol->far_outer = far_outer_after(here->live);
        here->live = symbol;
        if (symbol->type->is_variably_modified)
            here->variable_array = symbol;
    }
    Stmt *statement = new_stmt(parser, STMT_DECLARATION, symbol->position);
    statement->variable = symbol;
    append_stmt(block, statement);
    return statement;
}

static void bind_variable(Parser *parser, const Declarator *declarator, Symbol *symbol) {
    symbol->alignment = max_u64(symbol->alignment, declarator->attributes.alignment);
    symbol->is_mentioned = declarator->attributes.is_unused || declarator->attributes.cleanup;
    check_redeclaration(parser, declarator->name, declarator->position);
    bind_symbol(parser, declarator->name, symbol);
}

static void declare_static_local(Parser *parser, const Specifiers *specifiers,
                                 const Declarator *declarator, StmtList *block) {
    Symbol *symbol =
        new_unit_symbol(parser, declarator->name->text, declarator->type, declarator->position);
    bind_variable(parser, declarator, symbol);
    if (type_is_variable_array(symbol->type)) {
        error_at(parser, symbol->position, "the length of the static array '%s' must be a constant",
                 symbol->name);
        symbol->type = basic_type(TYPE_ERROR);
    }
    finish_static_object(parser, specifiers, symbol);
    require_complete(parser, symbol);
    append_declaration(parser, block, symbol);
}

static Expr *make_cleanup(Parser *parser, Symbol *function, Symbol *variable) {
    Position position = variable->position;
    ExprList arguments = {0};
    VECTOR_PUSH(parser->arena, &arguments,
                check_address(parser, make_variable(parser, variable, position), position));
    return check_call(parser, make_variable(parser, function, position), arguments, position);
}

static Expr *parse_local_initializer(Parser *parser, Symbol *symbol) {
    if (type_is_variable_array(symbol->type)) {
        if (parser->is_c23 && at(parser, TOKEN_LEFT_BRACE) &&
            peek(parser)->kind == TOKEN_RIGHT_BRACE) {
            parser->token += 2;
            Position position = symbol->position;
            Expr *arguments[] = {decay(parser, make_variable(parser, symbol, position)),
                                 make_int(parser, 0, position),
                                 make_size_of(parser, symbol->type, position)};
            return call_runtime(parser, "memset", arguments[0]->type, arguments, 3, position);
        }
        error_at(parser, symbol->position,
                 "the length of '%s' is not a constant, so it cannot have an initializer; fill it "
                 "with a loop or memset",
                 symbol->name);
        parse_initializer(parser, basic_type(TYPE_ERROR), &(Initializer){0});
        return NULL;
    }
    Initializer initializer;
    parse_initializer(parser, symbol->type, &initializer);
    return build_local_initializer(parser, &initializer, symbol);
}

// `inferred` is the initialiser, if it was already read for its type.
static void declare_local(Parser *parser, const Specifiers *specifiers,
                          const Declarator *declarator, StmtList *block, Expr *inferred) {
    Position position = declarator->position;
    Symbol *symbol = new_local(parser, declarator->name->text, declarator->type, position);
    symbol->is_register = specifiers->storage == KEYWORD_REGISTER;
    bind_variable(parser, declarator, symbol);
    if (type_is_variable_array(symbol->type)) {
        symbol->array_pointer = new_local(parser, NULL, pointer_to(parser, symbol->type), position);
        symbol->array_pointer->is_array_helper = true;
    }
    Expr *initializer = NULL;
    if (inferred)
        initializer =
            make_assignment(parser, make_variable(parser, symbol, position), inferred, position);
    else if (begin_initializer(parser, symbol))
        initializer = parse_local_initializer(parser, symbol);
    require_complete(parser, symbol);
    append_declaration(parser, block, symbol)->expression = initializer;
    if (declarator->attributes.cleanup)
        symbol->cleanup = make_cleanup(parser, declarator->attributes.cleanup, symbol);
}

static bool has_static_storage(const Specifiers *specifiers, const StmtList *block) {
    return !block || specifiers->storage == KEYWORD_STATIC || specifiers->is_constexpr;
}

static void declare_function(Parser *parser, const Specifiers *specifiers,
                             const Declarator *declarator) {
    if (declarator->prototype && declarator->prototype->old_style_names.count)
        warning_at(parser, declarator->position, "the parameters of '%s' have names but no types",
                   declarator->name->text);
    if (specifiers->storage == KEYWORD_AUTO && parser->function)
        declare_nested_function(parser, declarator);
    else
        declare_linked(parser, specifiers, declarator, false);
    if (at(parser, TOKEN_ASSIGN))
        syntax_error(parser, declarator->position, "the function '%s' cannot have an initializer",
                     declarator->name->text);
}

static void declare(Parser *parser, const Specifiers *specifiers, const Declarator *declarator,
                    StmtList *block) {
    Expr *size_setup = take_size_setup(parser);
    if (block)
        append_hidden(parser, block, size_setup);
    if (specifiers->storage == KEYWORD_TYPEDEF)
        declare_typedef(parser, declarator);
    else if (declarator->type->kind == TYPE_FUNCTION)
        declare_function(parser, specifiers, declarator);
    else if (!block || specifiers->storage == KEYWORD_EXTERN)
        declare_linked_object(parser, specifiers, declarator);
    else if (has_static_storage(specifiers, block))
        declare_static_local(parser, specifiers, declarator, block);
    else
        declare_local(parser, specifiers, declarator, block, NULL);
}

// __auto_type name = assignment
static void parse_inferred_declaration(Parser *parser, const Specifiers *specifiers,
                                       StmtList *block) {
    const Token *name = expect_identifier(parser, "a name");
    Declarator declarator = {
        .name = name->name, .position = name->position, .attributes = specifiers->attributes};
    const Token *equals = parser->token;
    expect(parser, TOKEN_ASSIGN);
    bool is_static = has_static_storage(specifiers, block);
    Expr *value =
        value_of(parser, is_static ? parse_unevaluated(parser) : parse_assignment(parser));
    declarator.type = qualified(parser, unqualified(parser, value->type), specifiers->qualifiers);
    if (is_static) {
        parser->token = equals;
        declare(parser, specifiers, &declarator, block);
    } else {
        declare_local(parser, specifiers, &declarator, block, value);
    }
}

// asm ( string ), which renames a symbol for the linker
static void parse_link_name(Parser *parser, Declarator *declarator) {
    if (!consume_keyword(parser, KEYWORD_ASM))
        return;
    expect(parser, TOKEN_LEFT_PAREN);
    declarator->attributes.link_name = string_literal_text(parse_string(parser));
    expect(parser, TOKEN_RIGHT_PAREN);
    parse_attributes(parser, &declarator->attributes);
}

// An indented line after a header at the margin is a body that lacks its brace.
static bool lacks_opening_brace(const Parser *parser, const Specifiers *specifiers) {
    const Token *token = parser->token;
    return !parser->function && token->kind == TOKEN_IDENTIFIER &&
           specifiers->position.column == 1 && token->position.column > 1 &&
           token->position.line > token[-1].position.line;
}

static bool starts_function_body(Parser *parser, const Specifiers *specifiers,
                                 const Declarator *declarator) {
    return declarator->prototype &&
           (at(parser, TOKEN_LEFT_BRACE) || lacks_opening_brace(parser, specifiers) ||
            (declarator->prototype->old_style_names.count && starts_declaration(parser)));
}

// After `struct tag { … }` with no semicolon, the next declaration's type is no declarator.
static bool lacks_semicolon(Parser *parser) {
    const Token *token = parser->token;
    if (token[-1].kind != TOKEN_RIGHT_BRACE || token[-1].position.line == token->position.line)
        return false;
    return !is_name(token) ? token->kind == TOKEN_IDENTIFIER
                           : lookup_typedef(parser, token) && token[1].kind != TOKEN_SEMICOLON;
}

static void parse_declarators(Parser *parser, const Specifiers *specifiers, StmtList *block) {
    bool is_first = true;
    do {
        Declarator declarator;
        parse_declarator(parser, specifiers, DECLARATOR_NAMED, &declarator);
        parse_link_name(parser, &declarator);
        if (specifiers->is_implicit_int && !parser->is_c89)
            warning_at(parser, declarator.position, "'%s' has no type, so it defaults to 'int'",
                       declarator.name->text);
        if (is_first && starts_function_body(parser, specifiers, &declarator)) {
            if (parser->options.is_minic && !block && at(parser, TOKEN_LEFT_BRACE))
                postpone_minic_function(parser, specifiers, &declarator);
            else
                parse_function_definition(parser, specifiers, &declarator, block);
            return;
        }
        declare(parser, specifiers, &declarator, block);
        is_first = false;
    } while (consume(parser, TOKEN_COMMA));
    expect(parser, TOKEN_SEMICOLON);
}

// declaration: specifiers [ declarator [ = initializer ] { , … } ] ; | function-definition
void parse_declaration(Parser *parser, StmtList *block) {
    while (consume_keyword(parser, KEYWORD_EXTENSION))
        continue;
    if (keyword_of(parser->token) == KEYWORD_STATIC_ASSERT) {
        parse_static_assert(parser);
        return;
    }
    const Token *start = parser->token;
    Specifiers specifiers;
    parse_specifiers(parser, &specifiers);
    if (!specifiers.type) {
        parse_inferred_declaration(parser, &specifiers, block);
        expect(parser, TOKEN_SEMICOLON);
        return;
    }
    if (!block && (specifiers.storage == KEYWORD_AUTO || specifiers.storage == KEYWORD_REGISTER))
        error_at(parser, specifiers.position,
                 "'auto' and 'register' are for use inside a function");
    if (specifiers.is_thread_local && block && !specifiers.storage)
        error_at(parser, specifiers.position,
                 "a thread-local variable in a block must be 'static'");
    if (parser->token == start || (!at(parser, TOKEN_SEMICOLON) && !lacks_semicolon(parser))) {
        parse_declarators(parser, &specifiers, block);
        return;
    }
    if (!specifiers.type->record && !specifiers.is_implicit_int)
        warning_at(parser, specifiers.position, "this declares nothing");
    expect(parser, TOKEN_SEMICOLON);
}
