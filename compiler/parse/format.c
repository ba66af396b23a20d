// Warnings where the arguments of printf, scanf and their kin do not fit a literal format.
#include "compiler/parse/expression.h"

typedef struct {
    Parser *parser;
    const Symbol *function;
    Position position; // of the format
    Expr *const *arguments;
    uint32_t count, next;
    bool is_scanf, has_given_up;
} FormatCheck;

typedef enum { LENGTH_NONE, LENGTH_CHAR, LENGTH_SHORT, LENGTH_LONG, LENGTH_WIDEST } Length;

typedef struct {
    const char *start, *end; // from the % to past the letter
    char letter;
    Length length;
    bool is_suppressed, allocates;
} Conversion;

// Signedness is let pass, as is `long` for `long long`: the values are the same here.
static bool fits(const Type *given, const Type *wanted) {
    if (wanted->kind == TYPE_POINTER)
        return given->kind == TYPE_POINTER &&
               (wanted->target->kind == TYPE_VOID || fits(given->target, wanted->target));
    return type_is_integer(wanted) ? type_is_integer(given) && given->size == wanted->size
                                   : given->kind == wanted->kind;
}

static const char *conversion_for(const Type *type, bool is_scanf) {
    if (type->kind == TYPE_POINTER && !is_scanf)
        return type_is_integer(type->target) && type->target->size == 1 ? "%s" : "%p";
    static const char *const conversions[TYPE_FUNCTION + 1] = {
        [TYPE_CHAR] = "%c",   [TYPE_SHORT] = "%hd",  [TYPE_USHORT] = "%hu",
        [TYPE_INT] = "%d",    [TYPE_UINT] = "%u",    [TYPE_LONG] = "%ld",
        [TYPE_ULONG] = "%lu", [TYPE_LLONG] = "%lld", [TYPE_ULLONG] = "%llu",
        [TYPE_FLOAT] = "%f",  [TYPE_DOUBLE] = "%lf", [TYPE_LDOUBLE] = "%Lf"};
    if (!is_scanf)
        return type->kind == TYPE_DOUBLE ? "%f" : conversions[type->kind];
    return type->kind == TYPE_POINTER ? conversions[type->target->kind] : NULL;
}

static const char *remedy(const FormatCheck *check, const Expr *argument, const Type *wanted) {
    const Type *given = argument->type;
    if (check->is_scanf && given->kind != TYPE_POINTER)
        return "; did you forget the '&'?";
    if (argument->kind == EXPR_ADDRESS && argument->operand->type == given->target &&
        (given->target->kind == TYPE_ARRAY || fits(given->target, wanted)))
        return "; leave out the '&'";
    const char *conversion = conversion_for(given, check->is_scanf);
    return conversion ? arena_format(check->parser->arena, "; use '%s'", conversion) : "";
}

static void take_argument(FormatCheck *check, const Conversion *conversion, const Type *wanted) {
    Parser *parser = check->parser;
    int size = (int)min_u64(conversion->end - conversion->start, 20);
    if (check->has_given_up)
        return;
    if (check->next == check->count) {
        warning_at(parser, check->position, "format '%.*s' expects %s, but has no argument", size,
                   conversion->start, quote_type(parser, wanted));
        check->has_given_up = true;
        return;
    }
    const Expr *argument = check->arguments[check->next++];
    if (!fits(argument->type, wanted))
        warning_at(parser, argument->position, "format '%.*s' expects %s, but argument %u is %s%s",
                   size, conversion->start, quote_type(parser, wanted), check->next,
                   quote_type(parser, argument->type), remedy(check, argument, wanted));
}

static const char *read_length(const char *text, Length *length) {
    bool is_doubled = (*text == 'h' || *text == 'l') && text[1] == *text;
    if (*text == 'h')
        *length = is_doubled ? LENGTH_CHAR : LENGTH_SHORT;
    else if (*text && strchr("lzZjt", *text))
        *length = is_doubled ? LENGTH_WIDEST : LENGTH_LONG;
    else if (*text == 'L' || *text == 'q')
        *length = LENGTH_WIDEST;
    else
        return text;
    return text + 1 + is_doubled;
}

