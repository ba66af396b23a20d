// Initialisers (C17 6.7.9), read into a flat list of steps whose length follows the source and not
// the size of the object.
#include "compiler/parse/declaration.h"
#include "compiler/parse/hints.h"

// Where the next value goes within one array, struct or union.
typedef struct {
    const Type *type;
    uint64_t offset;
    uint64_t index; // of the element or member
    // Of a designator [index ... last], until its value is in place: the first step of that value.
    uint64_t last;
    uint32_t first_step;
    bool is_range;
} Level;

typedef struct {
    const Type *type;
    uint64_t offset;
    const Member *bit_field;
} Target;

typedef struct {
    Parser *parser;
    Initializer *result;
    VECTOR(Level) levels;
    uint64_t end_bit;  // of all that was stored so far
    uint64_t length;   // that the outermost array needs
    Map union_members; // the member last chosen, by the union's offset and type
    bool has_warned_of_excess;
} Reader;

static void parse_braced(Reader *reader, Target target);

static Level *top(const Reader *reader) {
    return &reader->levels.items[reader->levels.count - 1];
}

static void add_step(Reader *reader, InitializerStep step) {
    const Member *field = step.kind == STEP_STORE ? step.bit_field : NULL;
    uint64_t size = step.kind == STEP_REPEAT ? step.size * step.count : step.size;
    uint64_t start_bit = 8 * step.offset + (field ? field->bit_offset : 0);
    Initializer *result = reader->result;
    result->has_overlap |= step.kind != STEP_STORE || start_bit < reader->end_bit;
    reader->end_bit = max_u64(reader->end_bit, start_bit + (field ? field->bit_width : 8 * size));
    result->size = max_u64(result->size, step.offset + size);
    VECTOR_PUSH(reader->parser->arena, &result->steps, step);
}

// A part that is given anew as a whole loses what it was given before.
static void clear_if_touched(Reader *reader, const Type *type, uint64_t offset) {
    if (8 * offset < reader->end_bit && type_size(type))
        add_step(reader, (InitializerStep){STEP_CLEAR, offset, .size = type_size(type)});
}

static void skip_unnamed_fields(Level *level) {
    const Record *record = level->type->record;
    while (record && level->index < record->members.count &&
           record->members.items[level->index].is_bit_field &&
           !record->members.items[level->index].name)
        level->index++;
}

static void push_level(Reader *reader, Target target) {
    VECTOR_PUSH(reader->parser->arena, &reader->levels,
                (Level){.type = target.type, .offset = target.offset});
    skip_unnamed_fields(top(reader));
}

static bool is_exhausted(const Level *level) {
    if (level->type->kind == TYPE_ARRAY)
        return level->type->has_length && level->index >= level->type->length;
    return level->index >= level->type->record->members.count;
}

// Giving a union another member than before discards the old one.
static void choose_union_member(Reader *reader, const Level *level, const Member *member) {
    Arena *arena = reader->parser->arena;
    uint64_t key[] = {level->offset, (uintptr_t)level->type->record};
    const Member *previous = map_get(&reader->union_members, key, sizeof key);
    if (previous == member)
        return;
    if (previous)
        clear_if_touched(reader, level->type, level->offset);
    map_put(arena, &reader->union_members, arena_copy(arena, key, sizeof key), sizeof key,
            (void *)member);
}

static Target current_target(Reader *reader) {
    const Level *level = top(reader);
    const Type *type = level->type;
    if (type->kind == TYPE_ARRAY) {
        if (reader->levels.count == 1)
            reader->length =
                max_u64(reader->length, (level->is_range ? level->last : level->index) + 1);
        return (Target){type->target, level->offset + level->index * type_size(type->target), NULL};
    }
    const Member *member = &type->record->members.items[level->index];
    if (type->kind == TYPE_UNION)
        choose_union_member(reader, level, member);
    return (Target){member->type, level->offset + member->offset,
                    member->is_bit_field ? member : NULL};
}

