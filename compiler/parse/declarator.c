// Declarators (C17 6.7.6): pointers, arrays and functions, and parameter lists.
#include "compiler/parse/hints.h"
#include "compiler/parse/statement.h"

// One step from the base type towards the declared one.
typedef struct Derivation {
    TypeKind kind; // pointer, array or function
    uint8_t qualifiers;
    bool has_unspecified_length; // [*]
    Position position;
    Expr *length;
    Prototype *prototype;
    struct Derivation *next;
} Derivation;

static Derivation *new_derivation(Parser *parser, TypeKind kind) {
    Derivation *derivation = ARENA_NEW(parser->arena, Derivation);
    derivation->kind = kind;
    derivation->position = advance(parser)->position;
    return derivation;
}

static uint8_t parse_qualifiers(Parser *parser, Attributes *attributes) {
    uint8_t qualifiers = 0;
    for (uint8_t next = 1; next; qualifiers |= next) {
        parse_attributes(parser, attributes);
        next = consume_qualifier(parser);
    }
    return qualifiers;
}

Symbol *declare_parameter(Parser *parser, const Specifiers *specifiers,
                          const Declarator *declarator) {
    const Type *type = declarator->type;
    if (specifiers->storage && specifiers->storage != KEYWORD_REGISTER)
        error_at(parser, specifiers->position, "a parameter's only storage class is 'register'");
    if (type->kind == TYPE_ARRAY)
        type = qualified(parser, pointer_to(parser, type->target), declarator->array_qualifiers);
    else if (type->kind == TYPE_FUNCTION)
        type = pointer_to(parser, type);
    if (type->kind == TYPE_VOID) {
        error_at(parser, declarator->position, "'void' must be the only parameter, with no name");
        type = basic_type(TYPE_ERROR);
    }
    Symbol *symbol =
        new_symbol(parser, SYMBOL_LOCAL, declarator->name ? declarator->name->text : NULL, type,
                   declarator->position);
    symbol->is_parameter = true;
    symbol->is_register = specifiers->storage == KEYWORD_REGISTER;
    symbol->is_array_parameter = declarator->type->kind == TYPE_ARRAY;
    if (declarator->name) {
        check_redeclaration(parser, declarator->name, declarator->position);
        bind_symbol(parser, declarator->name, symbol);
    }
    return symbol;
}

// parameter: specifiers ( declarator | abstract-declarator )
static void parse_parameter(Parser *parser, Prototype *prototype) {
    const Token *token = parser->token;
    if (!starts_declaration(parser)) {
        if (is_name(token))
            syntax_error(parser, token->position, "the parameter '%s' needs a type",
                         token->name->text);
        fail_expecting(parser, "a parameter");
    }
    Specifiers specifiers;
    parse_specifiers(parser, &specifiers);
    if (at(parser, TOKEN_AMPERSAND))
        syntax_error(parser, parser->token->position,
                     "references are C++; in C, pass a pointer with '*'");
    Declarator declarator;
    parse_declarator(parser, &specifiers, DECLARATOR_PARAMETER, &declarator);
    if (declarator.type->kind == TYPE_VOID && !declarator.name && !declarator.type->qualifiers &&
        !prototype->parameters.count && at(parser, TOKEN_RIGHT_PAREN))
        return;
    if (prototype->parameters.count >= MAX_PARAMETERS - 2)
        syntax_error(parser, token->position, "too many parameters: the limit is %d",
                     MAX_PARAMETERS - 2);
    VECTOR_PUSH(parser->arena, &prototype->parameters,
                declare_parameter(parser, &specifiers, &declarator));
}

static void parse_parameter_list(Parser *parser, Prototype *prototype) {
    if (at(parser, TOKEN_RIGHT_PAREN)) {
        prototype->is_old_style = !parser->is_c23;
        return;
    }
    prototype->is_old_style = is_name(parser->token) && !starts_declaration(parser);
    do {
        if (prototype->is_old_style)
            VECTOR_PUSH(parser->arena, &prototype->old_style_names,
                        expect_identifier(parser, "a parameter's name"));
        else if (consume(parser, TOKEN_ELLIPSIS))
            prototype->is_variadic = true;
        else
            parse_parameter(parser, prototype);
    } while (!prototype->is_variadic && consume(parser, TOKEN_COMMA));
}

// ( [ parameter { , parameter } [ , ... ] | name { , name } ] )
static Derivation *parse_function_suffix(Parser *parser) {
    enter_nesting(parser);
    Derivation *derivation = new_derivation(parser, TYPE_FUNCTION);
    Prototype *prototype = derivation->prototype = ARENA_NEW(parser->arena, Prototype);
    Prototype *outer = parser->prototype;
    Expr *outer_setup = take_size_setup(parser);
    parser->prototype = prototype;
    push_scope(parser);
    parse_parameter_list(parser, prototype);
    prototype->bindings = suspend_scope(parser);
    prototype->size_setup = parser->size_setup;
    parser->size_setup = outer_setup;
    parser->prototype = outer;
    leave_nesting(parser);
    expect(parser, TOKEN_RIGHT_PAREN);
    return derivation;
}