// `text` is at the %. Returns how many `*` arguments come before the conversion's own.
static uint32_t read_conversion(const char *text, bool is_scanf, Conversion *conversion) {
    *conversion = (Conversion){.start = text++};
    uint32_t stars = 0;
    for (; *text && strchr(is_scanf ? "*'0123456789" : "*'0123456789.-+ #I", *text); text++)
        stars += *text == '*';
    conversion->is_suppressed = is_scanf && stars;
    conversion->allocates = is_scanf && *text == 'm';
    text = read_length(text + conversion->allocates, &conversion->length);
    conversion->letter = *text;
    if (is_scanf && *text == '[') {
        text += 1 + (text[1] == '^');
        text = strchrnul(text + (*text == ']'), ']');
    }
    conversion->end = text + (*text != '\0');
    return is_scanf ? 0 : stars;
}

// What the argument has to be; NULL for a letter that is not known.
static const Type *wanted_type(const FormatCheck *check, const Conversion *conversion) {
    static const TypeKind integers[] = {TYPE_INT, TYPE_SCHAR, TYPE_SHORT, TYPE_LONG, TYPE_LLONG};
    Parser *parser = check->parser;
    char letter = conversion->letter;
    Length length = conversion->length;
    bool is_stored = check->is_scanf || letter == 'n';
    const Type *type;
    if (!letter)
        return NULL;
    if (strchr("diouxXbBn", letter)) {
        TypeKind kind = !is_stored && length < LENGTH_LONG ? TYPE_INT : integers[length];
        type = basic_type(kind + !strchr("din", letter));
    } else if (strchr("aAeEfFgG", letter)) {
        bool is_float = is_stored && length != LENGTH_LONG;
        type = basic_type(length == LENGTH_WIDEST ? TYPE_LDOUBLE
                          : is_float              ? TYPE_FLOAT
                                                  : TYPE_DOUBLE);
    } else if (strchr(check->is_scanf ? "csCS[" : "csCS", letter)) {
        bool is_wide = length == LENGTH_LONG || letter == 'C' || letter == 'S';
        is_stored |= (letter | 32) == 's';
        type = basic_type(is_wide || !is_stored ? TYPE_INT : TYPE_CHAR);
    } else if (letter == 'p') {
        type = pointer_to(parser, basic_type(TYPE_VOID));
    } else {
        return NULL;
    }
    type = is_stored ? pointer_to(parser, type) : type;
    return conversion->allocates ? pointer_to(parser, type) : type;
}

static void check_conversions(FormatCheck *check, const char *text) {
    while (!check->has_given_up && (text = strchr(text, '%'))) {
        Conversion conversion;
        uint32_t stars = read_conversion(text, check->is_scanf, &conversion);
        text = conversion.end;
        if (conversion.letter == '%' || (conversion.letter == 'm' && !check->is_scanf))
            continue;
        const Type *wanted = wanted_type(check, &conversion);
        if (!wanted) {
            // Numbered arguments, %1$d, are left unchecked.
            if (conversion.letter != '$')
                warning_at(check->parser, check->position,
                           "the format of '%s' has an unknown conversion%s", check->function->name,
                           check->is_scanf ? "" : "; write '%%' for a percent sign");
            check->has_given_up = true;
        }
        while (stars--)
            take_argument(check, &conversion, basic_type(TYPE_INT));
        if (wanted && !conversion.is_suppressed)
            take_argument(check, &conversion, wanted);
    }
}

void check_format(Parser *parser, const Symbol *function, Expr *const *arguments, uint32_t count) {
    uint32_t index = function->format_index, first = function->format_first;
    if (!index || index > count || first <= index || first > count + 1)
        return;
    const char *text = string_literal_text(arguments[index - 1]);
    if (!text)
        return;
    FormatCheck check = {parser, function,  arguments[index - 1]->position,        arguments,
                         count,  first - 1, function->format_kind == FORMAT_SCANF, false};
    check_conversions(&check, text);
    if (!check.has_given_up && check.next < count)
        warning_at(parser, arguments[check.next]->position,
                   "too many arguments for the format of '%s'", function->name);
}