static bool stores_only_zeros(const Reader *reader, uint32_t first_step) {
    for (uint32_t i = first_step; i < reader->result->steps.count; i++) {
        const InitializerStep *step = &reader->result->steps.items[i];
        if (step->kind == STEP_STORE && (step->value->kind != EXPR_INTEGER || step->value->integer))
            return false;
    }
    return true;
}

// Gives the rest of a range what its first element was just given.
static void finish_range(Reader *reader, Level *level, bool is_whole_element) {
    uint64_t size = type_size(level->type->target), count = level->last - level->index + 1;
    uint64_t offset = level->offset + level->index * size;
    uint32_t end_step = reader->result->steps.count;
    if (is_whole_element && stores_only_zeros(reader, level->first_step)) {
        add_step(reader, (InitializerStep){STEP_CLEAR, offset, .size = size * count});
    } else if (is_whole_element) {
        add_step(reader, (InitializerStep){STEP_REPEAT, offset, size, .count = count});
    } else {
        for (uint64_t copy = 1; copy < count && level->first_step < end_step; copy++)
            for (uint32_t i = level->first_step; i < end_step; i++) {
                InitializerStep step = reader->result->steps.items[i];
                step.offset += copy * size;
                add_step(reader, step);
            }
    }
    level->index = level->last;
    level->is_range = false;
}

static void finish_ranges(Reader *reader, uint32_t base) {
    for (uint32_t depth = reader->levels.count; depth-- > base;) {
        Level *level = &reader->levels.items[depth];
        if (!level->is_range)
            continue;
        uint64_t distance = (level->last - level->index) * type_size(level->type->target);
        finish_range(reader, level, depth + 1 == reader->levels.count);
        for (uint32_t inner = depth + 1; inner < reader->levels.count; inner++)
            reader->levels.items[inner].offset += distance;
    }
}

static void step_forward(Level *level) {
    level->index = level->type->kind == TYPE_UNION ? UINT32_MAX : level->index + 1;
    skip_unnamed_fields(level);
}

static uint64_t parse_index(Reader *reader, const Type *array) {
    Parser *parser = reader->parser;
    const Expr *index = parse_integer_constant(parser, "the index in a designator");
    uint64_t limit =
        array->has_length ? array->length : INT64_MAX / max_u64(type_size(array->target), 1);
    if (!index)
        longjmp(*parser->recovery, 1);
    if (index->integer >= limit)
        syntax_error(parser, index->position, "the index in this designator is outside the array");
    return index->integer;
}

// [ constant ] | [ constant ... constant ]
static void parse_index_designator(Reader *reader) {
    Parser *parser = reader->parser;
    Position position = advance(parser)->position;
    Level *level = top(reader);
    if (level->type->kind != TYPE_ARRAY)
        syntax_error(parser, position, "an index designates an element of an array, not of %s",
                     quote_type(parser, level->type));
    level->index = level->last = parse_index(reader, level->type);
    if (consume(parser, TOKEN_ELLIPSIS))
        level->last = parse_index(reader, level->type);
    if (level->last < level->index)
        syntax_error(parser, position, "the range in this designator is empty");
    level->is_range = level->last > level->index;
    level->first_step = reader->result->steps.count;
    expect(parser, TOKEN_RIGHT_BRACKET);
}

static void designate_member(Reader *reader, const Token *name) {
    Parser *parser = reader->parser;
    // Each turn but the last steps into an anonymous member.
    for (;; push_level(reader, current_target(reader))) {
        const Type *type = top(reader)->type;
        if (!type_is_record(type))
            syntax_error(parser, name->position, "%s has no members", quote_type(parser, type));
        const Member *member = find_member(type->record, name->name->text);
        if (!member) {
            report_unknown_member(parser, type, name);
            longjmp(*parser->recovery, 1);
        }
        top(reader)->index = member - type->record->members.items;
        if (member->name)
            return;
    }
}

static bool is_container(const Type *type) {
    return type->kind == TYPE_ARRAY || type_is_record(type);
}

