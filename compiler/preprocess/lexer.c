// The lexer. It rejects almost nothing, because its text may yet be skipped or made a string.
#include "compiler/preprocess/lexer.h"

#include "base/text.h"
#include "compiler/source.h"

#include <ctype.h>

enum { LONGEST_RAW_DELIMITER = 16 };

static const char *const spellings[TOKEN_KIND_COUNT] = {
#define X(name, spelling) [TOKEN_##name] = spelling,
    PUNCTUATORS(X)
#undef X
};

const char *punctuator_spelling(TokenKind kind) {
    return spellings[kind] ? spellings[kind] : "";
}

static const bool is_word_byte[256] = {
    ['0' ... '9'] = true, ['A' ... 'Z'] = true, ['a' ... 'z'] = true, ['_'] = true, ['$'] = true};

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

// gcc lets blanks come between the backslash and the line's end.
static size_t splice_size(const char *after_backslash) {
    size_t blanks = strspn(after_backslash, " \t\f\v");
    return after_backslash[blanks] == '\n' ? blanks + 1 : 0;
}

static bool has_splice(Bytes text) {
    const char *end = text.data + text.size;
    for (const char *at = text.data; (at = memchr(at, '\\', end - at)); at++)
        if (splice_size(at + 1))
            return true;
    return false;
}

static char trigraph_at(const char *text) {
    static const char keys[] = "=(/)'<!>-", meanings[] = "#[\\]^{|}~";
    const char *key = text[0] == '?' && text[1] == '?' && text[2] ? strchr(keys, text[2]) : NULL;
    return key ? meanings[key - keys] : 0;
}

static void join_lines(Lexer *lexer, Bytes text, bool has_trigraphs) {
    Arena *arena = lexer->names->arena;
    VECTOR(const char *) splices = {0};
    char *out = arena_alloc(arena, text.size + 1);
    lexer->next = out;
    for (const char *at = text.data; at < text.data + text.size;) {
        char trigraph = has_trigraphs ? trigraph_at(at) : 0;
        char byte = trigraph ? trigraph : *at;
        at += trigraph ? 3 : 1;
        size_t skipped = byte == '\\' ? splice_size(at) : 0;
        if (skipped)
            VECTOR_PUSH(arena, &splices, out);
        else
            *out++ = byte;
        at += skipped;
    }
    lexer->end = out;
    VECTOR_PUSH(arena, &splices, out + 1);
    lexer->splices = splices.items;
}

void lexer_start(Lexer *lexer, Diagnostics *diagnostics, NameTable *names, uint16_t file,
                 Bytes text, bool has_trigraphs) {
    *lexer = (Lexer){.diagnostics = diagnostics,
                     .names = names,
                     .next = text.data,
                     .end = text.data + text.size,
                     .line = 1,
                     .file = file,
                     .next_flags = TOKEN_STARTS_LINE};
    if (has_trigraphs || has_splice(text))
        join_lines(lexer, text, has_trigraphs);
    lexer->line_start = lexer->next;
}

static inline Position position_at(Lexer *lexer, const char *at) {
    for (; lexer->splices && *lexer->splices <= at; lexer->splices++) {
        lexer->line++;
        if (*lexer->splices > lexer->line_start)
            lexer->line_start = *lexer->splices;
    }
    return (Position){lexer->line, min_u64(at - lexer->line_start + 1, UINT16_MAX), lexer->file};
}

static void count_lines(Lexer *lexer, const char *from, const char *to) {
    while ((from = memchr(from, '\n', to - from))) {
        lexer->line++;
        lexer->line_start = ++from;
    }
}

static const char *skip_block_comment(Lexer *lexer, const char *start) {
    const char *close = memmem(start + 2, lexer->end - (start + 2), "*/", 2);
    if (!close)
        report_error(lexer->diagnostics, position_at(lexer, start),
                     "unterminated comment: this '/*' has no '*/'");
    const char *end = close ? close + 2 : lexer->end;
    count_lines(lexer, start, end);
    return end;
}

