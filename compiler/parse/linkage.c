// Functions and objects with linkage (C17 6.2.2, 6.9.2): merging their declarations, and what the
// library lends to a program that leaves declarations out.
#include "compiler/parse/declaration.h"
#include "compiler/parse/hints.h"

// Notes each `name ( … )` at file scope that a body or old-style declarations follow.
static void list_definitions(Parser *parser) {
    const Name *candidate = NULL;
    uint32_t depth = 0;
    for (const Token *token = parser->tokens->tokens; token->kind != TOKEN_END; token++) {
        if (token->kind == TOKEN_LEFT_PAREN || token->kind == TOKEN_LEFT_BRACE) {
            if (!depth++)
                candidate =
                    token > parser->tokens->tokens && is_name(token - 1) ? token[-1].name : NULL;
        } else if (token->kind == TOKEN_RIGHT_PAREN || token->kind == TOKEN_RIGHT_BRACE) {
            depth -= depth > 0;
            Keyword next = keyword_of(token + 1);
            bool has_body = token[1].kind == TOKEN_LEFT_BRACE ||
                            (token[1].kind == TOKEN_IDENTIFIER && next != KEYWORD_ATTRIBUTE &&
                             next != KEYWORD_ASM);
            if (!depth && candidate && token->kind == TOKEN_RIGHT_PAREN && has_body)
                map_put(parser->arena, &parser->defined_functions, candidate->text, candidate->size,
                        parser);
        }
    }
    parser->has_listed_definitions = true;
}

// Whether the unit defines the function, here or further down.
static bool defines_function(Parser *parser, const Name *name) {
    if (!parser->has_listed_definitions)
        list_definitions(parser);
    return map_get(&parser->defined_functions, name->text, name->size);
}

// The library's function of this name, unless the unit has its own.
static const Symbol *library_function(Parser *parser, const Name *name) {
    const Symbol *shared = library_symbol(name);
    return shared && shared->kind == SYMBOL_FUNCTION && !defines_function(parser, name) ? shared
                                                                                        : NULL;
}

Symbol *declare_implicitly(Parser *parser, const Token *token) {
    Name *name = token->name;
    Symbol *symbol = find_linked_symbol(parser, name->text);
    const Symbol *shared = library_function(parser, name);
    warn_of_implicit_declaration(parser, token, !shared && defines_function(parser, name));
    if (shared && (!symbol || symbol->is_library)) {
        // The real prototype, as gcc has for the functions it knows.
        symbol = adopt_library_symbol(parser, shared);
        symbol->has_borrowed_prototype = true;
    } else if (!symbol || symbol->kind != SYMBOL_FUNCTION) {
        symbol =
            new_linked_symbol(parser, name->text, function_returning(parser, basic_type(TYPE_INT)),
                              LINKAGE_EXTERNAL, token->position);
        symbol->is_implicit = true;
    }
    bind_outermost(parser, name, symbol);
    return symbol;
}

void apply_attributes(Symbol *symbol, const Attributes *attributes) {
    symbol->alignment = max_u64(symbol->alignment, attributes->alignment);
    symbol->is_noreturn |= attributes->is_noreturn;
    symbol->is_weak |= attributes->is_weak;
    symbol->is_constructor |= attributes->is_constructor;
    symbol->is_destructor |= attributes->is_destructor;
    if (attributes->priority || !symbol->priority)
        symbol->priority = attributes->priority ? attributes->priority : UINT16_MAX;
    if (attributes->link_name)
        symbol->link_name = attributes->link_name;
    if (attributes->alias)
        symbol->link_name = attributes->alias;
    if (attributes->format_kind) {
        symbol->format_kind = attributes->format_kind;
        symbol->format_index = attributes->format_index;
        symbol->format_first = attributes->format_first;
    }
}

