// Turning an initialiser into the assignments that set up a local, and compound literals.
#include "compiler/parse/declaration.h"

// From so many constants on, it is shorter to copy them from static data, if they lie close enough.
enum { MANY_CONSTANTS = 8, BYTES_FOR_EACH_CONSTANT = 32 };

typedef struct {
    Parser *parser;
    Symbol *symbol;
    ExprList actions;
} Builder;

static Expr *whole(const Builder *builder) {
    return make_variable(builder->parser, builder->symbol, builder->symbol->position);
}

static Expr *bytes_of_object(Parser *parser, Expr *object, uint64_t offset, uint64_t size) {
    return make_part(parser, object,
                     array_of(parser, basic_type(TYPE_CHAR), size, object->position), offset);
}

static void add_assignment(Builder *builder, Expr *target, Expr *value) {
    VECTOR_PUSH(builder->parser->arena, &builder->actions,
                make_assignment(builder->parser, target, value, builder->symbol->position));
}

static void add_clearing(Builder *builder, Expr *target) {
    VECTOR_PUSH(builder->parser->arena, &builder->actions,
                make_with_operand(builder->parser, EXPR_ZERO, basic_type(TYPE_VOID), target,
                                  target->position));
}

static void add_step(Builder *builder, const InitializerStep *step) {
    Parser *parser = builder->parser;
    if (step->kind == STEP_CLEAR) {
        add_clearing(builder, bytes_of_object(parser, whole(builder), step->offset, step->size));
    } else if (step->kind == STEP_REPEAT) {
        uint64_t total = step->size * step->count;
        for (uint64_t done = step->size; done < total; done *= 2) {
            uint64_t size = min_u64(done, total - done);
            add_assignment(builder,
                           bytes_of_object(parser, whole(builder), step->offset + done, size),
                           bytes_of_object(parser, whole(builder), step->offset, size));
        }
    } else if (step->value->type->kind == TYPE_ARRAY) {
        add_assignment(builder, bytes_of_object(parser, whole(builder), step->offset, step->size),
                       bytes_of_object(parser, step->value, 0, step->size));
    } else {
        const Type *type = step->bit_field ? step->bit_field->type : step->value->type;
        Expr *target = make_part(parser, whole(builder), type, step->offset);
        target->member = step->bit_field;
        add_assignment(builder, target, step->value);
    }
}

static bool stores_constant(const InitializerStep *step) {
    return step->value && is_constant(step->value);
}

static void copy_constants(Builder *builder, const Initializer *initializer) {
    Parser *parser = builder->parser;
    Initializer constants = {.type = initializer->type, .size = initializer->size};
    for (uint32_t i = 0; i < initializer->steps.count; i++)
        if (stores_constant(&initializer->steps.items[i]))
            VECTOR_PUSH(parser->arena, &constants.steps, initializer->steps.items[i]);
    Symbol *source = new_unit_symbol(parser, NULL, initializer->type, builder->symbol->position);
    source->is_read_only = true;
    build_static_data(parser, &constants, source);
    add_assignment(builder, whole(builder), make_variable(parser, source, source->position));
}

static Expr *build_aggregate(Builder *builder, const Initializer *initializer) {
    uint64_t constant_count = 0, covered = 0;
    for (uint32_t i = 0; !initializer->has_overlap && i < initializer->steps.count; i++) {
        const InitializerStep *step = &initializer->steps.items[i];
        constant_count += stores_constant(step);
        covered += step->bit_field ? 0 : step->size;
    }
    bool copies = constant_count >= MANY_CONSTANTS &&
                  initializer->size <= constant_count * BYTES_FOR_EACH_CONSTANT;
    bool clears = !copies && (covered < initializer->size || !initializer->steps.count);
    if (copies)
        copy_constants(builder, initializer);
    else if (clears)
        add_clearing(builder, whole(builder));
    for (uint32_t i = 0; i < initializer->steps.count; i++) {
        const InitializerStep *step = &initializer->steps.items[i];
        bool is_done =
            stores_constant(step) &&
            (copies || (clears && !initializer->has_overlap && is_always(step->value, false)));
        if (!is_done)
            add_step(builder, step);
    }
    return make_sequence(builder->parser, builder->actions.items, builder->actions.count);
}

Expr *build_local_initializer(Parser *parser, const Initializer *initializer, Symbol *symbol) {
    const Type *type = symbol->type = initializer->type;
    symbol->size = type_size(type);
    Builder builder = {parser, symbol, {0}};
    if (initializer->size > symbol->size)
        return invalid(parser, symbol->position,
                       "only a static object can initialize a flexible array member");
    Expr *first = initializer->steps.count == 1 ? initializer->steps.items[0].value : NULL;
    if (first &&
        (type_is_scalar(type) || (type->kind != TYPE_ARRAY && first->type->kind == type->kind &&
                                  first->type->record == type->record))) {
        if (is_constant(first) && type->qualifiers == QUALIFIER_CONST)
            symbol->value = first;
        return make_assignment(parser, whole(&builder), first, symbol->position);
    }
    // A scalar without a value had an error.
    return type_is_aggregate(type) ? build_aggregate(&builder, initializer)
                                   : error_expr(parser, symbol->position);
}

Expr *make_unnamed_object(Parser *parser, const Initializer *initializer, Position position) {
    const Type *type = initializer->type;
    if (!parser->function || parser->in_static_initializer) {
        Symbol *symbol = new_unit_symbol(parser, NULL, type, position);
        if (!parser->unevaluated_depth)
            build_static_data(parser, initializer, symbol);
        if (type_is_scalar(type) && initializer->steps.count)
            symbol->value = initializer->steps.items[0].value;
        return make_variable(parser, symbol, position);
    }
    Symbol *symbol = new_local(parser, NULL, type, position);
    Expr *setup = build_local_initializer(parser, initializer, symbol);
    if (is_error(setup))
        return setup;
    Expr *address = check_address(parser, make_variable(parser, symbol, position), position);
    return make_dereference(parser, make_comma(parser, setup, address), position);
}

Expr *parse_compound_literal(Parser *parser, const Type *type, Position position) {
    if (type->kind == TYPE_FUNCTION || type_is_variable_array(type) ||
        (type->kind != TYPE_ARRAY && !type_is_complete(type))) {
        error_at(parser, position, "a compound literal cannot have the type %s",
                 quote_type(parser, type));
        type = basic_type(TYPE_ERROR);
    }
    Initializer initializer;
    parse_initializer(parser, type, &initializer);
    return initializer.type->kind == TYPE_ERROR
               ? error_expr(parser, position)
               : make_unnamed_object(parser, &initializer, position);
}