// The size of a NUL or a pasted-in space at `at`, or 0.
static size_t odd_space_size(Lexer *lexer, const char *at) {
    Lookalike found = {"NUL character", " ", 1};
    if (*at && (!source_find_lookalike(at, &found) || *found.intended != ' '))
        return 0;
    if (!lexer->warned_of_odd_space)
        report_warning(lexer->diagnostics, position_at(lexer, at),
                       "%s treated as an ordinary space", found.name);
    lexer->warned_of_odd_space = true;
    return found.size;
}

static inline const char *skip_space(Lexer *lexer, const char *at, uint8_t *flags) {
    for (size_t size;; *flags |= TOKEN_AFTER_SPACE) {
        unsigned char byte = *at;
        if (byte == ' ' || byte == '\t' || byte == '\f' || byte == '\v') {
            at++;
        } else if (byte == '\n') {
            lexer->line++;
            lexer->line_start = ++at;
            *flags |= TOKEN_STARTS_LINE;
        } else if (byte == '/' && at[1] == '/') {
            const char *end = memchr(at, '\n', lexer->end - at);
            at = end ? end : lexer->end;
        } else if (byte == '/' && at[1] == '*') {
            at = skip_block_comment(lexer, at);
        } else if (UNLIKELY(byte >= 0x80 || (!byte && at < lexer->end)) &&
                   (size = odd_space_size(lexer, at))) {
            at += size;
        } else {
            return at;
        }
    }
}

