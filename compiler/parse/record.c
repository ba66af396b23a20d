// Struct and union specifiers (C17 6.7.2.1), and tags (6.7.2.3).
#include "compiler/parse/declaration.h"
#include "compiler/parse/hints.h"

// Up to so many names, searching the members is quicker than hashing.
enum { FEW_MEMBERS = 12 };

typedef VECTOR(DeclaredMember) MemberList;

static const char *tag_keyword(TypeKind kind) {
    return kind == TYPE_STRUCT ? "struct" : kind == TYPE_UNION ? "union" : "enum";
}

const Type *declare_tag(Parser *parser, TypeKind kind, const Token *tag, Position position) {
    Type *type =
        kind == TYPE_UINT ? copy_type(parser, basic_type(kind)) : ARENA_NEW(parser->arena, Type);
    type->kind = kind;
    type->record = ARENA_NEW(parser->arena, Record);
    *type->record = (Record){.name = tag ? tag->name->text : NULL,
                             .position = tag ? tag->position : position,
                             .alignment = 1};
    if (!tag)
        return type;
    bind_tag(parser, tag->name, type);
    if (parser->options.is_minic && !lookup_in_this_scope(parser, tag->name))
        bind_symbol(parser, tag->name,
                    new_symbol(parser, SYMBOL_TYPEDEF, tag->name->text, type, tag->position));
    return type;
}

const Type *resolve_tag(Parser *parser, TypeKind kind, const Token *tag, Position position) {
    bool defines = at(parser, TOKEN_LEFT_BRACE);
    if (!tag) {
        if (!defines)
            fail_expecting(parser, "a name or '{'");
        return declare_tag(parser, kind, NULL, position);
    }
    // `struct tag;` hides an outer one, but at file scope it is a header's tag that is meant.
    bool is_own = defines || (at(parser, TOKEN_SEMICOLON) && parser->scope_depth);
    const Type *type =
        is_own ? lookup_tag_in_this_scope(parser, tag->name) : lookup_tag(parser, tag->name);
    if (!type) {
        if (parser->prototype && !parser->prototype->is_old_style)
            warning_at(parser, tag->position,
                       "'%s %s' is first declared in this parameter list, so it is not visible "
                       "outside; declare it above",
                       tag_keyword(kind), tag->name->text);
        return declare_tag(parser, kind, tag, position);
    }
    if (strcmp(tag_keyword(type->kind), tag_keyword(kind)) != 0)
        error_at(parser, tag->position, "'%s' is the tag of %s %s, not of %s %s", tag->name->text,
                 type_is_record(type) ? "a" : "an", tag_keyword(type->kind),
                 kind == TYPE_UINT ? "an" : "a", tag_keyword(kind));
    else if (defines && (type->record->is_complete || type->record->is_being_defined))
        error_at(parser, tag->position, "redefinition of '%s %s'", tag_keyword(kind),
                 tag->name->text);
    else
        return type;
    note_at(parser, type->record->position, "it was first declared here");
    return declare_tag(parser, kind, tag, position);
}

static void parse_bit_width(Parser *parser, Member *member) {
    const Expr *width = parse_integer_constant(parser, "the width of a bit-field");
    const Type *type = member->type;
    if (!width || type->kind == TYPE_ERROR)
        return;
    if (!type_is_integer(type))
        error_at(parser, member->position, "a bit-field must have an integer type, not %s",
                 quote_type(parser, type));
    else if (width->integer > (type->kind == TYPE_BOOL ? 1 : 8 * type->size))
        error_at(parser, width->position, "the width of a bit-field must be from 0 to that of %s",
                 quote_type(parser, type));
    else if (!width->integer && member->name)
        error_at(parser, width->position, "the named bit-field '%s' has no bits", member->name);
    else
        member->is_bit_field = true;
    member->bit_width = width->integer;
}

static void check_member_type(Parser *parser, Member *member) {
    const Type *type = member->type;
    const char *name = member->name ? member->name : "";
    if (type->kind == TYPE_FUNCTION)
        error_at(parser, member->position, "the member '%s' cannot be a function", name);
    else if (type_is_variable_array(type))
        error_at(parser, member->position, "the length of the member '%s' must be a constant",
                 name);
    else if (type->kind != TYPE_ARRAY && !type_is_complete(type))
        error_at(parser, member->position, "the member '%s' has the incomplete type %s%s", name,
                 quote_type(parser, type),
                 type->record && type->record->is_being_defined
                     ? "; did you mean a pointer?"
                     : incomplete_type_hint(parser, type));
    else
        return;
    member->type = basic_type(TYPE_ERROR);
}

// member-declarator: declarator | [ declarator ] : constant
static DeclaredMember parse_member_declarator(Parser *parser, const Specifiers *specifiers) {
    Declarator declarator = {specifiers->type, .position = parser->token->position,
                             .attributes = specifiers->attributes};
    if (!at(parser, TOKEN_COLON))
        parse_declarator(parser, specifiers, DECLARATOR_NAMED, &declarator);
    Member member = {.name = declarator.name ? declarator.name->text : NULL,
                     .type = declarator.type,
                     .position = declarator.position};
    check_member_type(parser, &member);
    if (consume(parser, TOKEN_COLON))
        parse_bit_width(parser, &member);
    parse_attributes(parser, &declarator.attributes);
    if (at(parser, TOKEN_ASSIGN)) {
        error_at(parser, advance(parser)->position, "a member cannot have an initializer");
        parse_initializer(parser, basic_type(TYPE_ERROR), &(Initializer){0});
    }
    member.alignment = declarator.attributes.alignment;
    return (DeclaredMember){member, declarator.attributes.is_packed};
}

