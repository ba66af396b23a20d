// Integer and floating constants (C17 6.4.4), with binary, digit separators and imaginary suffixes.
#include "compiler/parse/expression.h"

#include <ctype.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

enum { SHORT_NUMBER = 64, LONGEST_QUOTED_NUMBER = 40 };

static Expr *malformed(Parser *parser, const Token *token, const char *problem) {
    return invalid(parser, token->position, "%s in the number '%.*s'", problem,
                   (int)min_u64(token->size, LONGEST_QUOTED_NUMBER), token->text);
}

static uint32_t digit_value(char c) {
    return isdigit((unsigned char)c)    ? c - '0'
           : isxdigit((unsigned char)c) ? (c | 32) - 'a' + 10
                                        : 16;
}

// Takes GNU C's `i` or `j` out of a suffix.
static bool remove_imaginary(char *suffix) {
    char *letter = strpbrk(suffix, "iIjJ");
    if (letter)
        memmove(letter, letter + 1, strlen(letter));
    return letter;
}

static Expr *as_imaginary(Parser *parser, Expr *value) {
    Expr *zero = convert(parser, make_int(parser, 0, value->position), value->type);
    return make_complex(parser, complex_of(parser, value->type), NULL, zero, value);
}

// The first type of the list in C17 6.4.4.1 that holds the value.
static const Type *integer_type(uint64_t value, TypeKind least, bool is_unsigned, bool is_decimal) {
    for (TypeKind kind = least; kind < TYPE_INT128; kind++) {
        const Type *type = basic_type(kind);
        bool is_listed = type_is_signed(type) ? !is_unsigned : is_unsigned || !is_decimal;
        if (is_listed && wrap_integer(type, value) == value)
            return type;
    }
    return basic_type(TYPE_INT128);
}

static Expr *read_integer(Parser *parser, const Token *token, char *digits, uint32_t base) {
    uint64_t value = 0;
    bool overflows = false;
    char *suffix = digits;
    for (; digit_value(*suffix) < max_u64(base, 10); suffix++) {
        if (digit_value(*suffix) >= base)
            return malformed(parser, token,
                             base == 8 ? "a leading 0 means octal, so there is an invalid digit"
                                       : "invalid digit");
        overflows |= __builtin_mul_overflow(value, base, &value);
        overflows |= __builtin_add_overflow(value, digit_value(*suffix), &value);
    }
    if (suffix == digits)
        return malformed(parser, token, "no digits");
    bool is_imaginary = *suffix && remove_imaginary(suffix), is_unsigned = false;
    TypeKind least = TYPE_INT;
    for (; *suffix; suffix++) {
        if ((*suffix | 32) == 'u' && !is_unsigned) {
            is_unsigned = true;
        } else if ((*suffix | 32) == 'l' && least == TYPE_INT) {
            least = suffix[1] == suffix[0] ? TYPE_LLONG : TYPE_LONG;
            suffix += least == TYPE_LLONG;
        } else {
            return malformed(parser, token, "invalid suffix");
        }
    }
    const Type *type = integer_type(value, least, is_unsigned, base == 10);
    if (overflows)
        warning_at(parser, token->position, "integer constant is too large for any type");
    else if (type->kind == TYPE_INT128)
        warning_at(parser, token->position, "integer constant is too large for 'long long'");
    Expr *expr = make_integer(parser, type, value, token->position);
    return is_imaginary ? as_imaginary(parser, expr) : expr;
}

static TypeKind floating_kind(const char *suffix) {
    static const struct {
        const char *suffix;
        TypeKind kind;
    } suffixes[] = {{"", TYPE_DOUBLE},      {"f", TYPE_FLOAT},     {"l", TYPE_LDOUBLE},
                    {"d", TYPE_DOUBLE},     {"f32", TYPE_FLOAT},   {"f64", TYPE_DOUBLE},
                    {"f32x", TYPE_DOUBLE},  {"w", TYPE_LDOUBLE},   {"q", TYPE_LDOUBLE},
                    {"f64x", TYPE_LDOUBLE}, {"f128", TYPE_LDOUBLE}};
    for (size_t i = 0; i < COUNT_OF(suffixes); i++)
        if (strcasecmp(suffix, suffixes[i].suffix) == 0)
            return suffixes[i].kind;
    return TYPE_ERROR;
}

// Where the digits and the exponent end, or NULL if the exponent is incomplete.
static char *end_of_floating(char *digits, bool is_hexadecimal) {
    const char *set = is_hexadecimal ? "0123456789abcdefABCDEF" : "0123456789";
    char *end = digits + strspn(digits, set);
    if (*end == '.')
        end += 1 + strspn(end + 1, set);
    if ((*end | 32) != (is_hexadecimal ? 'p' : 'e'))
        return is_hexadecimal ? NULL : end;
    end += 1 + (end[1] == '+' || end[1] == '-');
    return isdigit((unsigned char)*end) ? end + strspn(end, "0123456789") : NULL;
}

static Expr *read_floating(Parser *parser, const Token *token, char *text, bool is_hexadecimal) {
    char *suffix = end_of_floating(is_hexadecimal ? text + 2 : text, is_hexadecimal);
    if (!suffix)
        return malformed(parser, token, "the exponent is missing");
    bool is_imaginary = remove_imaginary(suffix);
    TypeKind kind = floating_kind(suffix);
    if (kind == TYPE_ERROR)
        return malformed(parser, token, *suffix == '.' ? "too many points" : "invalid suffix");
    // An embedder's locale may have another decimal point. glibc allocates nothing for "C".
    locale_t locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    long double value = kind == TYPE_FLOAT    ? strtof_l(text, NULL, locale)
                        : kind == TYPE_DOUBLE ? strtod_l(text, NULL, locale)
                                              : strtold_l(text, NULL, locale);
    freelocale(locale);
    if (isinf(value))
        warning_at(parser, token->position, "floating constant is too large for %s",
                   quote_type(parser, basic_type(kind)));
    Expr *expr = make_float(parser, basic_type(kind), value, token->position);
    return is_imaginary ? as_imaginary(parser, expr) : expr;
}

Expr *parse_number(Parser *parser) {
    const Token *token = advance(parser);
    if (token->size == 1)
        return make_int(parser, token->text[0] - '0', token->position);
    char space[SHORT_NUMBER] = "";
    char *text = token->size < sizeof space ? space : arena_alloc(parser->arena, token->size + 1);
    size_t size = 0;
    for (uint32_t i = 0; i < token->size; i++)
        if (token->text[i] != '\'')
            text[size++] = token->text[i];

    int prefix = text[0] == '0' ? text[1] | 32 : 0;
    if (prefix == 'x')
        return strpbrk(text, ".pP") ? read_floating(parser, token, text, true)
                                    : read_integer(parser, token, text + 2, 16);
    if (prefix == 'b')
        return read_integer(parser, token, text + 2, 2);
    char after_digits = text[strspn(text, "0123456789")];
    if (after_digits == '.' || (after_digits | 32) == 'e')
        return read_floating(parser, token, text, false);
    return read_integer(parser, token, text, text[0] == '0' ? 8 : 10);
}