// C17 annex D.1.
static bool is_identifier_code_point(uint32_t code) {
    static const uint32_t ranges[][2] = {
        {0xa8, 0xa8},     {0xaa, 0xaa},     {0xaf, 0xaf},      {0xb2, 0xb5},     {0xb7, 0xba},
        {0xbc, 0xbe},     {0xc0, 0xd6},     {0xd8, 0xf6},      {0xf8, 0x167f},   {0x1681, 0x1fff},
        {0x203f, 0x2040}, {0x2054, 0x2054}, {0x2061, 0x218f},  {0x2460, 0x24ff}, {0x2776, 0x2793},
        {0x2c00, 0x2dff}, {0x2e80, 0x2fff}, {0x3004, 0x3007},  {0x3021, 0x302f}, {0x3031, 0xd7ff},
        {0xf900, 0xfd3d}, {0xfd40, 0xfffd}, {0x10000, 0xefffd}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (code >= ranges[i][0] && code <= ranges[i][1])
            return true;
    return false;
}

static size_t universal_name_size(const char *at, uint32_t *code) {
    size_t digits = at[1] == 'u' ? 4 : at[1] == 'U' ? 8 : 0;
    *code = 0;
    for (size_t i = 0; i < digits; i++) {
        unsigned char digit = at[2 + i];
        if (!isxdigit(digit))
            return 0;
        *code = *code << 4 | (is_digit(digit) ? digit - '0' : (digit | 0x20) - 'a' + 10);
    }
    return digits ? digits + 2 : 0;
}

// The size of a letter beyond ASCII at `at`, in UTF-8 or as \uXXXX; else 0.
static size_t extended_letter_size(const char *at, uint32_t *code) {
    Lookalike lookalike;
    size_t size = 0;
    if (*at == '\\')
        size = universal_name_size(at, code);
    else if ((unsigned char)*at >= 0x80 && !source_find_lookalike(at, &lookalike))
        size = utf8_decode(at, strnlen(at, 4), code);
    return size && is_identifier_code_point(*code) ? size : 0;
}

static const char *lex_extended_identifier(Lexer *lexer, const char *at, Token *token) {
    VECTOR(char) spelling = {0};
    for (size_t size;; at += size) {
        uint32_t code = (unsigned char)*at;
        size = is_word_byte[code] ? 1 : extended_letter_size(at, &code);
        if (!size)
            break;
        char bytes[4];
        for (size_t i = 0, count = utf8_encode(code, bytes); i < count; i++)
            VECTOR_PUSH(lexer->names->arena, &spelling, bytes[i]);
    }
    token->kind = TOKEN_IDENTIFIER;
    token->name = name_intern(lexer->names, spelling.items, spelling.count);
    return at;
}

static const char *lex_quoted(const Lexer *lexer, const char *at, Token *token) {
    char quote = *at++;
    for (; at < lexer->end && *at != '\n'; at++) {
        if (*at == quote) {
            token->kind = quote == '"' ? TOKEN_STRING : TOKEN_CHARACTER;
            return at + 1;
        }
        if (*at == '\\' && at + 1 < lexer->end && at[1] != '\n')
            at++;
    }
    token->kind = TOKEN_OTHER;
    return at;
}

static void spell_as_plain_string(Arena *arena, Bytes prefix, Bytes content, Token *token) {
    char *text = arena_alloc(arena, prefix.size + 2 * content.size + 2);
    char *out = mempcpy(text, prefix.data, prefix.size);
    *out++ = '"';
    for (size_t i = 0; i < content.size; i++) {
        char byte = content.data[i];
        if (byte == '"' || byte == '\\' || byte == '\n')
            *out++ = '\\';
        *out++ = byte == '\n' ? 'n' : byte;
    }
    *out++ = '"';
    token->kind = TOKEN_STRING;
    token->text = text;
    token->size = out - text;
}

// R"delimiter(...)delimiter", a GNU extension. NULL if it does not start like one.
static const char *lex_raw_string(Lexer *lexer, const char *start, const char *quote,
                                  Token *token) {
    size_t size = strcspn(quote + 1, "() \\\t\n\"");
    if (size > LONGEST_RAW_DELIMITER || quote[1 + size] != '(')
        return NULL;
    char closing[LONGEST_RAW_DELIMITER + 2] = ")";
    memcpy(closing + 1, quote + 1, size);
    closing[size + 1] = '"';
    const char *content = quote + size + 2;
    const char *close = memmem(content, lexer->end - content, closing, size + 2);
    if (!close) {
        report_error(lexer->diagnostics, token->position, "unterminated raw string");
        close = content;
    }
    spell_as_plain_string(lexer->names->arena, (Bytes){start, quote - 1 - start},
                          (Bytes){content, close - content}, token);
    count_lines(lexer, content, close);
    return close == content && *close != ')' ? lexer->end
                                             : close + min_u64(size + 2, lexer->end - close);
}

static bool is_encoding_prefix(const char *text, size_t size) {
    return size == 0 || (size == 1 && strchr("LuU", *text)) ||
           (size == 2 && text[0] == 'u' && text[1] == '8');
}

static inline const char *lex_word(Lexer *lexer, const char *start, Token *token) {
    const char *at = start + 1;
    while (is_word_byte[(unsigned char)*at])
        at++;
    uint32_t code;
    if (UNLIKELY(*at == '"' || *at == '\'')) {
        if (is_encoding_prefix(start, at - start))
            return lex_quoted(lexer, at, token);
        bool is_raw = *at == '"' && at[-1] == 'R' && is_encoding_prefix(start, at - start - 1);
        const char *end = is_raw ? lex_raw_string(lexer, start, at, token) : NULL;
        if (end)
            return end;
    } else if (UNLIKELY(*at == '\\' || (*at & 0x80)) && extended_letter_size(at, &code)) {
        return lex_extended_identifier(lexer, start, token);
    }
    token->kind = TOKEN_IDENTIFIER;
    token->name = name_intern(lexer->names, start, at - start);
    return at;
}

// C17 6.4.8, with C23's digit separators.
static const char *lex_number(const char *at, Token *token) {
    token->kind = TOKEN_NUMBER;
    for (at++;; at++) {
        char before = at[-1] | 0x20;
        bool is_exponent_sign = (*at == '+' || *at == '-') && (before == 'e' || before == 'p');
        bool is_separator = *at == '\'' && isxdigit((unsigned char)at[1]);
        if (!is_word_byte[(unsigned char)*at] && *at != '.' && !is_exponent_sign && !is_separator)
            return at;
    }
}

typedef struct {
    uint8_t alone, doubled, with_equals, doubled_with_equals;
} PunctuatorForms;

static const PunctuatorForms punctuator_forms[128] = {
    ['('] = {TOKEN_LEFT_PAREN, 0, 0, 0},
    [')'] = {TOKEN_RIGHT_PAREN, 0, 0, 0},
    ['['] = {TOKEN_LEFT_BRACKET, 0, 0, 0},
    [']'] = {TOKEN_RIGHT_BRACKET, 0, 0, 0},
    ['{'] = {TOKEN_LEFT_BRACE, 0, 0, 0},
    ['}'] = {TOKEN_RIGHT_BRACE, 0, 0, 0},
    ['.'] = {TOKEN_DOT, 0, 0, 0},
    [','] = {TOKEN_COMMA, 0, 0, 0},
    [';'] = {TOKEN_SEMICOLON, 0, 0, 0},
    [':'] = {TOKEN_COLON, 0, 0, 0},
    ['?'] = {TOKEN_QUESTION, 0, 0, 0},
    ['~'] = {TOKEN_TILDE, 0, 0, 0},
    ['!'] = {TOKEN_BANG, 0, TOKEN_NOT_EQUAL, 0},
    ['*'] = {TOKEN_STAR, 0, TOKEN_STAR_ASSIGN, 0},
    ['/'] = {TOKEN_SLASH, 0, TOKEN_SLASH_ASSIGN, 0},
    ['%'] = {TOKEN_PERCENT, 0, TOKEN_PERCENT_ASSIGN, 0},
    ['^'] = {TOKEN_CARET, 0, TOKEN_CARET_ASSIGN, 0},
    ['='] = {TOKEN_ASSIGN, TOKEN_EQUAL, 0, 0},
    ['#'] = {TOKEN_HASH, TOKEN_HASH_HASH, 0, 0},
    ['+'] = {TOKEN_PLUS, TOKEN_INCREMENT, TOKEN_PLUS_ASSIGN, 0},
    ['-'] = {TOKEN_MINUS, TOKEN_DECREMENT, TOKEN_MINUS_ASSIGN, 0},
    ['&'] = {TOKEN_AMPERSAND, TOKEN_AND, TOKEN_AMPERSAND_ASSIGN, 0},
    ['|'] = {TOKEN_BAR, TOKEN_OR, TOKEN_BAR_ASSIGN, 0},
    ['<'] = {TOKEN_LESS, TOKEN_SHIFT_LEFT, TOKEN_LESS_EQUAL, TOKEN_SHIFT_LEFT_ASSIGN},
    ['>'] = {TOKEN_GREATER, TOKEN_SHIFT_RIGHT, TOKEN_GREATER_EQUAL, TOKEN_SHIFT_RIGHT_ASSIGN},
};

static inline const char *take(const char *at, size_t size, TokenKind kind, Token *token) {
    token->kind = kind;
    return at + size;
}

#define PAIR(first, second) ((first) << 8 | (second))

static inline const char *lex_punctuator(const char *at, Token *token) {
    switch (PAIR(at[0], (unsigned char)at[1])) {
    case PAIR('-', '>'):
        return take(at, 2, TOKEN_ARROW, token);
    case PAIR('.', '.'):
        return at[2] == '.' ? take(at, 3, TOKEN_ELLIPSIS, token) : take(at, 1, TOKEN_DOT, token);
    case PAIR('<', ':'):
        return take(at, 2, TOKEN_LEFT_BRACKET, token);
    case PAIR(':', '>'):
        return take(at, 2, TOKEN_RIGHT_BRACKET, token);
    case PAIR('<', '%'):
        return take(at, 2, TOKEN_LEFT_BRACE, token);
    case PAIR('%', '>'):
        return take(at, 2, TOKEN_RIGHT_BRACE, token);
    case PAIR('%', ':'):
        return at[2] == '%' && at[3] == ':' ? take(at, 4, TOKEN_HASH_HASH, token)
                                            : take(at, 2, TOKEN_HASH, token);
    default:
        break;
    }
    PunctuatorForms forms = punctuator_forms[(unsigned char)*at];
    if (forms.doubled && at[1] == at[0])
        return forms.doubled_with_equals && at[2] == '='
                   ? take(at, 3, forms.doubled_with_equals, token)
                   : take(at, 2, forms.doubled, token);
    return forms.with_equals && at[1] == '=' ? take(at, 2, forms.with_equals, token)
                                             : take(at, 1, forms.alone, token);
}

// What curly quotes enclose becomes part of the token, so that it earns one error and not many.
static const char *lex_stray(const Lexer *lexer, const char *at, Token *token) {
    enum { LONGEST_QUOTATION = 500 };
    token->kind = TOKEN_OTHER;
    uint32_t code;
    size_t size = max_u64(utf8_decode(at, lexer->end - at, &code), 1);
    Lookalike opening, closing;
    if (!source_find_lookalike(at, &opening) || !strchr("'\"", *opening.intended))
        return at + size;
    const char *limit = at + min_u64(LONGEST_QUOTATION, lexer->end - at);
    for (const char *end = at + size; end < limit && *end != '\n';) {
        if (*end == *opening.intended)
            return end + 1;
        if (source_find_lookalike(end, &closing) && *closing.intended == *opening.intended)
            return end + closing.size;
        end += max_u64(utf8_decode(end, lexer->end - end, &code), 1);
    }
    return at + size;
}

static inline const char *lex_token(Lexer *lexer, const char *at, Token *token) {
    unsigned char first = *at;
    uint32_t code;
    if (is_digit(first) || (first == '.' && is_digit(at[1])))
        return lex_number(at, token);
    if (is_word_byte[first])
        return lex_word(lexer, at, token);
    if (first < 0x80 && punctuator_forms[first].alone)
        return lex_punctuator(at, token);
    if (first == '"' || first == '\'')
        return lex_quoted(lexer, at, token);
    if (at == lexer->end) {
        token->flags |= TOKEN_STARTS_LINE;
        return take(at, 0, TOKEN_END, token);
    }
    if (extended_letter_size(at, &code))
        return lex_extended_identifier(lexer, at, token);
    return lex_stray(lexer, at, token);
}

void lexer_next(Lexer *lexer, Token *token) {
    uint8_t flags = lexer->next_flags;
    lexer->next_flags = 0;
    const char *start = skip_space(lexer, lexer->next, &flags);
    *token = (Token){.flags = flags, .position = position_at(lexer, start), .text = start};
    lexer->next = lex_token(lexer, start, token);
    if (token->kind == TOKEN_IDENTIFIER)
        token->size = token->name->size;
    else if (!token->size)
        token->size = lexer->next - start;
}

bool lex_single_token(Diagnostics *diagnostics, NameTable *names, Bytes text, Token *token) {
    if (text.data[0] == '/' && (text.data[1] == '/' || text.data[1] == '*'))
        return false;
    Lexer lexer = {.diagnostics = diagnostics,
                   .names = names,
                   .next = text.data,
                   .end = text.data + text.size,
                   .line_start = text.data};
    lexer_next(&lexer, token);
    return lexer.next == lexer.end;
}

void report_stray_token(Diagnostics *diagnostics, const Token *token) {
    const char *text = token->text;
    const char *quote = text + strspn(text, "LuU8");
    Lookalike found;
    uint32_t code = 0;
    size_t size = utf8_decode(text, token->size, &code);
    if (*quote == '"' || *quote == '\'')
        report_error(diagnostics, token->position, "missing terminating %c character", *quote);
    else if (source_find_lookalike(text, &found) && size)
        report_error(diagnostics, token->position, "%s %.*s (U+%04X) is not C: write %s instead",
                     found.name, (int)size, text, code, found.intended);
    else if (source_find_lookalike(text, &found))
        report_error(diagnostics, token->position, "%s (byte 0x%02X) is not C: write %s instead",
                     found.name, (unsigned char)*text, found.intended);
    else if (code < ' ' || code == 0x7f)
        report_error(diagnostics, token->position, "stray byte 0x%02X in program",
                     (unsigned char)*text);
    else
        report_error(diagnostics, token->position, "stray '%.*s' in program", (int)token->size,
                     text);
}
