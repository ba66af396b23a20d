// Scopes and symbols.
#include "compiler/parse/statement.h"

static void warn_if_unused(Parser *parser, const Symbol *symbol) {
    bool is_variable = symbol->kind == SYMBOL_LOCAL || symbol->kind == SYMBOL_STATIC;
    if (is_variable && !symbol->is_mentioned && !symbol->is_parameter && !symbol->linkage &&
        !parser->diagnostics->error_count)
        warning_at(parser, symbol->position, "unused variable '%s'", symbol->name);
}

// Gives the scope's bindings oldest first, so that `previous` leads to the next.
const Binding *suspend_scope(Parser *parser) {
    Binding *oldest = NULL;
    while (parser->bindings && parser->bindings->depth == parser->scope_depth) {
        Binding *binding = parser->bindings;
        parser->bindings = binding->previous;
        *(binding->symbol ? &binding->name->binding : &binding->name->tag) = binding->shadowed;
        binding->previous = oldest;
        oldest = binding;
    }
    parser->scope_depth--;
    return oldest;
}

void resume_scope(Parser *parser, const Binding *bindings) {
    push_scope(parser);
    for (const Binding *binding = bindings; binding; binding = binding->previous) {
        if (binding->symbol)
            bind_symbol(parser, binding->name, binding->symbol);
        else
            bind_tag(parser, binding->name, binding->tag);
    }
}

void pop_scope(Parser *parser) {
    for (const Binding *binding = suspend_scope(parser); binding; binding = binding->previous)
        if (binding->symbol)
            warn_if_unused(parser, binding->symbol);
}

static Binding *add_binding(Parser *parser, Name *name, void **slot) {
    Binding *binding = ARENA_NEW(parser->arena, Binding);
    *binding = (Binding){.name = name, .shadowed = *slot, .depth = parser->scope_depth};
    *slot = binding;
    if (parser->scope_depth) {
        binding->previous = parser->bindings;
        parser->bindings = binding;
    }
    return binding;
}

void bind_symbol(Parser *parser, Name *name, Symbol *symbol) {
    add_binding(parser, name, &name->binding)->symbol = symbol;
}

void bind_tag(Parser *parser, Name *name, const Type *type) {
    add_binding(parser, name, &name->tag)->tag = type;
}

void bind_outermost(Parser *parser, Name *name, Symbol *symbol) {
    Binding *binding = ARENA_NEW(parser->arena, Binding);
    *binding = (Binding){.name = name, .symbol = symbol, .gives_way = true};
    name->binding = binding;
}

void bind_as_error(Parser *parser, Name *name) {
    if (!name->binding)
        bind_outermost(
            parser, name,
            new_symbol(parser, SYMBOL_CONSTANT, name->text, basic_type(TYPE_ERROR), (Position){0}));
}

const Symbol *library_symbol(const Name *name) {
    const Binding *binding = name->shared ? name->shared->binding : NULL;
    return binding ? binding->symbol : NULL;
}

const Type *library_tag(const Name *name) {
    const Binding *binding = name->shared ? name->shared->tag : NULL;
    return binding ? binding->tag : NULL;
}

// What no header declares, such as __builtin_va_list, is always there.
static bool is_included(const Parser *parser, Position declared) {
    return !declared.line || header_set_has(&parser->tokens->included, declared.file);
}

static void add_to_unit(Parser *parser, Symbol *symbol) {
    symbol->index = parser->unit->symbols.count;
    VECTOR_PUSH(parser->arena, &parser->unit->symbols, symbol);
    if (symbol->linkage)
        map_put(parser->arena, &parser->linked_symbols, symbol->name, strlen(symbol->name), symbol);
}

Symbol *adopt_library_symbol(Parser *parser, const Symbol *shared) {
    Symbol *symbol = find_linked_symbol(parser, shared->name);
    if (symbol)
        return symbol;
    symbol = ARENA_NEW(parser->arena, Symbol);
    *symbol = *shared;
    symbol->is_library = true;
    add_to_unit(parser, symbol);
    return symbol;
}

