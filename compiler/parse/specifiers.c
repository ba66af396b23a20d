// Declaration specifiers (C17 6.7.1 to 6.7.5): storage classes, qualifiers and the base type.
#include "compiler/parse/declaration.h"
#include "compiler/parse/hints.h"

// The type specifiers seen so far.
typedef struct {
    const Type *named; // by a typedef, a tag or `typeof`
    Keyword base, sign;
    uint32_t longs, shorts;
    bool is_complex, is_seen;
} TypeWords;

static bool is_undeclared(Parser *parser, const Token *token) {
    if (token->kind != TOKEN_IDENTIFIER || keyword_of(token))
        return false;
    const Symbol *symbol = lookup(parser, token->name);
    return !symbol || (symbol->kind == SYMBOL_CONSTANT && symbol->type->kind == TYPE_ERROR);
}

bool is_unknown_type_name(Parser *parser, const Token *token) {
    if (!is_undeclared(parser, token))
        return false;
    return token[1].kind == TOKEN_STAR || (is_name(token + 1) && !keyword_of(token + 1)) ||
           keyword_of(token + 1) == KEYWORD_CONST;
}

bool starts_type_name(Parser *parser, const Token *token) {
    Keyword keyword = keyword_of(token);
    if (keyword)
        return keyword < KEYWORD_TYPEDEF;
    return lookup_typedef(parser, token) ||
           (is_undeclared(parser, token) && token[1].kind == TOKEN_STAR &&
            token[2].kind == TOKEN_RIGHT_PAREN);
}

bool starts_declaration(Parser *parser) {
    const Token *token = parser->token;
    while (keyword_of(token) == KEYWORD_EXTENSION)
        token++;
    Keyword keyword = keyword_of(token);
    if (keyword)
        return keyword <= KEYWORD_STATIC_ASSERT;
    return lookup_typedef(parser, token) || is_unknown_type_name(parser, token) ||
           at_attribute(parser);
}

uint8_t consume_qualifier(Parser *parser) {
    Keyword keyword = keyword_of(parser->token);
    if (keyword < KEYWORD_CONST || keyword > KEYWORD_ATOMIC)
        return 0;
    advance(parser);
    return QUALIFIER_CONST << (keyword - KEYWORD_CONST);
}

// typeof ( type-name | expression )
static const Type *parse_typeof(Parser *parser) {
    bool keeps_qualifiers = keyword_of(advance(parser)) != KEYWORD_TYPEOF_UNQUAL;
    expect(parser, TOKEN_LEFT_PAREN);
    const Type *type;
    Expr *size_setup = NULL;
    if (starts_type_name(parser, parser->token)) {
        type = parse_type_name(parser, &size_setup);
    } else {
        enter_nesting(parser);
        parser->unevaluated_depth++;
        Expr *operand = parse_expression(parser);
        parser->unevaluated_depth--;
        leave_nesting(parser);
        type = operand->type;
        if (type->is_variably_modified && operand->has_side_effects)
            size_setup = decay(parser, operand);
    }
    expect(parser, TOKEN_RIGHT_PAREN);
    parser->size_setup = make_comma(parser, parser->size_setup, size_setup);
    return keeps_qualifiers ? type : unqualified(parser, type);
}

// _Alignas ( type-name | constant )
static void parse_alignas(Parser *parser, Specifiers *specifiers) {
    advance(parser);
    expect(parser, TOKEN_LEFT_PAREN);
    Expr *size_setup;
    uint32_t alignment = starts_type_name(parser, parser->token)
                             ? type_alignment(parse_type_name(parser, &size_setup))
                             : parse_alignment(parser);
    expect(parser, TOKEN_RIGHT_PAREN);
    specifiers->attributes.alignment = max_u64(specifiers->attributes.alignment, alignment);
}

static void parse_storage_class(Parser *parser, Specifiers *specifiers) {
    const Token *token = advance(parser);
    if (specifiers->storage)
        error_at(parser, token->position, "a declaration can have only one storage class");
    else
        specifiers->storage = keyword_of(token);
}

