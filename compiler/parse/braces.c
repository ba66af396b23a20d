// Finding, by the indentation, where a file whose braces do not balance went wrong.
#include "compiler/parse/braces.h"

typedef struct {
    const Token *token;
    uint16_t indent;
} OpenBrace;

static int64_t count_unclosed(const TokenList *tokens) {
    int64_t count = 0;
    for (const Token *token = tokens->tokens; token->kind != TOKEN_END; token++)
        count += (token->kind == TOKEN_LEFT_BRACE) - (token->kind == TOKEN_RIGHT_BRACE);
    return count;
}

BraceSlip find_brace_slip(Arena *arena, const TokenList *tokens) {
    int64_t unclosed = count_unclosed(tokens);
    VECTOR(OpenBrace) open = {0};
    uint16_t indent = 0;
    uint32_t parentheses = 0;
    for (const Token *token = tokens->tokens; unclosed && token->kind != TOKEN_END; token++) {
        bool starts_line =
            token == tokens->tokens || token[-1].position.line != token->position.line;
        // The later lines of a long condition are indented as they please.
        if (starts_line && !parentheses)
            indent = token->position.column;
        parentheses +=
            (token->kind == TOKEN_LEFT_PAREN) - (parentheses && token->kind == TOKEN_RIGHT_PAREN);
        if (token->kind == TOKEN_LEFT_BRACE) {
            VECTOR_PUSH(arena, &open, (OpenBrace){token, indent});
        } else if (token->kind == TOKEN_RIGHT_BRACE && open.count) {
            OpenBrace partner = open.items[--open.count];
            if (starts_line && (unclosed > 0 ? indent < partner.indent : indent > partner.indent))
                return (BraceSlip){partner.token, token, unclosed > 0};
        }
    }
    return (BraceSlip){0};
}