static bool at_designator(const Parser *parser) {
    return at(parser, TOKEN_DOT) || at(parser, TOKEN_LEFT_BRACKET) ||
           (is_name(parser->token) && peek(parser)->kind == TOKEN_COLON);
}

// designation: { . name | [ index ] } = | name :
static void parse_designation(Reader *reader) {
    Parser *parser = reader->parser;
    if (is_name(parser->token)) {
        designate_member(reader, advance(parser));
        advance(parser);
        return;
    }
    for (;;) {
        if (consume(parser, TOKEN_DOT))
            designate_member(reader, expect_identifier(parser, "a member's name"));
        else
            parse_index_designator(reader);
        if (!at(parser, TOKEN_DOT) && !at(parser, TOKEN_LEFT_BRACKET))
            break;
        Target target = current_target(reader);
        if (!is_container(target.type))
            syntax_error(parser, parser->token->position, "%s has no parts to designate",
                         quote_type(parser, target.type));
        push_level(reader, target);
    }
    if (!consume(parser, TOKEN_ASSIGN) && parser->token[-1].kind != TOKEN_RIGHT_BRACKET)
        report_missing(parser, TOKEN_ASSIGN);
}

static bool takes_string(const Type *type, const Expr *value) {
    return type->kind == TYPE_ARRAY && is_string_literal(value) && type_is_integer(type->target);
}

static void store_string(Reader *reader, Target target, Expr *string) {
    const Type *type = target.type, *literal = string->type;
    if (type->target->size != literal->target->size || type->target->kind == TYPE_BOOL) {
        error_at(reader->parser, string->position, "this string cannot initialize an array of %s",
                 quote_type(reader->parser, type->target));
        return;
    }
    if (type->has_length && literal->length - 1 > type->length)
        warning_at(reader->parser, string->position, "the string is too long for %s",
                   quote_type(reader->parser, type));
    if (type == reader->result->type)
        reader->length = literal->length;
    clear_if_touched(reader, type, target.offset);
    uint64_t size = type->has_length ? min_u64(type->size, literal->size) : literal->size;
    if (size)
        add_step(reader, (InitializerStep){STEP_STORE, target.offset, size, .value = string});
}

static void store(Reader *reader, Target target, Expr *value) {
    Parser *parser = reader->parser;
    if (takes_string(target.type, value)) {
        store_string(reader, target, value);
        return;
    }
    if (target.type->kind != TYPE_ARRAY)
        value = check_conversion(parser, value, target.type, (Purpose){.kind = FOR_INITIALIZER});
    else if (is_error(value))
        return;
    // GNU C lets a compound literal initialise a whole array.
    else if (value->type->kind != TYPE_ARRAY ||
             !types_compatible_unqualified(target.type, value->type) ||
             !parser->in_static_initializer || value->kind != EXPR_VARIABLE || value->symbol->name)
        value = invalid(parser, value->position, "an array is initialized by a list in braces%s",
                        target.type->target->kind == TYPE_CHAR ? " or by a string" : "");
    else if (target.type == reader->result->type)
        reader->length = value->type->length;
    if (!is_error(value))
        add_step(reader, (InitializerStep){STEP_STORE, target.offset,
                                           target.bit_field ? target.bit_field->unit_bytes
                                                            : type_size(value->type),
                                           value, .bit_field = target.bit_field});
}

static void warn_of_excess(Reader *reader, Position position) {
    if (!reader->has_warned_of_excess)
        warning_at(reader->parser, position, "there are more initializers than places for them");
    reader->has_warned_of_excess = true;
}

// Reads an initialiser that has no place to go.
static void skip_initializer(Parser *parser) {
    if (at(parser, TOKEN_LEFT_BRACE))
        skip_brackets(parser);
    else
        parse_unevaluated(parser);
}

