// Evaluates the expression of an #if, in intmax_t and uintmax_t (C17 6.10.1).
#include "compiler/preprocess/internal.h"

#include "base/text.h"

typedef struct {
    uint64_t bits;
    bool is_unsigned;
} Number;

typedef struct {
    Preprocessor *preprocessor;
    Token token;
    uint32_t depth;
    uint32_t unevaluated_depth; // inside operands that && || ?: skip
    bool has_failed;
} Evaluator;

static void advance(Evaluator *evaluator) {
    if (!evaluator->has_failed)
        read_expanded(evaluator->preprocessor, &evaluator->token);
}

static Number fail(Evaluator *evaluator, const char *problem) {
    if (!evaluator->has_failed && !evaluator->preprocessor->has_stopped)
        report_error(evaluator->preprocessor->diagnostics, evaluator->token.position, "%s in #if",
                     problem);
    evaluator->has_failed = true;
    evaluator->token.kind = TOKEN_END;
    return (Number){0};
}

static void expect(Evaluator *evaluator, TokenKind kind, const char *problem) {
    if (evaluator->token.kind == kind)
        advance(evaluator);
    else
        fail(evaluator, problem);
}

static uint32_t digit_value(char digit) {
    if (digit >= '0' && digit <= '9')
        return digit - '0';
    digit |= 0x20;
    return digit >= 'a' && digit <= 'f' ? digit - 'a' + 10 : 16;
}

static Number integer_value(Evaluator *evaluator) {
    const char *at = evaluator->token.text, *end = at + evaluator->token.size;
    uint32_t base = *at == '0' ? 8 : 10;
    if (base == 8 && end - at > 2 && ((at[1] | 0x20) == 'x' || (at[1] | 0x20) == 'b')) {
        base = (at[1] | 0x20) == 'x' ? 16 : 2;
        at += 2;
    }
    Number number = {0};
    for (; at < end && (digit_value(*at) < base || *at == '\''); at++)
        if (*at != '\'')
            number.bits = number.bits * base + digit_value(*at);
    number.is_unsigned = number.bits > INT64_MAX;
    for (; at < end; at++) {
        if ((*at | 0x20) != 'u' && (*at | 0x20) != 'l')
            return fail(evaluator, "a number that is not an integer");
        number.is_unsigned |= (*at | 0x20) == 'u';
    }
    return number;
}

// `*at` is after the backslash.
static uint32_t escape_value(const char **at) {
    static const char letters[] = "abefnrtv", meanings[] = "\a\b\033\f\n\r\t\v";
    char first = **at;
    bool is_octal = digit_value(first) < 8;
    if (!is_octal && first != 'x' && first != 'u' && first != 'U') {
        const char *letter = memchr(letters, *(*at)++, sizeof letters - 1);
        return (unsigned char)(letter ? meanings[letter - letters] : first);
    }
    *at += !is_octal;
    uint32_t base = is_octal ? 8 : 16, value = 0;
    for (uint32_t left = is_octal       ? 3
                         : first == 'u' ? 4
                                        : 8;
         left && digit_value(**at) < base; left--)
        value = value * base + digit_value(*(*at)++);
    return value;
}

static Number character_value(const Token *token) {
    const char *at = strchr(token->text, '\'') + 1, *end = token->text + token->size - 1;
    bool is_wide = token->text[0] != '\'';
    uint32_t value = 0, count = 0;
    for (; at < end; count++) {
        uint32_t code = (unsigned char)*at++;
        if (code == '\\')
            code = escape_value(&at);
        else if (is_wide)
            at += max_u64(utf8_decode(at - 1, end - at + 1, &code), 1) - 1;
        value = is_wide ? code : value << 8 | (code & 0xff);
    }
    if (is_wide && token->text[0] != 'L')
        return (Number){value, true};
    return (Number){(uint64_t)(int64_t)(count == 1 && !is_wide ? (int8_t)value : (int32_t)value),
                    false};
}

static Number defined_value(Evaluator *evaluator) {
    Preprocessor *preprocessor = evaluator->preprocessor;
    Token *token = &evaluator->token;
    read_unexpanded(preprocessor, token);
    bool is_parenthesised = token->kind == TOKEN_LEFT_PAREN;
    if (is_parenthesised)
        read_unexpanded(preprocessor, token);
    if (token->kind != TOKEN_IDENTIFIER)
        return fail(evaluator, "'defined' without a macro's name");
    Number result = {visible_macro(preprocessor, token->name) != NULL, false};
    if (is_parenthesised &&
        (read_unexpanded(preprocessor, token), token->kind != TOKEN_RIGHT_PAREN))
        return fail(evaluator, "missing ')' after 'defined'");
    return result;
}

static Number expression(Evaluator *evaluator, int lowest_precedence);

enum { PRECEDENCE_COMMA = 1, PRECEDENCE_CONDITIONAL, PRECEDENCE_UNARY = 13 };

static Number operand(Evaluator *evaluator) {
    Token token = evaluator->token;
    Number value = {0};
    switch (token.kind) {
    case TOKEN_NUMBER:
        value = integer_value(evaluator);
        break;
    case TOKEN_CHARACTER:
        value = character_value(&token);
        break;
    case TOKEN_IDENTIFIER:
        if (token_is_word(&token, "defined"))
            value = defined_value(evaluator);
        break;
    case TOKEN_LEFT_PAREN:
        advance(evaluator);
        value = expression(evaluator, PRECEDENCE_COMMA);
        expect(evaluator, TOKEN_RIGHT_PAREN, "missing ')'");
        return value;
    case TOKEN_PLUS:
    case TOKEN_MINUS:
    case TOKEN_TILDE:
    case TOKEN_BANG:
        advance(evaluator);
        value = expression(evaluator, PRECEDENCE_UNARY);
        if (token.kind == TOKEN_BANG)
            return (Number){!value.bits, false};
        if (token.kind != TOKEN_PLUS)
            value.bits = token.kind == TOKEN_MINUS ? -value.bits : ~value.bits;
        return value;
    default:
        return fail(evaluator, "expected a value");
    }
    advance(evaluator);
    return value;
}

