// Enum specifiers (C17 6.7.2.2). As in gcc, an enum is unsigned unless it has a negative value.
#include "compiler/parse/declaration.h"

typedef struct {
    Type *type;
    const Type *fixed; // C23's `enum name : type`, or NULL
    int128_t next, lowest, highest;
} Enumeration;

static bool holds(const Type *type, int128_t value) {
    return (int128_t)wrap_integer(type, value) == value && (value >= 0 || type_is_signed(type));
}

// The smallest type, from `size` bytes up, that holds both values.
static const Type *type_holding(uint64_t size, int128_t lowest, int128_t highest) {
    for (;; size *= 2) {
        const Type *type = integer_of_size(size, lowest < 0);
        if (size == 8 || (holds(type, lowest) && holds(type, highest)))
            return type;
    }
}

// enumerator: name [ = constant ]
static void parse_enumerator(Parser *parser, Enumeration *enumeration) {
    const Token *name = expect_identifier(parser, "the name of an enumerator");
    skip_attributes(parser);
    int128_t value = enumeration->next;
    if (consume(parser, TOKEN_ASSIGN)) {
        const Expr *constant = parse_integer_constant(parser, "an enumerator's value");
        value = constant ? (int128_t)constant->integer : value;
    } else if (value == (int128_t)INT32_MAX + 1 && !enumeration->fixed) {
        error_at(parser, name->position, "the value of '%s' overflows 'int'", name->name->text);
    }
    const Type *type = enumeration->fixed                   ? enumeration->fixed
                       : holds(basic_type(TYPE_INT), value) ? basic_type(TYPE_INT)
                                                            : type_holding(4, value, value);
    if (!holds(type, value)) {
        error_at(parser, name->position, "the value of '%s' does not fit in %s", name->name->text,
                 quote_type(parser, type));
        value = 0;
    }
    enumeration->lowest = value < enumeration->lowest ? value : enumeration->lowest;
    enumeration->highest = value > enumeration->highest ? value : enumeration->highest;
    enumeration->next = value + 1;

    check_redeclaration(parser, name->name, name->position);
    Symbol *symbol = new_symbol(parser, SYMBOL_CONSTANT, name->name->text, type, name->position);
    symbol->value = make_integer(parser, type, value, name->position);
    bind_symbol(parser, name->name, symbol);
    VECTOR_PUSH(parser->arena, &enumeration->type->record->members,
                (Member){symbol->name, type, name->position, .offset = value});
}

static const Type *parse_fixed_type(Parser *parser) {
    if (!at(parser, TOKEN_COLON) || !starts_type_name(parser, peek(parser)))
        return NULL;
    advance(parser);
    Specifiers specifiers;
    enter_nesting(parser);
    parse_specifiers(parser, &specifiers);
    leave_nesting(parser);
    if (!specifiers.type || !type_is_integer(specifiers.type))
        syntax_error(parser, specifiers.position, "an enum's type must be an integer type");
    return basic_type(specifiers.type->kind);
}

// enum [ tag ] [ : type ] [ { enumerator { , enumerator } [ , ] } ]
const Type *parse_enum(Parser *parser) {
    Position position = advance(parser)->position;
    Attributes attributes = {0};
    parse_attributes(parser, &attributes);
    const Token *tag = is_name(parser->token) ? advance(parser) : NULL;
    const Type *fixed = parse_fixed_type(parser);
    const Type *type = resolve_tag(parser, TYPE_UINT, tag, position);
    if (!consume(parser, TOKEN_LEFT_BRACE))
        return type;

    // A tag that is being defined belongs to this unit, so its type may be written.
    Enumeration enumeration = {.type = (Type *)type, .fixed = fixed};
    Record *record = type->record;
    record->is_complete = true; // from the start, so that a syntax error does not spread
    do
        parse_enumerator(parser, &enumeration);
    while (consume(parser, TOKEN_COMMA) && !at(parser, TOKEN_RIGHT_BRACE));
    if (!consume(parser, TOKEN_RIGHT_BRACE))
        fail_expecting(parser, "',' or '}'");
    parse_attributes(parser, &attributes);

    uint64_t least_size = attributes.mode_size   ? attributes.mode_size
                          : attributes.is_packed ? 1
                                                 : 4;
    *enumeration.type =
        *(fixed ? fixed : type_holding(least_size, enumeration.lowest, enumeration.highest));
    enumeration.type->record = record;
    return type;
}
