// Reporting errors, and finding a footing again after a syntax error.
#include "compiler/parse/braces.h"
#include "compiler/parse/hints.h"
#include "compiler/parse/statement.h"

enum { LONGEST_QUOTED_TOKEN = 40 };

// Past a brace that lacks its partner, every error is likely to be a consequence of that.
static void blame_braces(Parser *parser) {
    BraceSlip slip = find_brace_slip(parser->arena, parser->tokens);
    if (!slip.closer || parser->token < slip.closer)
        return;
    if (slip.lacks_closer) {
        const Token *last = &parser->tokens->tokens[parser->tokens->count - 2];
        report_error(parser->diagnostics, last->position, "expected '}' at the end of the file");
        report_note(parser->diagnostics, slip.opener->position,
                    "by the indentation, it is this '{' that is not closed");
    } else {
        report_error(parser->diagnostics, slip.closer->position,
                     "there is a '}' too many; by the indentation, this one has no '{'");
    }
    longjmp(*parser->abandon, 1);
}

static void report_error_list(Parser *parser, Position position, const char *format,
                              va_list arguments) {
    if (diagnostics_are_full(parser->diagnostics))
        longjmp(*parser->abandon, 1);
    // A second error at one place is a consequence of the first.
    Position last = parser->last_error;
    if (position.file == last.file && position.line == last.line &&
        (position.column == last.column || parser->was_syntax_error)) {
        parser->diagnostics->is_dropping_notes = true;
        return;
    }
    blame_braces(parser);
    parser->last_error = position;
    parser->was_syntax_error = false;
    report_list(parser->diagnostics, SEVERITY_ERROR, position, format, arguments);
}

void error_at(Parser *parser, Position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_error_list(parser, position, format, arguments);
    va_end(arguments);
}

void syntax_error(Parser *parser, Position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_error_list(parser, position, format, arguments);
    va_end(arguments);
    parser->was_syntax_error = true;
    longjmp(*parser->recovery, 1);
}

void fatal_error(Parser *parser, Position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_error_list(parser, position, format, arguments);
    va_end(arguments);
    longjmp(*parser->abandon, 1);
}

void warning_at(Parser *parser, Position position, const char *format, ...) {
    if (parser->options.is_library || parser->is_prelude)
        return;
    va_list arguments;
    va_start(arguments, format);
    report_list(parser->diagnostics, SEVERITY_WARNING, position, format, arguments);
    va_end(arguments);
}

void note_at(Parser *parser, Position position, const char *format, ...) {
    if (!position.line || position_is_built_in(position))
        return;
    va_list arguments;
    va_start(arguments, format);
    report_list(parser->diagnostics, SEVERITY_NOTE, position, format, arguments);
    va_end(arguments);
}

const char *quote_type(Parser *parser, const Type *type) {
    const char *name = type_name(parser->arena, type);
    if (!type->alias || (type->record && !type->record->name))
        return arena_format(parser->arena, "'%s'", name);
    Type plain = *type;
    plain.alias = NULL;
    return arena_format(parser->arena, "'%s' (aka '%s')", name, type_name(parser->arena, &plain));
}

static const char *describe_next(Parser *parser) {
    const Token *token = parser->token;
    if (token->kind == TOKEN_END)
        return "at the end of the file";
    if (token->kind == TOKEN_STRING)
        return "before the string";
    if (token->size > LONGEST_QUOTED_TOKEN)
        return "here";
    const char *quote = token->kind == TOKEN_CHARACTER ? "" : "'";
    return arena_format(parser->arena, "before %s%.*s%s", quote, (int)token->size,
                        token_text(token), quote);
}

// Just after the last token that was read: where something missing belongs.
static Position previous_end(const Parser *parser) {
    if (parser->token == parser->tokens->tokens)
        return parser->token->position;
    const Token *previous = parser->token - 1;
    Position position = previous->position;
    if (!(previous->flags & (TOKEN_FROM_MACRO | TOKEN_FROM_BUILT_IN_MACRO)))
        position.column = min_u64((uint64_t)position.column + previous->size, UINT16_MAX);
    return position;
}

static bool starts_line(const Parser *parser, const Token *token) {
    return token == parser->tokens->tokens || token[-1].position.line != token->position.line;
}

void fail_expecting(Parser *parser, const char *what) {
    refuse_cplusplus(parser, parser->token);
    if (at(parser, TOKEN_END))
        fatal_error(parser, previous_end(parser), "expected %s at the end of the file", what);
    syntax_error(parser, parser->token->position, "expected %s %s", what, describe_next(parser));
}

void report_missing(Parser *parser, TokenKind kind) {
    refuse_cplusplus(parser, parser->token);
    error_at(parser, previous_end(parser), "expected '%s' %s", punctuator_spelling(kind),
             describe_next(parser));
    parser->was_syntax_error = true;
    if (at(parser, TOKEN_END))
        longjmp(*parser->abandon, 1);
    // Where the slip is plain, go on as though the token had been there.
    if (kind == TOKEN_SEMICOLON &&
        (starts_line(parser, parser->token) || at(parser, TOKEN_RIGHT_BRACE) ||
         keyword_of(parser->token) >= KEYWORD_IF))
        return;
    if (kind == TOKEN_RIGHT_PAREN && at(parser, TOKEN_LEFT_BRACE))
        return;
    longjmp(*parser->recovery, 1);
}