// After `char *malloc();`, calls still need the library's parameters, above all its `...`.
static void borrow_from_library(Parser *parser, Symbol *symbol, const Name *name) {
    const Symbol *shared = symbol->kind == SYMBOL_FUNCTION ? library_function(parser, name) : NULL;
    if (!shared || symbol->linkage != LINKAGE_EXTERNAL)
        return;
    if (!symbol->type->has_prototype) {
        Type *type = copy_type(parser, shared->type);
        type->target = symbol->type->target;
        type->depth = max_u64(type->depth, symbol->type->depth);
        symbol->type = type;
        symbol->has_borrowed_prototype = true;
    }
    symbol->is_noreturn = shared->is_noreturn;
    symbol->format_kind = shared->format_kind;
    symbol->format_index = shared->format_index;
    symbol->format_first = shared->format_first;
}

static Linkage linkage_of(const Parser *parser, const Specifiers *specifiers, const Type *type,
                          const Symbol *previous) {
    if (specifiers->storage == KEYWORD_STATIC || (specifiers->is_constexpr && !parser->scope_depth))
        return LINKAGE_INTERNAL;
    bool inherits = specifiers->storage == KEYWORD_EXTERN || type->kind == TYPE_FUNCTION;
    return inherits && previous ? previous->linkage : LINKAGE_EXTERNAL;
}

// A call before any declaration assumed `int`. gcc forgives that only if the result is void.
static bool fits_assumption(Parser *parser, const Symbol *previous, const Declarator *declarator) {
    const Type *type = declarator->type;
    if (type->kind != TYPE_FUNCTION || type->target->kind != TYPE_VOID)
        return types_compatible(previous->type, type);
    warning_at(parser, declarator->position,
               "conflicting types for '%s': the call on line %u assumed that it returns 'int'",
               previous->name, previous->position.line);
    return true;
}

// Whether the declaration may stand beside the earlier ones; if not, it is reported.
static bool agrees(Parser *parser, const Symbol *previous, const Declarator *declarator,
                   Linkage linkage, bool is_definition) {
    const char *name = previous->name;
    Position position = declarator->position;
    if (!(previous->is_implicit ? fits_assumption(parser, previous, declarator)
                                : types_compatible(previous->type, declarator->type)))
        error_at(parser, position, "conflicting types for '%s': %s here, but %s before", name,
                 quote_type(parser, declarator->type), quote_type(parser, previous->type));
    else if (linkage != previous->linkage && !previous->is_replaceable)
        error_at(parser, position, "'%s' is %s", name,
                 linkage == LINKAGE_INTERNAL ? "'static' here, but was not before"
                                             : "not 'static' here, but was before");
    else if (is_definition && previous->is_defined && !previous->is_tentative &&
             !previous->is_replaceable)
        error_at(parser, position, "redefinition of '%s'", name);
    else
        return true;
    note_at(parser, previous->position,
            previous->is_implicit ? "'%s' was called here before any declaration; declare it above"
                                  : "'%s' was declared here",
            name);
    return false;
}

// A program may use a library name for a thing of its own.
static bool hides(const Symbol *previous, const Type *type, const Specifiers *specifiers) {
    return (previous->is_library || previous->has_borrowed_prototype) &&
           (specifiers->storage == KEYWORD_STATIC || !types_compatible(previous->type, type));
}

// An inline definition (C17 6.7.4p7) gives way to an external one. gnu89 has it the other way
// round.
static void note_inline(const Parser *parser, Symbol *symbol, const Specifiers *specifiers,
                        const Declarator *declarator, bool is_definition) {
    bool is_gnu = parser->is_c89 || declarator->attributes.is_gnu_inline;
    bool is_extern = specifiers->storage == KEYWORD_EXTERN;
    bool is_inline_only = specifiers->is_inline && is_extern == is_gnu;
    symbol->is_inline |= specifiers->is_inline;
    if (is_gnu && is_definition)
        symbol->is_declared_extern = !is_inline_only;
    else if (!parser->scope_depth && !is_gnu && !symbol->is_replaceable)
        symbol->is_declared_extern |= !is_inline_only;
    if (is_definition)
        symbol->is_replaceable = is_gnu && is_inline_only;
}