// [ [ static ] qualifiers [ static ] [ assignment | * ] ]
static Derivation *parse_array_suffix(Parser *parser, DeclaratorForm form) {
    enter_nesting(parser);
    Derivation *derivation = new_derivation(parser, TYPE_ARRAY);
    Attributes ignored = {0};
    bool is_static = consume_keyword(parser, KEYWORD_STATIC);
    derivation->qualifiers = parse_qualifiers(parser, &ignored);
    is_static |= consume_keyword(parser, KEYWORD_STATIC);
    if (at(parser, TOKEN_STAR) && peek(parser)->kind == TOKEN_RIGHT_BRACKET) {
        derivation->has_unspecified_length = true;
        derivation->length = make_size(parser, 0, advance(parser)->position);
    } else if (!at(parser, TOKEN_RIGHT_BRACKET)) {
        derivation->length = value_of(parser, parse_assignment(parser));
    }
    if (form != DECLARATOR_PARAMETER &&
        (is_static || derivation->qualifiers || derivation->has_unspecified_length))
        error_at(parser, derivation->position,
                 "only a parameter may have 'static', a qualifier or '*' in its brackets");
    leave_nesting(parser);
    expect(parser, TOKEN_RIGHT_BRACKET);
    return derivation;
}

// Whether the parenthesis at hand holds a declarator, and not a parameter list.
static bool opens_declarator(Parser *parser, DeclaratorForm form) {
    if (form == DECLARATOR_NAMED)
        return true;
    const Token *open = advance(parser);
    skip_attributes(parser);
    bool is_declarator = at(parser, TOKEN_STAR) || at(parser, TOKEN_LEFT_PAREN) ||
                         at(parser, TOKEN_LEFT_BRACKET) ||
                         (is_name(parser->token) && !starts_declaration(parser));
    parser->token = open;
    return is_declarator;
}

// declarator: { * qualifiers } ( name | ( declarator ) ) { array-suffix | function-suffix }
// Gives the steps in the order in which they apply to the base type.
static Derivation *parse_derivations(Parser *parser, DeclaratorForm form, Declarator *declarator) {
    Derivation *first = NULL, **link = &first, *rest = NULL;
    parse_attributes(parser, &declarator->attributes);
    while (at(parser, TOKEN_STAR)) {
        *link = new_derivation(parser, TYPE_POINTER);
        (*link)->qualifiers = parse_qualifiers(parser, &declarator->attributes);
        link = &(*link)->next;
    }
    if (at(parser, TOKEN_LEFT_PAREN) && opens_declarator(parser, form)) {
        enter_nesting(parser);
        advance(parser);
        rest = parse_derivations(parser, form, declarator);
        leave_nesting(parser);
        expect(parser, TOKEN_RIGHT_PAREN);
    } else if (form == DECLARATOR_NAMED ||
               (form == DECLARATOR_PARAMETER && is_name(parser->token))) {
        const Token *name = expect_identifier(parser, "a name");
        declarator->name = name->name;
        declarator->position = name->position;
    }
    for (;;) {
        parse_attributes(parser, &declarator->attributes);
        if (!at(parser, TOKEN_LEFT_PAREN) && !at(parser, TOKEN_LEFT_BRACKET))
            break;
        Derivation *suffix = at(parser, TOKEN_LEFT_PAREN) ? parse_function_suffix(parser)
                                                          : parse_array_suffix(parser, form);
        suffix->next = rest;
        rest = suffix;
    }
    *link = rest;
    return first;
}

// A hidden local that holds `value` from here on.
static Symbol *remember_size(Parser *parser, Expr *value) {
    Symbol *variable = new_local(parser, NULL, basic_type(TYPE_ULONG), value->position);
    variable->is_array_helper = true;
    Expr *assignment = make_assignment(parser, make_variable(parser, variable, value->position),
                                       value, value->position);
    parser->size_setup = make_comma(parser, parser->size_setup, assignment);
    return variable;
}

static const Type *variable_array_of(Parser *parser, const Type *element, Expr *length,
                                     bool is_constant_length) {
    Type *type = unsized_array_of(parser, element);
    type->has_length = type->is_variably_modified = true;
    length = convert(parser, length, basic_type(TYPE_ULONG));
    if (is_constant_length) {
        type->length = length->integer;
    } else {
        type->length_variable = remember_size(parser, length);
        length = make_variable(parser, type->length_variable, length->position);
    }
    type->size_variable =
        remember_size(parser, make_wrapping(parser, OP_MUL, length,
                                            make_size_of(parser, element, length->position)));
    return type;
}

