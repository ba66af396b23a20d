// A whole translation unit (C17 6.9), and the prelude of built-in headers.
#include "compiler/parse/hints.h"
#include "compiler/parse/minic.h"
#include "compiler/parse/statement.h"

static void parse_external_declaration(Parser *parser, void *context) {
    (void)context;
    const Token *token = parser->token;
    Keyword keyword = keyword_of(token);
    if (consume(parser, TOKEN_SEMICOLON))
        return;
    if (keyword == KEYWORD_ASM) {
        parse_asm(parser, &(StmtList){0});
        return;
    }
    refuse_cplusplus(parser, token);
    if (at(parser, TOKEN_RIGHT_BRACE))
        syntax_error(parser, token->position, "this '}' closes nothing");
    if (at(parser, TOKEN_LEFT_BRACE))
        syntax_error(parser, token->position, "this block belongs to no function%s",
                     token > parser->tokens->tokens && token[-1].kind == TOKEN_SEMICOLON
                         ? "; remove the ';' before it"
                         : "");
    bool is_call = token->kind == TOKEN_IDENTIFIER && !keyword &&
                   token[1].kind == TOKEN_LEFT_PAREN &&
                   (token[2].kind == TOKEN_STRING || token[2].kind == TOKEN_NUMBER);
    if (is_call || (keyword >= KEYWORD_IF && keyword <= KEYWORD_RETURN))
        syntax_error(parser, token->position,
                     "this statement is outside any function; is there a '}' too many above?");
    parse_declaration(parser, NULL);
}

static void predefine(Parser *parser, const char *text, const Type *type) {
    Name *name = name_intern(parser->tokens->names, text, strlen(text));
    bind_symbol(parser, name, new_symbol(parser, SYMBOL_TYPEDEF, name->text, type, (Position){0}));
}

// As on x86-64, an array of one struct, so that it is passed by reference.
static const Type *make_va_list_type(Parser *parser) {
    const Type *pointer = pointer_to(parser, basic_type(TYPE_VOID));
    const DeclaredMember members[] = {
        {.member = {.name = "next", .type = pointer}},
        {.member = {.name = "unused",
                    .type = array_of(parser, pointer, VA_LIST_SIZE / 8 - 1, (Position){0})}}};
    Type *type = ARENA_NEW(parser->arena, Type);
    type->kind = TYPE_STRUCT;
    type->record = ARENA_NEW(parser->arena, Record);
    *type->record = (Record){.name = "__va_list_tag", .is_complete = true};
    lay_out_record(parser->arena, type->record, members, COUNT_OF(members), (LayoutRules){0});
    return array_of(parser, type, 1, (Position){0});
}

static void predefine_types(Parser *parser) {
    static const struct {
        const char *name;
        TypeKind kind;
    } types[] = {{"__int128_t", TYPE_INT128}, {"__uint128_t", TYPE_UINT128},
                 {"_Float32", TYPE_FLOAT},    {"_Float64", TYPE_DOUBLE},
                 {"_Float32x", TYPE_DOUBLE},  {"_Float64x", TYPE_LDOUBLE},
                 {"__float80", TYPE_LDOUBLE}};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        predefine(parser, types[i].name, basic_type(types[i].kind));
    predefine(parser, "__builtin_va_list", make_va_list_type(parser));
}

static Parser start_parser(Arena *arena, Diagnostics *diagnostics, const TokenList *tokens) {
    return (Parser){.arena = arena,
                    .diagnostics = diagnostics,
                    .tokens = tokens,
                    .token = tokens->tokens,
                    .unit = ARENA_NEW(arena, TranslationUnit)};
}

// False after an error.
static bool run(Parser *parser) {
    uint32_t errors = parser->diagnostics->error_count;
    jmp_buf abandon;
    if (setjmp(abandon)) {
        parser->abandon = parser->recovery = NULL;
        return false;
    }
    parser->abandon = parser->recovery = &abandon;
    if (parser->options.is_minic)
        declare_minic_structs(parser);
    parse_items(parser, parse_external_declaration, NULL);
    if (parser->diagnostics->error_count == errors)
        parse_minic_functions(parser);
    if (parser->diagnostics->error_count == errors)
        finish_linked_symbols(parser);
    parser->abandon = parser->recovery = NULL;
    return parser->diagnostics->error_count == errors;
}

bool parse_prelude(Arena *arena, Diagnostics *diagnostics, const TokenList *tokens) {
    Parser parser = start_parser(arena, diagnostics, tokens);
    parser.is_prelude = true;
    mark_keywords(tokens->names);
    predefine_types(&parser);
    return run(&parser);
}

// Whether a name such as "gnu89" or "iso9899:1990" ends in one of the two years.
static bool is_standard_of(const char *standard, const char *year, const char *other_year) {
    size_t size = standard ? strlen(standard) : 0;
    return size >= 2 &&
           (strcmp(standard + size - 2, year) == 0 || strcmp(standard + size - 2, other_year) == 0);
}

const TranslationUnit *parse_unit(Arena *arena, Diagnostics *diagnostics, const TokenList *tokens,
                                  const ParseOptions *options) {
    if (options->is_minic)
        tokens = split_minic_signs(arena, tokens);
    Parser parser = start_parser(arena, diagnostics, tokens);
    parser.options = *options;
    parser.is_c89 = is_standard_of(options->standard, "89", "90");
    parser.is_c23 = is_standard_of(options->standard, "2x", "23");
    mark_dialect_keywords(tokens->names, options->is_minic, parser.is_c89);
    return run(&parser) ? parser.unit : NULL;
}