// Where braces were left out, the value is for the first part that can take it.
static void store_in_first_fit(Reader *reader, Target target, Expr *value) {
    while (is_container(target.type) && !takes_string(target.type, value) && !is_error(value) &&
           !(type_is_record(target.type) && target.type->record == value->type->record)) {
        push_level(reader, target);
        if (is_exhausted(top(reader))) {
            reader->levels.count--;
            warn_of_excess(reader, value->position);
            return;
        }
        target = current_target(reader);
    }
    store(reader, target, value);
}

// One initialiser of the list whose own level is `base`.
static void parse_item(Reader *reader, uint32_t base) {
    Parser *parser = reader->parser;
    bool is_designated = at_designator(parser);
    if (is_designated) {
        reader->levels.count = base + 1;
        parse_designation(reader);
    }
    while (is_exhausted(top(reader)) && reader->levels.count > base + 1) {
        reader->levels.count--;
        step_forward(top(reader));
    }
    if (is_exhausted(top(reader))) {
        warn_of_excess(reader, parser->token->position);
        skip_initializer(parser);
        return;
    }
    Target target = current_target(reader);
    if (at(parser, TOKEN_LEFT_BRACE))
        parse_braced(reader, target);
    else
        store_in_first_fit(reader, target, parse_assignment(parser));
    if (is_designated)
        finish_ranges(reader, base);
    step_forward(top(reader));
}

static bool at_lone_string(const Parser *parser) {
    const Token *token = parser->token;
    while (token->kind == TOKEN_STRING)
        token++;
    return token != parser->token &&
           (token->kind == TOKEN_COMMA || token->kind == TOKEN_RIGHT_BRACE);
}

// Braces around a scalar or a string.
static void parse_single(Reader *reader, Target target) {
    Parser *parser = reader->parser;
    if (at(parser, TOKEN_RIGHT_BRACE))
        store(reader, target, make_int(parser, 0, parser->token->position));
    else if (at(parser, TOKEN_LEFT_BRACE))
        parse_braced(reader, target);
    else
        store(reader, target, parse_assignment(parser));
    while (consume(parser, TOKEN_COMMA) && !at(parser, TOKEN_RIGHT_BRACE)) {
        if (target.type->kind == TYPE_ARRAY)
            error_at(
                parser, parser->token->position,
                "%s holds one string; for several, add a dimension or make it an array of pointers",
                quote_type(parser, target.type));
        else
            warn_of_excess(reader, parser->token->position);
        skip_initializer(parser);
    }
}

// { [ [ designation ] initializer { , … } [ , ] ] }
static void parse_braced(Reader *reader, Target target) {
    Parser *parser = reader->parser;
    const Type *type = target.type;
    if (type->kind == TYPE_ERROR) {
        skip_brackets(parser);
        return;
    }
    enter_nesting(parser);
    advance(parser);
    if (!is_container(type) ||
        (type->kind == TYPE_ARRAY && type_is_integer(type->target) && at_lone_string(parser))) {
        parse_single(reader, target);
    } else {
        uint32_t base = reader->levels.count;
        clear_if_touched(reader, type, target.offset);
        push_level(reader, target);
        while (!at(parser, TOKEN_RIGHT_BRACE)) {
            parse_item(reader, base);
            if (!consume(parser, TOKEN_COMMA))
                break;
        }
        reader->levels.count = base;
    }
    leave_nesting(parser);
    if (!consume(parser, TOKEN_RIGHT_BRACE))
        fail_expecting(parser, "',' or '}'");
}

void parse_initializer(Parser *parser, const Type *type, Initializer *initializer) {
    *initializer = (Initializer){.type = type, .size = type_size(type)};
    Reader reader = {.parser = parser, .result = initializer};
    Position position = parser->token->position;
    if (at(parser, TOKEN_LEFT_BRACE))
        parse_braced(&reader, (Target){.type = type});
    else
        store(&reader, (Target){.type = type}, parse_assignment(parser));
    if (type->kind == TYPE_ARRAY && !type->has_length) {
        initializer->type = array_of(parser, type->target, reader.length, position);
        initializer->size = max_u64(initializer->size, type_size(initializer->type));
    }
}