Symbol *lookup_in_headers(Parser *parser, Name *name) {
    const Symbol *shared = library_symbol(name);
    if (!shared || !is_included(parser, shared->position))
        return NULL;
    // Typedefs and enumerators are never written to, so they need no copy.
    Symbol *symbol = shared->linkage ? adopt_library_symbol(parser, shared) : (Symbol *)shared;
    bind_outermost(parser, name, symbol);
    return symbol;
}

Symbol *lookup_in_this_scope(const Parser *parser, const Name *name) {
    const Binding *binding = name->binding;
    bool is_here = binding && binding->depth == parser->scope_depth && !binding->gives_way;
    return is_here ? binding->symbol : NULL;
}

const Type *lookup_tag(const Parser *parser, const Name *name) {
    if (name->tag)
        return ((const Binding *)name->tag)->tag;
    const Type *shared = library_tag(name);
    return shared && is_included(parser, shared->record->position) ? shared : NULL;
}

const Type *lookup_tag_in_this_scope(const Parser *parser, const Name *name) {
    const Binding *binding = name->tag;
    return binding && binding->depth == parser->scope_depth ? binding->tag : NULL;
}

const Type *lookup_typedef(Parser *parser, const Token *token) {
    if (token->kind != TOKEN_IDENTIFIER)
        return NULL;
    const Symbol *symbol = lookup(parser, token->name);
    return symbol && symbol->kind == SYMBOL_TYPEDEF ? symbol->type : NULL;
}

Symbol *find_linked_symbol(const Parser *parser, const char *name) {
    return map_get(&parser->linked_symbols, name, strlen(name));
}

Symbol *new_symbol(Parser *parser, SymbolKind kind, const char *name, const Type *type,
                   Position position) {
    Symbol *symbol = ARENA_NEW(parser->arena, Symbol);
    symbol->kind = kind;
    symbol->name = name;
    symbol->type = type;
    symbol->position = position;
    symbol->alignment = max_u64(type_alignment(type), 1);
    symbol->size = type_size(type);
    return symbol;
}

Symbol *new_linked_symbol(Parser *parser, const char *name, const Type *type, Linkage linkage,
                          Position position) {
    SymbolKind kind = type->kind == TYPE_FUNCTION ? SYMBOL_FUNCTION : SYMBOL_STATIC;
    Symbol *symbol = new_symbol(parser, kind, name, type, position);
    symbol->linkage = linkage;
    symbol->link_name = name;
    add_to_unit(parser, symbol);
    return symbol;
}

Symbol *new_unit_symbol(Parser *parser, const char *name, const Type *type, Position position) {
    Symbol *symbol = new_linked_symbol(parser, name, type, LINKAGE_NONE, position);
    symbol->is_defined = symbol->kind == SYMBOL_STATIC;
    return symbol;
}

void align_large_array(Symbol *symbol) {
    if (symbol->name && symbol->type->kind == TYPE_ARRAY && symbol->type->size >= 16)
        symbol->alignment = max_u64(symbol->alignment, 16);
}

void add_to_function(FunctionContext *function, Arena *arena, Symbol *symbol) {
    symbol->owner = function;
    symbol->index = function->body->locals.count;
    VECTOR_PUSH(arena, &function->body->locals, symbol);
}

Symbol *new_local(Parser *parser, const char *name, const Type *type, Position position) {
    Symbol *symbol = new_symbol(parser, SYMBOL_LOCAL, name, type, position);
    // With neither, it is in an expression at file scope, which is never evaluated.
    if (parser->prototype)
        VECTOR_PUSH(parser->arena, &parser->prototype->temporaries, symbol);
    else if (parser->function)
        add_to_function(parser->function, parser->arena, symbol);
    return symbol;
}