// False if the next token is none of those that say nothing about the base type.
static bool parse_other_specifier(Parser *parser, Specifiers *specifiers, Keyword keyword) {
    switch (keyword) {
    case KEYWORD_TYPEDEF ... KEYWORD_REGISTER:
        parse_storage_class(parser, specifiers);
        return true;
    case KEYWORD_CONST ... KEYWORD_ATOMIC:
        specifiers->qualifiers |= consume_qualifier(parser);
        return true;
    case KEYWORD_ALIGNAS:
        parse_alignas(parser, specifiers);
        return true;
    case KEYWORD_THREAD_LOCAL ... KEYWORD_EXTENSION:
        specifiers->is_thread_local |= keyword == KEYWORD_THREAD_LOCAL;
        specifiers->is_constexpr |= keyword == KEYWORD_CONSTEXPR;
        specifiers->is_inline |= keyword == KEYWORD_INLINE;
        specifiers->attributes.is_noreturn |= keyword == KEYWORD_NORETURN;
        advance(parser);
        return true;
    default:
        if (!at_attribute(parser))
            return false;
        parse_attributes(parser, &specifiers->attributes);
        return true;
    }
}

static void add_type_word(Parser *parser, TypeWords *words) {
    const Token *token = advance(parser);
    Keyword keyword = keyword_of(token);
    bool clashes = words->named;
    if (keyword == KEYWORD_LONG) {
        clashes |= ++words->longs > 2;
    } else if (keyword == KEYWORD_SHORT) {
        clashes |= ++words->shorts > 1;
    } else if (keyword == KEYWORD_COMPLEX) {
        clashes = words->is_complex;
        words->is_complex = true;
    } else {
        bool is_sign = keyword == KEYWORD_SIGNED || keyword == KEYWORD_UNSIGNED;
        Keyword *slot = is_sign ? &words->sign : &words->base;
        clashes |= *slot != KEYWORD_NONE;
        *slot = keyword;
    }
    if (clashes)
        syntax_error(parser, token->position, "'%s' does not go with the type before it",
                     token->name->text);
}

// A struct's missing semicolon is the usual cause of two types in one declaration.
static bool follows_definition(Parser *parser, const TypeWords *words) {
    return words->named && parser->token[-1].kind == TOKEN_RIGHT_BRACE;
}

static const Type *parse_named_type(Parser *parser, Specifiers *specifiers, Keyword keyword) {
    if (keyword == KEYWORD_ENUM)
        return parse_enum(parser);
    if (keyword == KEYWORD_STRUCT || keyword == KEYWORD_UNION)
        return parse_record(parser, specifiers);
    specifiers->qualifiers |= keyword == KEYWORD_ATOMIC ? QUALIFIER_ATOMIC : 0;
    return parse_typeof(parser);
}

// False if the next token does not add to the base type.
static bool parse_type_specifier(Parser *parser, Specifiers *specifiers, TypeWords *words,
                                 Keyword keyword) {
    const Token *token = parser->token;
    if (!keyword) {
        if (words->is_seen)
            return false;
        words->named = lookup_typedef(parser, token);
        if (!words->named && is_unknown_type_name(parser, token)) {
            report_unknown_type(parser, token);
            words->named = basic_type(TYPE_ERROR);
        }
        parser->token += words->named != NULL;
        return words->named;
    }
    bool is_atomic_type = keyword == KEYWORD_ATOMIC && token[1].kind == TOKEN_LEFT_PAREN;
    if ((keyword > KEYWORD_AUTO_TYPE && !is_atomic_type) || follows_definition(parser, words))
        return false;
    if (keyword <= KEYWORD_COMPLEX || keyword == KEYWORD_AUTO_TYPE)
        add_type_word(parser, words);
    else if (words->is_seen)
        syntax_error(parser, token->position, "'%s' does not go with the type before it",
                     token->name->text);
    else
        words->named = parse_named_type(parser, specifiers, keyword);
    return true;
}

