// GNU and C23 attributes. Those that change nothing a program can see are skipped.
#include "compiler/parse/declaration.h"

enum { LARGEST_NATURAL_ALIGNMENT = 16 };

// Attributes can be spelt `name` or `__name__`.
static bool is_word(const Token *token, const char *word) {
    if (token->kind != TOKEN_IDENTIFIER)
        return false;
    const char *text = token->name->text;
    size_t size = token->name->size;
    if (size > 4 && strncmp(text, "__", 2) == 0 && strcmp(text + size - 2, "__") == 0)
        return size - 4 == strlen(word) && strncmp(text + 2, word, size - 4) == 0;
    return strcmp(text, word) == 0;
}

uint32_t parse_alignment(Parser *parser) {
    Position position = parser->token->position;
    const Expr *constant = parse_integer_constant(parser, "an alignment");
    uint128_t value = constant ? constant->integer : 0;
    if (value & (value - 1))
        error_at(parser, position, "an alignment must be a power of two");
    else if (value > MAX_ALIGNMENT)
        error_at(parser, position, "alignment is too large: the limit is %d", MAX_ALIGNMENT);
    else
        return value;
    return 0;
}

static uint64_t parse_small_number(Parser *parser, uint64_t most) {
    const Expr *constant = parse_integer_constant(parser, "an attribute's argument");
    return constant && constant->integer <= most ? constant->integer : 0;
}

static void parse_format(Parser *parser, Attributes *attributes) {
    const Token *kind = expect_identifier(parser, "a kind of format");
    attributes->format_kind = is_word(kind, "printf") || is_word(kind, "gnu_printf") ? FORMAT_PRINTF
                              : is_word(kind, "scanf") || is_word(kind, "gnu_scanf") ? FORMAT_SCANF
                                                                                     : FORMAT_NONE;
    expect(parser, TOKEN_COMMA);
    attributes->format_index = parse_small_number(parser, UINT8_MAX);
    expect(parser, TOKEN_COMMA);
    attributes->format_first = parse_small_number(parser, UINT8_MAX);
}

static void parse_mode(Parser *parser, Attributes *attributes) {
    static const struct {
        const char *name;
        uint8_t size;
    } modes[] = {{"QI", 1},   {"HI", 2},      {"SI", 4}, {"DI", 8}, {"TI", 16}, {"byte", 1},
                 {"word", 8}, {"pointer", 8}, {"SF", 4}, {"DF", 8}, {"XF", 16}};
    const Token *mode = expect_identifier(parser, "a mode");
    for (size_t i = 0; i < COUNT_OF(modes); i++)
        if (is_word(mode, modes[i].name))
            attributes->mode_size = modes[i].size;
    if (!attributes->mode_size)
        error_at(parser, mode->position, "the mode '%s' is not supported", mode->name->text);
}

static void parse_cleanup(Parser *parser, Attributes *attributes) {
    const Token *name = expect_identifier(parser, "a function's name");
    Symbol *function = lookup(parser, name->name);
    if (function && function->kind == SYMBOL_FUNCTION)
        attributes->cleanup = function;
    else
        error_at(parser, name->position, "the cleanup '%s' is not a declared function",
                 name->name->text);
}

// From after the opening parenthesis. False, with nothing read, if the arguments do not matter.
static bool parse_attribute_arguments(Parser *parser, const Token *name, Attributes *attributes) {
    if (at(parser, TOKEN_RIGHT_PAREN))
        return false;
    if (is_word(name, "aligned"))
        attributes->alignment = max_u64(attributes->alignment, parse_alignment(parser));
    else if (is_word(name, "constructor") || is_word(name, "destructor"))
        attributes->priority = parse_small_number(parser, UINT16_MAX);
    else if (is_word(name, "format"))
        parse_format(parser, attributes);
    else if (is_word(name, "mode"))
        parse_mode(parser, attributes);
    else if (is_word(name, "cleanup"))
        parse_cleanup(parser, attributes);
    else if (is_word(name, "alias"))
        attributes->alias = string_literal_text(parse_string(parser));
    else
        return false;
    return true;
}

// attribute: [ vendor :: ] name [ ( arguments ) ]
static void parse_attribute(Parser *parser, Attributes *attributes) {
    const Token *name = advance(parser);
    if (at(parser, TOKEN_COLON) && peek(parser)->kind == TOKEN_COLON) {
        parser->token += 2;
        name = advance(parser);
    }
    // Ignoring these would change what the program means.
    if (is_word(name, "vector_size") || is_word(name, "scalar_storage_order") ||
        is_word(name, "ms_struct") || is_word(name, "ifunc"))
        fatal_error(parser, name->position, "the attribute '%s' is not supported",
                    name->name->text);
    attributes->is_packed |= is_word(name, "packed");
    attributes->is_unused |= is_word(name, "unused") || is_word(name, "maybe_unused");
    attributes->is_noreturn |= is_word(name, "noreturn") || is_word(name, "_Noreturn");
    attributes->is_weak |= is_word(name, "weak");
    attributes->is_constructor |= is_word(name, "constructor");
    attributes->is_destructor |= is_word(name, "destructor");
    attributes->is_gnu_inline |= is_word(name, "gnu_inline");
    attributes->is_transparent |= is_word(name, "transparent_union");

    const Token *open = parser->token;
    if (consume(parser, TOKEN_LEFT_PAREN)) {
        if (parse_attribute_arguments(parser, name, attributes)) {
            expect(parser, TOKEN_RIGHT_PAREN);
            return;
        }
        parser->token = open;
        skip_brackets(parser);
    }
    if (is_word(name, "aligned"))
        attributes->alignment = max_u64(attributes->alignment, LARGEST_NATURAL_ALIGNMENT);
}

void parse_attributes(Parser *parser, Attributes *attributes) {
    while (at_attribute(parser)) {
        bool is_gnu = consume_keyword(parser, KEYWORD_ATTRIBUTE);
        for (int i = 0; i < 2; i++)
            expect(parser, is_gnu ? TOKEN_LEFT_PAREN : TOKEN_LEFT_BRACKET);
        do {
            if (at(parser, TOKEN_IDENTIFIER))
                parse_attribute(parser, attributes);
        } while (consume(parser, TOKEN_COMMA));
        for (int i = 0; i < 2; i++)
            expect(parser, is_gnu ? TOKEN_RIGHT_PAREN : TOKEN_RIGHT_BRACKET);
    }
}

void skip_attributes(Parser *parser) {
    if (!at_attribute(parser))
        return;
    Attributes ignored = {0};
    parse_attributes(parser, &ignored);
}