static const Type *derive_array(Parser *parser, const Type *element, const Derivation *derivation) {
    Expr *length = derivation->length;
    Position position = derivation->position;
    bool is_constant_length =
        length && length->kind == EXPR_INTEGER && !derivation->has_unspecified_length;
    if (element->kind == TYPE_ERROR || (length && is_error(length)))
        return basic_type(TYPE_ERROR);
    if (element->kind == TYPE_ARRAY && !element->has_length)
        error_at(parser, position, "every length of an array but the first has to be given");
    else if (element->kind == TYPE_FUNCTION || !type_is_complete(element))
        error_at(parser, position, "the elements of an array cannot have the %s type %s%s",
                 element->kind == TYPE_FUNCTION ? "function" : "incomplete",
                 quote_type(parser, element), incomplete_type_hint(parser, element));
    else if (!length)
        return unsized_array_of(parser, element);
    else if (!type_is_integer(length->type))
        error_at(parser, length->position, "the length of an array must be an integer, not %s",
                 quote_type(parser, length->type));
    else if (is_constant_length && (int128_t)length->integer < 0)
        error_at(parser, length->position, "the length of an array cannot be negative");
    else if (is_constant_length && !type_is_variable_array(element))
        return array_of(parser, element, length->integer >> 64 ? UINT64_MAX : length->integer,
                        position);
    else if (parser->function || parser->prototype)
        return variable_array_of(parser, element, length, is_constant_length);
    else
        error_at(parser, length->position,
                 "outside a function, the length of an array must be a constant; a variable is "
                 "not one, even if const, so use #define or an enum");
    return basic_type(TYPE_ERROR);
}

static const Type *derive_function(Parser *parser, const Type *result,
                                   const Derivation *derivation) {
    const Prototype *prototype = derivation->prototype;
    if (result->kind == TYPE_ARRAY || result->kind == TYPE_FUNCTION) {
        error_at(parser, derivation->position, "a function cannot return %s, only a pointer to one",
                 result->kind == TYPE_ARRAY ? "an array" : "a function");
        result = basic_type(TYPE_ERROR);
    }
    if (prototype->is_old_style)
        return function_returning(parser, result);
    const Type **types = ARENA_ARRAY(parser->arena, const Type *, prototype->parameters.count);
    for (uint32_t i = 0; i < prototype->parameters.count; i++)
        types[i] = unqualified(parser, prototype->parameters.items[i]->type);
    Type *type = function_taking(parser, result, types, prototype->parameters.count);
    type->is_variadic = prototype->is_variadic;
    return type;
}

static const Type *apply_mode(Parser *parser, const Type *type, uint32_t size) {
    if (type_is_integer(type))
        return qualified(parser, integer_of_size(size, type_is_signed(type)), type->qualifiers);
    if (type_is_floating(type))
        return basic_type(size == 4 ? TYPE_FLOAT : size == 8 ? TYPE_DOUBLE : TYPE_LDOUBLE);
    return type;
}

void parse_declarator(Parser *parser, const Specifiers *specifiers, DeclaratorForm form,
                      Declarator *declarator) {
    if (!specifiers->type)
        syntax_error(parser, specifiers->position, "a type cannot be inferred here");
    *declarator =
        (Declarator){.position = parser->token->position, .attributes = specifiers->attributes};
    const Type *type = specifiers->type;
    for (const Derivation *step = parse_derivations(parser, form, declarator); step;
         step = step->next) {
        if (step->kind == TYPE_FUNCTION)
            type = derive_function(parser, type, step);
        else if (step->kind == TYPE_ARRAY)
            type = derive_array(parser, type, step);
        else if (type->kind != TYPE_ERROR)
            type = qualified(parser, pointer_to(parser, type), step->qualifiers);
        declarator->prototype = step->prototype;
        declarator->array_qualifiers = step->qualifiers;
    }
    uint32_t mode_size = declarator->attributes.mode_size;
    declarator->type = mode_size ? apply_mode(parser, type, mode_size) : type;
}

// type-name: specifiers abstract-declarator
const Type *parse_type_name(Parser *parser, Expr **size_setup) {
    if (!starts_type_name(parser, parser->token)) {
        if (!is_name(parser->token) || lookup(parser, parser->token->name))
            fail_expecting(parser, "a type");
        report_unknown_type(parser, parser->token);
        longjmp(*parser->recovery, 1);
    }
    Expr *outer_setup = take_size_setup(parser);
    enter_nesting(parser);
    Specifiers specifiers;
    parse_specifiers(parser, &specifiers);
    if (specifiers.storage)
        error_at(parser, specifiers.position, "a type name cannot have a storage class");
    Declarator declarator;
    parse_declarator(parser, &specifiers, DECLARATOR_ABSTRACT, &declarator);
    leave_nesting(parser);
    *size_setup = parser->size_setup;
    parser->size_setup = outer_setup;
    return declarator.type;
}