// TYPE_ERROR if the words do not go together.
static TypeKind kind_of(const TypeWords *words) {
    bool is_unsigned = words->sign == KEYWORD_UNSIGNED, has_size = words->longs || words->shorts;
    bool is_modified = has_size || words->sign;
    switch (words->base) {
    case KEYWORD_VOID:
        return is_modified ? TYPE_ERROR : TYPE_VOID;
    case KEYWORD_BOOL:
        return is_modified ? TYPE_ERROR : TYPE_BOOL;
    case KEYWORD_FLOAT:
        return is_modified ? TYPE_ERROR : TYPE_FLOAT;
    case KEYWORD_FLOAT128:
        return is_modified ? TYPE_ERROR : TYPE_LDOUBLE;
    case KEYWORD_DOUBLE:
        return words->sign || words->shorts || words->longs > 1 ? TYPE_ERROR
                                                                : TYPE_DOUBLE + words->longs;
    case KEYWORD_CHAR:
        return has_size ? TYPE_ERROR : words->sign ? TYPE_SCHAR + is_unsigned : TYPE_CHAR;
    case KEYWORD_INT128:
        return has_size ? TYPE_ERROR : TYPE_INT128 + is_unsigned;
    default:
        if (words->shorts)
            return words->longs ? TYPE_ERROR : TYPE_SHORT + is_unsigned;
        return words->is_complex && !words->base && !is_modified
                   ? TYPE_DOUBLE
                   : TYPE_INT + 2 * words->longs + is_unsigned;
    }
}

static const Type *type_of_words(Parser *parser, const TypeWords *words, Position position) {
    const Type *type = words->named ? words->named : basic_type(kind_of(words));
    bool can_be_complex = type_is_real(type) && type->kind != TYPE_BOOL;
    if ((!words->named && type->kind == TYPE_ERROR) || (words->is_complex && !can_be_complex)) {
        error_at(parser, position, "these type specifiers do not go together");
        return basic_type(TYPE_ERROR);
    }
    if (words->base == KEYWORD_FLOAT128)
        warning_at(parser, position, "128-bit floating point is computed as 'long double'");
    return words->is_complex ? complex_of(parser, type) : type;
}

// After a type, `bool` in `typedef int bool;` is the name being declared.
static Keyword specifier_keyword(const Parser *parser, const TypeWords *words) {
    const Token *token = parser->token;
    Keyword keyword = keyword_of(token);
    if (!keyword || !words->is_seen || !is_name(token))
        return keyword;
    bool is_specifier = keyword == KEYWORD_ALIGNAS ? token[1].kind == TOKEN_LEFT_PAREN
                                                   : token[1].kind == TOKEN_IDENTIFIER;
    return is_specifier && keyword > KEYWORD_AUTO_TYPE ? keyword : KEYWORD_NONE;
}

void parse_specifiers(Parser *parser, Specifiers *specifiers) {
    *specifiers = (Specifiers){.position = parser->token->position};
    TypeWords words = {0};
    for (;;) {
        Keyword keyword = specifier_keyword(parser, &words);
        if (parse_type_specifier(parser, specifiers, &words, keyword))
            words.is_seen = true;
        else if (!parse_other_specifier(parser, specifiers, keyword))
            break;
    }
    if (specifiers->is_constexpr)
        specifiers->qualifiers |= QUALIFIER_CONST;
    if (words.base == KEYWORD_AUTO_TYPE ||
        (!words.is_seen && specifiers->storage == KEYWORD_AUTO && parser->is_c23))
        return;
    specifiers->is_implicit_int = !words.is_seen;
    const Type *type = type_of_words(parser, &words, specifiers->position);
    if (specifiers->qualifiers & QUALIFIER_RESTRICT && type_is_real(type))
        error_at(parser, specifiers->position, "only a pointer can be 'restrict'");
    specifiers->type = qualified(parser, type, specifiers->qualifiers);
}