static const uint8_t precedences[TOKEN_KIND_COUNT] = {
    [TOKEN_COMMA] = PRECEDENCE_COMMA,
    [TOKEN_QUESTION] = PRECEDENCE_CONDITIONAL,
    [TOKEN_OR] = 3,
    [TOKEN_AND] = 4,
    [TOKEN_BAR] = 5,
    [TOKEN_CARET] = 6,
    [TOKEN_AMPERSAND] = 7,
    [TOKEN_EQUAL... TOKEN_NOT_EQUAL] = 8,
    [TOKEN_LESS... TOKEN_GREATER_EQUAL] = 9,
    [TOKEN_SHIFT_LEFT... TOKEN_SHIFT_RIGHT] = 10,
    [TOKEN_PLUS... TOKEN_MINUS] = 11,
    [TOKEN_STAR... TOKEN_PERCENT] = 12,
};

// Exact, so that one computation serves both signednesses.
static int128_t widen(Number number, bool is_unsigned) {
    return is_unsigned ? (int128_t)number.bits : (int128_t)(int64_t)number.bits;
}

static Number shift(Number value, Number count, bool is_left) {
    int128_t places = widen(count, count.is_unsigned);
    if (places < 0) {
        places = -places;
        is_left = !is_left;
    }
    places = places > 64 ? 64 : places;
    value.bits = is_left ? (uint64_t)((uint128_t)value.bits << places)
                         : (uint64_t)(widen(value, value.is_unsigned) >> places);
    return value;
}

static Number apply(Evaluator *evaluator, TokenKind op, Number left, Number right) {
    bool is_unsigned = left.is_unsigned || right.is_unsigned;
    int128_t a = widen(left, is_unsigned), b = widen(right, is_unsigned);
    switch (op) {
    case TOKEN_STAR:
        return (Number){left.bits * right.bits, is_unsigned};
    case TOKEN_SLASH:
    case TOKEN_PERCENT:
        if (!b)
            return evaluator->unevaluated_depth ? left : fail(evaluator, "division by zero");
        return (Number){(uint64_t)(op == TOKEN_SLASH ? a / b : a % b), is_unsigned};
    case TOKEN_PLUS:
        return (Number){left.bits + right.bits, is_unsigned};
    case TOKEN_MINUS:
        return (Number){left.bits - right.bits, is_unsigned};
    case TOKEN_SHIFT_LEFT:
    case TOKEN_SHIFT_RIGHT:
        return shift(left, right, op == TOKEN_SHIFT_LEFT);
    case TOKEN_AMPERSAND:
        return (Number){left.bits & right.bits, is_unsigned};
    case TOKEN_CARET:
        return (Number){left.bits ^ right.bits, is_unsigned};
    case TOKEN_BAR:
        return (Number){left.bits | right.bits, is_unsigned};
    case TOKEN_LESS:
    case TOKEN_GREATER_EQUAL:
        return (Number){(a < b) == (op == TOKEN_LESS), false};
    case TOKEN_GREATER:
    case TOKEN_LESS_EQUAL:
        return (Number){(a > b) == (op == TOKEN_GREATER), false};
    case TOKEN_EQUAL:
    case TOKEN_NOT_EQUAL:
        return (Number){(a == b) == (op == TOKEN_EQUAL), false};
    case TOKEN_AND:
        return (Number){a && b, false};
    case TOKEN_OR:
        return (Number){a || b, false};
    default:
        return right;
    }
}

static Number maybe_evaluated(Evaluator *evaluator, int precedence, bool is_skipped) {
    evaluator->unevaluated_depth += is_skipped;
    Number value = expression(evaluator, precedence);
    evaluator->unevaluated_depth -= is_skipped;
    return value;
}

static Number choose(Evaluator *evaluator, bool holds) {
    Number first = maybe_evaluated(evaluator, PRECEDENCE_COMMA, !holds);
    expect(evaluator, TOKEN_COLON, "'?' without ':'");
    Number second = maybe_evaluated(evaluator, PRECEDENCE_CONDITIONAL, holds);
    return (Number){holds ? first.bits : second.bits, first.is_unsigned || second.is_unsigned};
}

static Number expression(Evaluator *evaluator, int lowest_precedence) {
    if (evaluator->depth > MAX_PREPROCESSOR_NESTING)
        return fail(evaluator, "expression nested too deeply");
    evaluator->depth++;
    Number left = operand(evaluator);
    for (TokenKind op; precedences[op = evaluator->token.kind] >= lowest_precedence;) {
        advance(evaluator);
        bool is_decided = (op == TOKEN_AND && !left.bits) || (op == TOKEN_OR && left.bits);
        left = op == TOKEN_QUESTION
                   ? choose(evaluator, left.bits)
                   : apply(evaluator, op, left,
                           maybe_evaluated(evaluator, precedences[op] + 1, is_decided));
    }
    evaluator->depth--;
    return left;
}

bool evaluate_condition(Preprocessor *preprocessor, Line line) {
    Evaluator evaluator = {.preprocessor = preprocessor};
    begin_isolated_tokens(preprocessor, line.tokens, line.count);
    advance(&evaluator);
    Number value = expression(&evaluator, PRECEDENCE_COMMA);
    if (evaluator.token.kind != TOKEN_END)
        fail(&evaluator, "expected an operator");
    end_isolated_tokens(preprocessor);
    return value.bits && !evaluator.has_failed;
}
