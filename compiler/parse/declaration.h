// Declarations: specifiers, attributes, declarators, initialisers and function definitions.
#pragma once

#include "compiler/parse/expression.h"

// Statements being gathered for a block.
typedef struct {
    Stmt *first, *last;
} StmtList;

// attributes.c

typedef struct {
    uint32_t alignment; // 0 unless asked for
    uint16_t priority;
    uint8_t mode_size; // in bytes, or 0
    uint8_t format_kind, format_index, format_first;
    bool is_packed, is_unused, is_noreturn, is_weak, is_constructor, is_destructor;
    bool is_gnu_inline, is_transparent;
    Symbol *cleanup;
    const char *link_name, *alias;
} Attributes;

static inline bool at_attribute(const Parser *parser) {
    return keyword_of(parser->token) == KEYWORD_ATTRIBUTE ||
           (at(parser, TOKEN_LEFT_BRACKET) && peek(parser)->kind == TOKEN_LEFT_BRACKET);
}

// Any number of __attribute__((…)) and [[…]], added to `attributes`.
void parse_attributes(Parser *parser, Attributes *attributes);
void skip_attributes(Parser *parser);
// A constant power of two, or 0.
uint32_t parse_alignment(Parser *parser);

// specifiers.c and record.c

typedef struct {
    const Type *type; // NULL for `__auto_type`
    Keyword storage;  // `typedef`, `extern`, `static`, `auto`, `register`, or none
    uint8_t qualifiers;
    bool is_inline, is_constexpr, is_thread_local;
    bool is_implicit_int, defines_anonymous_record;
    Attributes attributes;
    Position position;
} Specifiers;

bool starts_type_name(Parser *parser, const Token *token);
bool starts_declaration(Parser *parser);
// Whether the token is an undeclared name that stands where only a type could.
bool is_unknown_type_name(Parser *parser, const Token *token);
void parse_specifiers(Parser *parser, Specifiers *specifiers);
// 0 if the next token is no qualifier.
uint8_t consume_qualifier(Parser *parser);
const Type *parse_record(Parser *parser, Specifiers *specifiers);
const Type *parse_enum(Parser *parser);
const Type *declare_tag(Parser *parser, TypeKind kind, const Token *tag, Position position);
// The type that a `struct`, `union` or `enum` specifier names, declared if it is new. `tag` is NULL
// if it has none. An enum's `kind` is TYPE_UINT.
const Type *resolve_tag(Parser *parser, TypeKind kind, const Token *tag, Position position);

// declarator.c

// What a parameter list leaves for the function's body, if one follows.
struct Prototype {
    VECTOR(Symbol *) parameters, temporaries;
    VECTOR(const Token *) old_style_names;
    const Binding *bindings; // for resume_scope
    // Uses of an enclosing function's locals, which a nested function has to capture.
    ExprList outer_references;
    Expr *size_setup;
    bool is_variadic, is_old_style;
};

typedef struct {
    const Type *type;
    Name *name; // NULL in an abstract declarator
    Position position;
    Prototype *prototype; // where it declares a function
    Attributes attributes;
    uint8_t array_qualifiers; // of a parameter such as `int a[const]`
} Declarator;

typedef enum { DECLARATOR_NAMED, DECLARATOR_ABSTRACT, DECLARATOR_PARAMETER } DeclaratorForm;

void parse_declarator(Parser *parser, const Specifiers *specifiers, DeclaratorForm form,
                      Declarator *declarator);
// `size_setup` is set to what has to be evaluated before the type's size is known, or to NULL.
const Type *parse_type_name(Parser *parser, Expr **size_setup);
// Binds a parameter in the current scope.
Symbol *declare_parameter(Parser *parser, const Specifiers *specifiers,
                          const Declarator *declarator);

static inline Expr *take_size_setup(Parser *parser) {
    Expr *setup = parser->size_setup;
    parser->size_setup = NULL;
    return setup;
}

// declaration.c and linkage.c

// `block` is NULL at file scope.
void parse_declaration(Parser *parser, StmtList *block);
void parse_static_assert(Parser *parser);
// Brings a variable into scope for the code generator.
Stmt *append_declaration(Parser *parser, StmtList *block, Symbol *symbol);
// Reports a clash with what this scope already declares under the name.
void check_redeclaration(Parser *parser, const Name *name, Position position);
// A function or an object with linkage, merged with the earlier declarations of it.
Symbol *declare_linked(Parser *parser, const Specifiers *specifiers, const Declarator *declarator,
                       bool is_definition);
// For a name that is called but was never declared.
Symbol *declare_implicitly(Parser *parser, const Token *token);
// What the attributes say about a function or a static object.
void apply_attributes(Symbol *symbol, const Attributes *attributes);
// Settles tentative definitions and aliases, and reports what was left undefined.
void finish_linked_symbols(Parser *parser);

// function.c

// From after the declarator to the closing brace. `block` is NULL unless the function is nested.
void parse_function_definition(Parser *parser, const Specifiers *specifiers, Declarator *declarator,
                               StmtList *block);

// initializer.c

// One step in giving an object its first value. Later steps override earlier ones.
typedef struct {
    enum {
        STEP_STORE,  // `value`, of which `size` bytes count, or into `bit_field`
        STEP_CLEAR,  // `size` bytes
        STEP_REPEAT, // the `size` bytes at `offset`, until there are `count` copies in a row
    } kind;
    uint64_t offset, size;
    Expr *value;
    union {
        const Member *bit_field;
        uint64_t count;
    };
} InitializerStep;

typedef struct {
    const Type *type; // with the length that the initialiser gave an array
    uint64_t size;    // with a flexible array member's elements
    VECTOR(InitializerStep) steps;
    bool has_overlap; // else the steps ascend
} Initializer;

void parse_initializer(Parser *parser, const Type *type, Initializer *initializer);

// static_data.c and local_data.c

// Reads the initialiser of a static object into its data, and completes its type.
void parse_static_initializer(Parser *parser, Symbol *symbol);
// Reports any value that is not constant.
void build_static_data(Parser *parser, const Initializer *initializer, Symbol *symbol);
// What carries the initialiser out on a local, whose type it completes.
Expr *build_local_initializer(Parser *parser, const Initializer *initializer, Symbol *symbol);
// The scalar that lies at a place in static data, which has no relocations.
Expr *read_static_data(Parser *parser, StaticAddress place, const Type *type, Position position);
// An lvalue: static at file scope and in static initialisers, else a local.
Expr *make_unnamed_object(Parser *parser, const Initializer *initializer, Position position);
// From the opening brace.
Expr *parse_compound_literal(Parser *parser, const Type *type, Position position);
