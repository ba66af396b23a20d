// Errors about unknown names: which header is missing, which name was meant, or that this is C++.
#include "compiler/parse/hints.h"

#include "base/text.h"

#include <strings.h>

static bool is_one_of(const char *text, const char *const *words) {
    for (; *words; words++)
        if (strcmp(text, *words) == 0)
            return true;
    return false;
}

static bool is_cplusplus_word(const Token *token) {
    static const char *const before_names[] = {"namespace", "class",    "new", "delete",
                                               "virtual",   "typename", NULL};
    static const char *const before_angles[] = {"template", "vector", "static_cast", NULL};
    static const char *const streams[] = {"cout", "cin", "cerr", NULL};
    const char *text = token->name->text;
    switch (token[1].kind) {
    case TOKEN_IDENTIFIER:
        return is_one_of(text, before_names) ||
               (strcmp(text, "using") == 0 && strcmp(token[1].name->text, "namespace") == 0);
    case TOKEN_LESS:
        return is_one_of(text, before_angles);
    case TOKEN_SHIFT_LEFT:
    case TOKEN_SHIFT_RIGHT:
        return is_one_of(text, streams);
    case TOKEN_COLON:
        return token[2].kind == TOKEN_COLON;
    default:
        return false;
    }
}

void refuse_cplusplus(Parser *parser, const Token *token) {
    if (token->kind == TOKEN_COLON && token[1].kind == TOKEN_COLON)
        fatal_error(parser, token->position, "'::' is C++, and only C is supported");
    if (is_name(token) && !token->name->binding && is_cplusplus_word(token))
        fatal_error(parser, token->position, "'%s%s' is C++, and only C is supported",
                    token->name->text, token[1].kind == TOKEN_COLON ? "::" : "");
}

typedef struct {
    const char *wanted, *best;
    size_t distance;
} Search;

static Search start_search(const char *wanted) {
    // A third of the letters may be wrong, but no short name is like every other short name.
    size_t size = strlen(wanted);
    return (Search){wanted, NULL, size < 3 ? 1 : (size + 1) / 3 + 1};
}

static void consider(Search *search, const char *candidate) {
    if (candidate[0] == '_' && search->wanted[0] != '_')
        return;
    size_t distance = strcasecmp(search->wanted, candidate) == 0
                          ? 0
                          : edit_distance(bytes_of(search->wanted), bytes_of(candidate));
    if (distance < search->distance && strcmp(search->wanted, candidate) != 0) {
        search->distance = distance;
        search->best = candidate;
    }
}

static const char *did_you_mean(Parser *parser, const Search *search) {
    return search->best ? arena_format(parser->arena, "; did you mean '%s'?", search->best) : "";
}

typedef enum { WANT_VALUE, WANT_TYPE, WANT_FUNCTION } Wanted;

static bool could_be_meant(const Parser *parser, const Name *name, Wanted wanted) {
    if (name->keyword)
        return wanted == WANT_TYPE || (name->keyword & ~KEYWORD_IS_SOFT) >= KEYWORD_IF;
    const Symbol *symbol = name->binding ? ((const Binding *)name->binding)->symbol : NULL;
    if (!symbol)
        return wanted == WANT_VALUE && name->macro &&
               name_find(parser->tokens->names, name->text, name->size) == name;
    if (symbol->type->kind == TYPE_ERROR ||
        (position_is_built_in(symbol->position) &&
         !header_set_has(&parser->tokens->included, symbol->position.file)))
        return false;
    return wanted == WANT_FUNCTION ? symbol->kind == SYMBOL_FUNCTION && !symbol->is_implicit
                                   : (wanted == WANT_TYPE) == (symbol->kind == SYMBOL_TYPEDEF);
}

static const char *suggest_name(Parser *parser, const Name *name, Wanted wanted) {
    // Each search reads every name, so only the reports that will be shown get one.
    if (parser->diagnostics->warning_count >= MAX_WARNINGS)
        return "";
    Search search = start_search(name->text);
    for (const NameTable *table = parser->tokens->names; table; table = table->shared)
        for (uint32_t i = 0; i < table->capacity; i++)
            if (table->slots[i] && could_be_meant(parser, table->slots[i], wanted))
                consider(&search, table->slots[i]->text);
    return did_you_mean(parser, &search);
}

static const char *include_hint(Parser *parser, const char *header) {
    return header ? arena_format(parser->arena, "; add #include <%s>", header) : "";
}

static const char *header_declaring(const Parser *parser, const Name *name) {
    const Symbol *symbol = library_symbol(name);
    if (symbol && symbol->position.line)
        return headers_suggest(parser->tokens->headers, symbol->position.file);
    return name->shared ? headers_suggest_for_macro(parser->tokens->headers, name) : NULL;
}

static const char *remedy(Parser *parser, const Name *name, Wanted wanted) {
    const char *header = header_declaring(parser, name);
    return header ? include_hint(parser, header) : suggest_name(parser, name, wanted);
}

static const char *tag_hint(Parser *parser, const Name *name) {
    const Type *tag = lookup_tag(parser, name);
    return tag ? arena_format(parser->arena, "; write '%s'", type_name(parser->arena, tag)) : NULL;
}

void report_undeclared(Parser *parser, const Token *token) {
    refuse_cplusplus(parser, token);
    const char *hint = tag_hint(parser, token->name);
    error_at(parser, token->position, "'%s' is not declared%s", token->name->text,
             hint ? hint : remedy(parser, token->name, WANT_VALUE));
    bind_as_error(parser, token->name);
}

void report_unknown_type(Parser *parser, const Token *token) {
    if (token->name->binding) // as an error
        return;
    refuse_cplusplus(parser, token);
    const char *hint = tag_hint(parser, token->name);
    if (!hint && strcasecmp(token->name->text, "string") == 0)
        hint = "; a string in C is an array of 'char'";
    error_at(parser, token->position, "unknown type name '%s'%s", token->name->text,
             hint ? hint : remedy(parser, token->name, WANT_TYPE));
    bind_as_error(parser, token->name);
}

static void consider_members(Search *search, const Record *record) {
    for (uint32_t i = 0; i < record->members.count; i++) {
        const Member *member = &record->members.items[i];
        if (member->name)
            consider(search, member->name);
        else if (type_is_record(member->type))
            consider_members(search, member->type->record);
    }
}

void report_unknown_member(Parser *parser, const Type *record, const Token *token) {
    if (record->record->has_errors)
        return;
    Search search = start_search(token->name->text);
    consider_members(&search, record->record);
    error_at(parser, token->position, "%s has no member named '%s'%s", quote_type(parser, record),
             token->name->text, did_you_mean(parser, &search));
}

void warn_of_implicit_declaration(Parser *parser, const Token *token, bool is_defined_later) {
    warning_at(parser, token->position, "implicit declaration of function '%s'%s",
               token->name->text,
               is_defined_later ? "; declare it above its first use"
                                : remedy(parser, token->name, WANT_FUNCTION));
}

const char *incomplete_type_hint(Parser *parser, const Type *type) {
    const char *tag = type->record ? type->record->name : NULL;
    const Name *name = tag ? name_find(parser->tokens->names, tag, strlen(tag)) : NULL;
    const Type *shared = name ? library_tag(name) : NULL;
    if (!shared || !shared->record->is_complete)
        return "";
    return include_hint(parser,
                        headers_suggest(parser->tokens->headers, shared->record->position.file));
}
