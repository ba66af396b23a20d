// Character constants and string literals (C17 6.4.4.4, 6.4.5). The execution character set is
// UTF-8, and wide characters are UTF-16 or UTF-32.
#include "compiler/parse/expression.h"

#include "base/text.h"

#include <ctype.h>

// Code units being gathered, little-endian. There is room for one unit for each byte of source.
typedef struct {
    char *bytes;
    size_t size;
    uint32_t unit_size;
} Units;

static TypeKind element_kind(const Token *token) {
    switch (token->text[0]) {
    case 'L':
        return TYPE_INT;
    case 'U':
        return TYPE_UINT;
    case 'u':
        return token->text[1] == '8' ? TYPE_CHAR : TYPE_USHORT;
    default:
        return TYPE_CHAR;
    }
}

static void add_unit(Units *units, uint32_t unit) {
    for (uint32_t i = 0; i < units->unit_size; i++)
        units->bytes[units->size++] = (char)(unit >> 8 * i);
}

static void add_code_point(Units *units, uint32_t code_point) {
    if (units->unit_size == 1) {
        units->size += utf8_encode(code_point, units->bytes + units->size);
    } else if (units->unit_size == 2 && code_point > 0xFFFF) {
        add_unit(units, 0xD800 + ((code_point - 0x10000) >> 10));
        add_unit(units, 0xDC00 + (code_point & 0x3FF));
    } else {
        add_unit(units, code_point);
    }
}

// Reads at most `limit` digits; the closing quote stops it. The value sticks above 32 bits.
static uint64_t read_digits(const char **text, uint32_t base, size_t limit) {
    uint64_t value = 0;
    for (; limit && isxdigit((unsigned char)**text); limit--, ++*text) {
        uint32_t digit = **text <= '9' ? **text - '0' : (**text | 32) - 'a' + 10;
        if (digit >= base)
            break;
        value = value * base + digit;
        if (value > UINT32_MAX)
            value = 1ULL << 32 | (uint32_t)value;
    }
    return value;
}

