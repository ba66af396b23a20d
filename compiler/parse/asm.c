// `asm` statements. Only those without instructions are accepted: programs use them as barriers.
#include "compiler/parse/statement.h"

#include <ctype.h>

// operands: [ [ [ name ] ] string ( expression ) { , … } ]
// An input whose constraint is an output's number shares its register, and so is copied to it.
static void parse_operands(Parser *parser, StmtList *list, ExprList *outputs, bool are_outputs) {
    if (!at(parser, TOKEN_STRING) && !at(parser, TOKEN_LEFT_BRACKET))
        return;
    do {
        if (at(parser, TOKEN_LEFT_BRACKET))
            skip_brackets(parser);
        const char *constraint = string_literal_text(parse_string(parser));
        expect(parser, TOKEN_LEFT_PAREN);
        Expr *operand = parse_expression(parser), *effects = NULL;
        expect(parser, TOKEN_RIGHT_PAREN);
        if (are_outputs) {
            if (operand->has_side_effects && is_lvalue(operand))
                operand = stabilize_lvalue(parser, operand, &effects);
            VECTOR_PUSH(parser->arena, outputs, operand);
        } else if (constraint && isdigit((unsigned char)*constraint) &&
                   (uint32_t)(*constraint - '0') < outputs->count) {
            Expr *output = outputs->items[*constraint - '0'];
            effects = check_assignment(parser, output,
                                       check_cast(parser, operand, output->type, operand->position),
                                       operand->position);
        } else if (operand->has_side_effects) {
            effects = discard(parser, operand);
        }
        append_hidden(parser, list, effects);
    } while (consume(parser, TOKEN_COMMA));
}

// asm qualifiers ( string [ : outputs [ : inputs [ : clobbers [ : labels ] ] ] ] ) ;
void parse_asm(Parser *parser, StmtList *list) {
    Position position = advance(parser)->position;
    while (consume_qualifier(parser) || consume_keyword(parser, KEYWORD_INLINE) ||
           consume_keyword(parser, KEYWORD_GOTO))
        continue;
    const char *text =
        consume(parser, TOKEN_LEFT_PAREN) ? string_literal_text(parse_string(parser)) : NULL;
    if (!text || text[strspn(text, " \t\n")])
        syntax_error(parser, position,
                     "inline assembly is not supported: programs run on a virtual machine");
    ExprList outputs = {0};
    for (int section = 0; section < 2 && consume(parser, TOKEN_COLON); section++)
        parse_operands(parser, list, &outputs, section == 0);
    while (at(parser, TOKEN_COLON) || at(parser, TOKEN_STRING) || at(parser, TOKEN_COMMA) ||
           is_name(parser->token))
        advance(parser);
    expect(parser, TOKEN_RIGHT_PAREN);
    expect(parser, TOKEN_SEMICOLON);
}
