// What names mean where: ordinary identifiers, tags, and the built-in headers' declarations.
#pragma once

#include "compiler/parse/derive.h"

// Name.binding and Name.tag point to the innermost of these.
struct Binding {
    Name *name;
    Symbol *symbol; // NULL for a tag
    const Type *tag;
    Binding *shadowed;
    Binding *previous; // in the parser's list
    uint32_t depth;
    bool gives_way; // to the program's own declaration: it is a header's, or was assumed
};

static inline void push_scope(Parser *parser) {
    parser->scope_depth++;
}

// Also warns of the variables that were never used.
void pop_scope(Parser *parser);
// Ends a parameter list's scope in such a way that the function's body can take it up again.
const Binding *suspend_scope(Parser *parser);
void resume_scope(Parser *parser, const Binding *bindings);

void bind_symbol(Parser *parser, Name *name, Symbol *symbol);
void bind_tag(Parser *parser, Name *name, const Type *type);
// For a name that has no binding: one that outlasts every scope, and gives way to any declaration.
void bind_outermost(Parser *parser, Name *name, Symbol *symbol);
// Stops further errors about a name that is not declared.
void bind_as_error(Parser *parser, Name *name);

Symbol *lookup_in_headers(Parser *parser, Name *name);

static inline Symbol *lookup(Parser *parser, Name *name) {
    if (name->binding)
        return ((Binding *)name->binding)->symbol;
    return name->shared ? lookup_in_headers(parser, name) : NULL;
}

// What the program itself declared in the current scope, or NULL.
Symbol *lookup_in_this_scope(const Parser *parser, const Name *name);
const Type *lookup_tag(const Parser *parser, const Name *name);
const Type *lookup_tag_in_this_scope(const Parser *parser, const Name *name);
// The type if the token is a typedef's name, else NULL.
const Type *lookup_typedef(Parser *parser, const Token *token);

// What a built-in header declares under this name, whether or not it was included. Read-only.
const Symbol *library_symbol(const Name *name);
const Type *library_tag(const Name *name);
// The unit's own Symbol for one of those, a function or an object.
Symbol *adopt_library_symbol(Parser *parser, const Symbol *shared);

// Something with linkage that was declared anywhere in the unit, or NULL.
Symbol *find_linked_symbol(const Parser *parser, const char *name);
Symbol *new_linked_symbol(Parser *parser, const char *name, const Type *type, Linkage linkage,
                          Position position);
// A function or static object without linkage; `name` may be NULL.
Symbol *new_unit_symbol(Parser *parser, const char *name, const Type *type, Position position);
// Belongs to no function yet.
Symbol *new_symbol(Parser *parser, SymbolKind kind, const char *name, const Type *type,
                   Position position);
// In the function or parameter list being read; `name` may be NULL.
Symbol *new_local(Parser *parser, const char *name, const Type *type, Position position);
// Once its type is final: the ABI aligns an array variable of 16 bytes or more to 16.
void align_large_array(Symbol *symbol);
void add_to_function(FunctionContext *function, Arena *arena, Symbol *symbol);