Symbol *declare_linked(Parser *parser, const Specifiers *specifiers, const Declarator *declarator,
                       bool is_definition) {
    Name *name = declarator->name;
    const Type *type = declarator->type;
    const Symbol *neighbour = lookup_in_this_scope(parser, name);
    if (neighbour && !neighbour->linkage)
        check_redeclaration(parser, name, declarator->position);
    if (parser->scope_depth && specifiers->storage && specifiers->storage != KEYWORD_EXTERN)
        error_at(parser, declarator->position,
                 "a function declared in a block can only be 'extern'");
    if (type->is_variably_modified && type->kind != TYPE_FUNCTION)
        error_at(parser, declarator->position, "the type of '%s' cannot have a variable length",
                 name->text);

    Symbol *symbol = find_linked_symbol(parser, name->text);
    if (symbol && hides(symbol, type, specifiers))
        symbol = NULL;
    Linkage linkage = linkage_of(parser, specifiers, type, symbol);
    if (symbol && agrees(parser, symbol, declarator, linkage, is_definition)) {
        symbol->type = symbol->is_implicit ? type : composite_type(parser, symbol->type, type);
        symbol->size = max_u64(symbol->size, type_size(symbol->type));
        symbol->linkage = linkage;
        symbol->is_implicit = false;
    } else {
        symbol = new_linked_symbol(parser, name->text, type, linkage, declarator->position);
        if (!is_definition)
            borrow_from_library(parser, symbol, name);
    }
    apply_attributes(symbol, &declarator->attributes);
    if (declarator->attributes.alias)
        VECTOR_PUSH(parser->arena, &parser->aliases, symbol);
    if (type->kind == TYPE_FUNCTION)
        note_inline(parser, symbol, specifiers, declarator, is_definition);
    if (neighbour != symbol)
        bind_symbol(parser, name, symbol);
    return symbol;
}

static void complete_tentative(Parser *parser, Symbol *symbol) {
    const Type *type = symbol->type;
    if (type->kind == TYPE_ARRAY && !type->has_length) {
        warning_at(parser, symbol->position, "the array '%s' has no length, so it gets one element",
                   symbol->name);
        symbol->type = array_of(parser, type->target, 1, symbol->position);
    } else if (!type_is_complete(type)) {
        error_at(parser, symbol->position, "'%s' has the incomplete type %s%s", symbol->name,
                 quote_type(parser, type), incomplete_type_hint(parser, type));
    }
    symbol->size = type_size(symbol->type);
    symbol->alignment = max_u64(symbol->alignment, type_alignment(symbol->type));
}

// An alias is a mere declaration that the linker resolves to its target.
static void resolve_alias(Parser *parser, Symbol *alias) {
    const Symbol *target = find_linked_symbol(parser, alias->link_name);
    if (!target || target == alias) {
        error_at(parser, alias->position, "'%s' is an alias of '%s', which is not defined",
                 alias->name, alias->link_name);
        return;
    }
    alias->link_name = target->link_name;
    alias->linkage = target->linkage;
    alias->is_defined = alias->is_tentative = alias->is_weak = false;
}

void finish_linked_symbols(Parser *parser) {
    for (uint32_t i = 0; i < parser->unit->symbols.count; i++) {
        Symbol *symbol = parser->unit->symbols.items[i];
        if (symbol->is_tentative)
            complete_tentative(parser, symbol);
        align_large_array(symbol);
        if (symbol->is_inline && !symbol->is_declared_extern && symbol->linkage == LINKAGE_EXTERNAL)
            symbol->is_weak |= symbol->is_defined;
        if (symbol->kind == SYMBOL_FUNCTION && !symbol->is_defined && symbol->first_use.line &&
            symbol->linkage != LINKAGE_EXTERNAL && symbol->link_name == symbol->name)
            error_at(parser, symbol->first_use, "the function '%s' is used but never defined",
                     symbol->name);
    }
    for (uint32_t i = 0; i < parser->aliases.count; i++)
        resolve_alias(parser, parser->aliases.items[i]);
}