const Token *expect_identifier(Parser *parser, const char *what) {
    if (is_name(parser->token))
        return advance(parser);
    if (at(parser, TOKEN_IDENTIFIER) && !starts_line(parser, parser->token))
        syntax_error(parser, parser->token->position, "expected %s, but '%s' is a keyword", what,
                     parser->token->name->text);
    fail_expecting(parser, what);
}

void skip_brackets(Parser *parser) {
    uint32_t depth = 0;
    do {
        if (at(parser, TOKEN_END))
            fail_expecting(parser, "a closing bracket");
        TokenKind kind = advance(parser)->kind;
        depth += kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET || kind == TOKEN_LEFT_BRACE;
        depth -=
            kind == TOKEN_RIGHT_PAREN || kind == TOKEN_RIGHT_BRACKET || kind == TOKEN_RIGHT_BRACE;
    } while (depth);
}

// Whether the statement goes on after the `;` or `}` before `next`.
static bool continues_statement(const Token *next, bool is_do) {
    Keyword keyword = keyword_of(next);
    return keyword == KEYWORD_ELSE || (is_do && keyword == KEYWORD_WHILE) ||
           next->kind == TOKEN_SEMICOLON || next->kind == TOKEN_COMMA ||
           next->kind == TOKEN_RIGHT_PAREN;
}

// The token after the statement that starts at `start` and went wrong at `failure`.
static const Token *end_of_statement(const Token *start, const Token *failure) {
    uint32_t braces = 0, header_parentheses = 0;
    bool is_do = false;
    for (const Token *token = start;; token++) {
        is_do |= !braces && keyword_of(token) == KEYWORD_DO;
        // The semicolons in a `for` do not end it, even if its `(` is missing.
        if (keyword_of(token) == KEYWORD_FOR)
            header_parentheses = 1;
        switch (token->kind) {
        case TOKEN_END:
            return token;
        case TOKEN_LEFT_PAREN:
            if (header_parentheses && keyword_of(token - 1) != KEYWORD_FOR)
                header_parentheses++;
            continue;
        case TOKEN_RIGHT_PAREN:
            header_parentheses -= header_parentheses > 0;
            continue;
        case TOKEN_LEFT_BRACE:
            braces++;
            header_parentheses = 0;
            continue;
        case TOKEN_RIGHT_BRACE:
            if (!braces)
                return token > failure ? token : failure;
            braces--;
            break;
        case TOKEN_SEMICOLON:
            break;
        default:
            continue;
        }
        if (!braces && !header_parentheses && token >= failure &&
            !continues_statement(token + 1, is_do))
            return token + 1;
    }
}

// At file scope a brace too many or too few makes counting them useless, but the next declaration
// nearly always starts at the margin.
static const Token *next_external_declaration(const Token *start, const Token *failure) {
    const Token *token = end_of_statement(start, failure);
    if (token == start && token->kind != TOKEN_END)
        token++;
    const Token *margin = token;
    while (margin->kind != TOKEN_END &&
           !(margin->position.column == 1 && margin->kind == TOKEN_IDENTIFIER &&
             keyword_of(margin) <= KEYWORD_STATIC_ASSERT &&
             (margin[-1].kind == TOKEN_SEMICOLON || margin[-1].kind == TOKEN_RIGHT_BRACE)))
        margin++;
    return margin;
}

// What a syntax error leaves half done.
typedef struct {
    jmp_buf *recovery;
    uint32_t nesting, scope_depth, unevaluated_depth;
    FunctionContext *function;
    Prototype *prototype;
    Expr *size_setup;
    bool in_static_initializer;
    Surroundings surroundings;
} Checkpoint;

static Checkpoint take_checkpoint(const Parser *parser) {
    return (Checkpoint){parser->recovery,
                        parser->nesting,
                        parser->scope_depth,
                        parser->unevaluated_depth,
                        parser->function,
                        parser->prototype,
                        parser->size_setup,
                        parser->in_static_initializer,
                        parser->function ? parser->function->here : (Surroundings){0}};
}

static void recover(Parser *parser, const Checkpoint *checkpoint, const Token *start) {
    parser->nesting = checkpoint->nesting;
    parser->unevaluated_depth = checkpoint->unevaluated_depth;
    parser->function = checkpoint->function;
    parser->prototype = checkpoint->prototype;
    parser->size_setup = checkpoint->size_setup;
    parser->in_static_initializer = checkpoint->in_static_initializer;
    if (parser->function)
        parser->function->here = checkpoint->surroundings;
    while (parser->scope_depth > checkpoint->scope_depth)
        pop_scope(parser);

    bool is_file_scope = !parser->nesting && !parser->function;
    parser->token = is_file_scope ? next_external_declaration(start, parser->token)
                                  : end_of_statement(start, parser->token);
    if (at(parser, TOKEN_END))
        longjmp(*parser->abandon, 1);
    // What was skipped may have declared these.
    for (const Token *token = start; token < parser->token; token++)
        if (is_name(token) && !keyword_of(token) && !lookup(parser, token->name))
            bind_as_error(parser, token->name);
}

void parse_items(Parser *parser, void (*parse_item)(Parser *, void *), void *context) {
    const Checkpoint checkpoint = take_checkpoint(parser);
    const Token *volatile start = parser->token;
    jmp_buf recovery;
    if (setjmp(recovery))
        recover(parser, &checkpoint, start);
    parser->recovery = &recovery;
    while (!at(parser, TOKEN_END) &&
           !(at(parser, TOKEN_RIGHT_BRACE) && (parser->nesting || parser->function))) {
        start = parser->token;
        parse_item(parser, context);
    }
    parser->recovery = checkpoint.recovery;
}