// member-declaration: specifiers [ member-declarator { , member-declarator } ] ;
static void parse_member_declaration(Parser *parser, void *context) {
    MemberList *members = context;
    if (consume(parser, TOKEN_SEMICOLON))
        return;
    if (keyword_of(parser->token) == KEYWORD_STATIC_ASSERT) {
        parse_static_assert(parser);
        return;
    }
    if (!starts_declaration(parser))
        fail_expecting(parser, "a member's type");
    Specifiers specifiers;
    parse_specifiers(parser, &specifiers);
    if (specifiers.storage || specifiers.is_inline || !specifiers.type)
        syntax_error(parser, specifiers.position, "a member cannot have a storage class");
    if (!at(parser, TOKEN_SEMICOLON)) {
        do
            VECTOR_PUSH(parser->arena, members, parse_member_declarator(parser, &specifiers));
        while (consume(parser, TOKEN_COMMA));
    } else if (specifiers.defines_anonymous_record) {
        Member member = {.type = specifiers.type,
                         .position = specifiers.position,
                         .alignment = specifiers.attributes.alignment};
        VECTOR_PUSH(parser->arena, members, (DeclaredMember){member, false});
    } else {
        warning_at(parser, specifiers.position, "this declares no member");
    }
    if (at(parser, TOKEN_RIGHT_BRACE))
        warning_at(parser, parser->token[-1].position, "no ';' after the last member");
    else
        expect(parser, TOKEN_SEMICOLON);
}

// Files each name that `member` brings under `holder`, and reports those that are there already.
static void index_names(Parser *parser, Map *index, const Member *member, const Member *holder) {
    if (member->name) {
        size_t size = strlen(member->name);
        if (map_get(index, member->name, size))
            error_at(parser, member->position, "duplicate member '%s'", member->name);
        map_put(parser->arena, index, member->name, size, (void *)holder);
    } else if (type_is_record(member->type)) {
        const Record *inner = member->type->record;
        for (uint32_t i = 0; i < inner->members.count; i++)
            index_names(parser, index, &inner->members.items[i], holder);
    }
}

static bool has_const_part(const Type *type) {
    while (type->kind == TYPE_ARRAY)
        type = type->target;
    return type->qualifiers & QUALIFIER_CONST || (type->record && type->record->has_const_member);
}

static void check_members(Parser *parser, const Type *type) {
    Record *record = type->record;
    Map index = {0};
    for (uint32_t i = 0; i < record->members.count; i++) {
        const Member *member = &record->members.items[i];
        record->has_const_member |= has_const_part(member->type);
        if (member->type->kind == TYPE_ARRAY && !member->type->has_length &&
            (!i || i + 1 < record->members.count || type->kind == TYPE_UNION))
            error_at(parser, member->position,
                     "the array '%s' needs a length: only the last of several members of a struct "
                     "may have none",
                     member->name);
        index_names(parser, &index, member, member);
    }
    if (index.count > FEW_MEMBERS)
        record->index = index;
}

static void parse_record_body(Parser *parser, const Type *type, Attributes *attributes) {
    Record *record = type->record;
    uint32_t errors = parser->diagnostics->error_count;
    MemberList members = {0};
    record->is_being_defined = true;
    enter_nesting(parser);
    advance(parser);
    parse_items(parser, parse_member_declaration, &members);
    leave_nesting(parser);
    uint32_t pack = parser->token->pack;
    expect(parser, TOKEN_RIGHT_BRACE);
    parse_attributes(parser, attributes);

    LayoutRules rules = {type->kind == TYPE_UNION, attributes->is_packed, attributes->alignment,
                         pack};
    if (!lay_out_record(parser->arena, record, members.items, members.count, rules))
        error_at(parser, record->position, "%s is too large", quote_type(parser, type));
    record->is_being_defined = false;
    record->is_complete = true;
    record->is_transparent = attributes->is_transparent;
    check_members(parser, type);
    record->has_errors = parser->diagnostics->error_count != errors;
}

// ( struct | union ) [ tag ] [ { member-declarations } ]
const Type *parse_record(Parser *parser, Specifiers *specifiers) {
    const Token *keyword = advance(parser);
    Attributes attributes = {0};
    parse_attributes(parser, &attributes);
    const Token *tag = is_name(parser->token) ? advance(parser) : NULL;
    const Type *type =
        resolve_tag(parser, keyword_of(keyword) == KEYWORD_UNION ? TYPE_UNION : TYPE_STRUCT, tag,
                    keyword->position);
    if (at(parser, TOKEN_LEFT_BRACE))
        parse_record_body(parser, type, &attributes);
    specifiers->defines_anonymous_record = !tag;
    return type;
}