static const char *read_universal_name(Parser *parser, const Token *token, const char *text,
                                       Units *units) {
    size_t digit_count = *text++ == 'u' ? 4 : 8;
    const char *start = text;
    uint64_t value = read_digits(&text, 16, digit_count);
    if (text != start + digit_count)
        error_at(parser, token->position,
                 "'\\%c' needs %zu hexadecimal digits; write '\\\\' for a backslash", start[-1],
                 digit_count);
    else if (value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        error_at(parser, token->position, "'\\%.*s' is not a Unicode character",
                 (int)digit_count + 1, start - 1);
    else
        add_code_point(units, value);
    return text;
}

// `text` is just past the backslash. Returns where the escape ends.
static const char *read_escape(Parser *parser, const Token *token, const char *text, Units *units) {
    static const char letters[] = "abfnrtveE\\'\"?", meanings[] = "\a\b\f\n\r\t\v\033\033\\'\"?";
    if (*text == 'u' || *text == 'U')
        return read_universal_name(parser, token, text, units);
    if (*text == 'x' || (*text >= '0' && *text <= '7')) {
        bool is_hexadecimal = *text == 'x';
        const char *digits = text += is_hexadecimal;
        uint64_t value =
            is_hexadecimal ? read_digits(&text, 16, SIZE_MAX) : read_digits(&text, 8, 3);
        if (text == digits)
            error_at(parser, token->position, "'\\x' needs hexadecimal digits after it");
        else if (value >> 8 * units->unit_size)
            warning_at(parser, token->position, "escape sequence is out of range");
        add_unit(units, value);
        return text;
    }
    const char *letter = memchr(letters, *text, sizeof letters - 1);
    if (letter) {
        add_unit(units, meanings[letter - letters]);
        return text + 1;
    }
    warning_at(parser, token->position, "unknown escape sequence '\\%c'",
               isprint((unsigned char)*text) ? *text : '?');
    return text;
}

static void read_literal(Parser *parser, const Token *token, Units *units) {
    const char *end = token->text + token->size - 1;
    const char *text = (const char *)memchr(token->text, *end, token->size) + 1;
    while (text < end) {
        uint32_t code_point;
        size_t size;
        if (*text == '\\') {
            text = read_escape(parser, token, text + 1, units);
        } else if (units->unit_size > 1 && (size = utf8_decode(text, end - text, &code_point))) {
            add_code_point(units, code_point);
            text += size;
        } else {
            add_unit(units, (unsigned char)*text++);
        }
    }
}

static Units new_units(Parser *parser, TypeKind kind, size_t source_size) {
    uint32_t unit_size = basic_type(kind)->size;
    return (Units){arena_alloc_array(parser->arena, source_size, unit_size), 0, unit_size};
}

Expr *parse_character(Parser *parser) {
    const Token *token = advance(parser);
    TypeKind kind = element_kind(token);
    Units units = new_units(parser, kind, token->size);
    read_literal(parser, token, &units);
    if (!units.size)
        return invalid(parser, token->position, "empty character constant");
    if (units.size > units.unit_size)
        warning_at(parser, token->position,
                   "this holds more than one character; a string goes in double quotes");
    uint32_t value = 0;
    if (token->text[0] != '\'') {
        memcpy(&value, units.bytes + units.size - units.unit_size, units.unit_size);
        return make_integer(parser, basic_type(kind == TYPE_CHAR ? TYPE_UCHAR : kind), value,
                            token->position);
    }
    for (size_t i = 0; i < units.size; i++)
        value = value << 8 | (unsigned char)units.bytes[i];
    return make_int(parser, units.size == 1 ? (int8_t)value : (int32_t)value, token->position);
}

// Equal literals are one object, as in gcc. The byte after the units is free to tell types apart.
static Expr *make_literal(Parser *parser, TypeKind kind, Units units, Position position) {
    units.bytes[units.size] = (char)kind;
    Symbol *symbol = map_get(&parser->string_literals, units.bytes, units.size + 1);
    if (!symbol) {
        const Type *type =
            array_of(parser, basic_type(kind), units.size / units.unit_size, position);
        symbol = new_unit_symbol(parser, NULL, type, position);
        symbol->is_string = symbol->is_read_only = true;
        DataRun *run = ARENA_NEW(parser->arena, DataRun);
        run->bytes = (Bytes){units.bytes, units.size};
        symbol->data.runs.items = run;
        symbol->data.runs.count = symbol->data.runs.capacity = 1;
        map_put(parser->arena, &parser->string_literals, units.bytes, units.size + 1, symbol);
    }
    return make_variable(parser, symbol, position);
}

Expr *parse_string(Parser *parser) {
    if (!at(parser, TOKEN_STRING))
        fail_expecting(parser, "a string");
    Position position = parser->token->position;
    TypeKind kind = TYPE_CHAR;
    size_t source_size = 0;
    for (const Token *token = parser->token; token->kind == TOKEN_STRING; token++) {
        TypeKind own = element_kind(token);
        if (own != TYPE_CHAR && kind != TYPE_CHAR && own != kind)
            error_at(parser, token->position, "cannot join strings with different prefixes");
        kind = own == TYPE_CHAR ? kind : own;
        source_size += token->size;
    }
    // The two quotes leave room for the terminator and one byte more.
    Units units = new_units(parser, kind, source_size);
    while (at(parser, TOKEN_STRING))
        read_literal(parser, advance(parser), &units);
    add_unit(&units, 0);
    return make_literal(parser, kind, units, position);
}

Expr *make_string(Parser *parser, const char *text, Position position) {
    size_t size = strlen(text) + 1;
    return make_literal(parser, TYPE_CHAR, (Units){arena_copy(parser->arena, text, size), size, 1},
                        position);
}

const char *string_literal_text(const Expr *expr) {
    if (expr->kind == EXPR_ADDRESS)
        expr = expr->operand;
    if (!is_string_literal(expr) || expr->type->target->kind != TYPE_CHAR)
        return NULL;
    return expr->symbol->data.runs.items[0].bytes.data;
}
