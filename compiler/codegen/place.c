// Finds where an lvalue is, folding constant offsets into the instructions that will use it.
#include "compiler/codegen/builder.h"

static Place variable_place(Builder *builder, const Expr *expr) {
    const Symbol *symbol = expr->symbol;
    if (symbol->kind == SYMBOL_LOCAL) {
        const LocalInfo *info = storage_of(builder, symbol);
        return (Place){.kind = info->storage == STORAGE_LOCAL ? PLACE_LOCAL : PLACE_OBJECT,
                       .index = info->index};
    }
    uint32_t index = builder->is_reachable
                         ? link_symbol(builder->linker, symbol, expr->position)->index
                         : NO_INDEX;
    if (index != NO_INDEX && symbol->kind != SYMBOL_FUNCTION)
        return (Place){.kind = PLACE_GLOBAL, .index = index};
    builder->position = expr->position;
    if (index == NO_INDEX)
        emit_integer(builder, SCALAR_PTR, 0);
    else
        emit_with(builder, OP_FUNCTION, index);
    return (Place){.kind = PLACE_ON_STACK};
}

static bool is_constant_element(const Expr *pointer) {
    return pointer->kind == EXPR_INDEX && pointer->index->kind == EXPR_INTEGER &&
           pointer->index->integer < pointer->element_count;
}

static Place pointee_place(Builder *builder, const Expr *pointer) {
    if (is_constant_element(pointer)) {
        Place place = pointee_place(builder, pointer->pointer);
        place.offset += (int64_t)((uint64_t)pointer->index->integer * pointer->element_size);
        return place;
    }
    if (pointer->kind == EXPR_ADDRESS)
        return find_place(builder, pointer->operand);
    emit_value(builder, pointer);
    return (Place){.kind = PLACE_ON_STACK};
}

Place find_place(Builder *builder, const Expr *expr) {
    Place place = {.kind = PLACE_ON_STACK};
    if (expr->kind == EXPR_VARIABLE) {
        place = variable_place(builder, expr);
    } else if (expr->kind == EXPR_DEREFERENCE) {
        place = pointee_place(builder, expr->operand);
    } else if (expr->kind == EXPR_MEMBER) {
        place = find_place(builder, expr->object);
        place.offset += (int64_t)expr->offset;
    } else {
        emit_value(builder, expr);
    }
    bool is_bit_field = expr->kind == EXPR_MEMBER && expr->member && expr->member->is_bit_field;
    place.bit_field = is_bit_field ? expr->member : NULL;
    place.type = expr->type;
    place.position = expr->position;
    return place;
}

void hold_place(Builder *builder, Place *place) {
    if (place->kind == PLACE_ON_STACK) {
        place->kind = PLACE_HELD;
        place->index = pop_to_temporary(builder);
    }
}

void release_place(Builder *builder, const Place *place) {
    if (place->kind == PLACE_HELD)
        release_temporary(builder, place->index);
}

static bool is_named(const Place *place) {
    return place->kind == PLACE_OBJECT || place->kind == PLACE_GLOBAL;
}

uint32_t push_base(Builder *builder, const Place *place) {
    builder->position = place->position;
    if (is_named(place))
        emit_op(builder, place->kind == PLACE_OBJECT ? OP_OBJECT : OP_GLOBAL, SCALAR_VOID,
                place->index, place->offset);
    else if (place->kind == PLACE_HELD)
        emit_with(builder, OP_GET, place->index);
    return is_named(place) ? 0 : (uint32_t)place->offset;
}

void push_address(Builder *builder, const Place *place) {
    push_base(builder, place);
    if (!is_named(place))
        emit_add_offset(builder, place->offset);
}

void load_place(Builder *builder, const Place *place) {
    builder->position = place->position;
    if (place->kind == PLACE_LOCAL) {
        emit_with(builder, OP_GET, place->index);
    } else if (place->bit_field) {
        load_bit_field(builder, place);
    } else if (!type_is_scalar(place->type)) {
        push_address(builder, place);
    } else {
        uint32_t offset = push_base(builder, place);
        emit_op(builder, OP_LOAD, type_scalar(place->type), offset, 0);
    }
}
