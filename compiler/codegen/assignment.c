// Writes assignments, in the order of evaluation that gcc has on x86-64.
#include "compiler/codegen/builder.h"

static uint32_t copy_size(const Type *type) {
    return min_u64(type_size(type), UINT32_MAX);
}

void store_aggregate(Builder *builder, const Place *place, const Expr *value) {
    // A callee writes its result last of all, so it may write straight to where that is wanted.
    if (value->kind == EXPR_CALL) {
        emit_whole_call(builder, value, place);
        return;
    }
    push_address(builder, place);
    emit_value(builder, value);
    builder->position = place->position;
    emit_with(builder, OP_COPY, copy_size(place->type));
}

static bool is_variable_or_part(const Expr *expr) {
    while (expr->kind == EXPR_MEMBER)
        expr = expr->object;
    return expr->kind == EXPR_VARIABLE;
}

static bool has_argument_with_effects(const Expr *call) {
    for (uint32_t i = 0; i < call->argument_count; i++)
        if (call->arguments[i]->has_side_effects)
            return true;
    return false;
}

static Place find_target(Builder *builder, const Expr *left, uint32_t *offset) {
    Place place = find_place(builder, left);
    if (place.bit_field)
        hold_place(builder, &place);
    else if (type_is_aggregate(place.type))
        push_address(builder, &place);
    else if (place.kind != PLACE_LOCAL)
        *offset = push_base(builder, &place);
    return place;
}

// Pushes the target's address, if a store will pop one, and then the value. gcc evaluates the
// operands of the right side, then the left side, and then the right side's own load or call.
static Place push_operands(Builder *builder, const Expr *expr, uint32_t *offset) {
    const Expr *left = expr->left, *right = expr->right;
    Place place;
    if (is_variable_or_part(left) || !(left->has_side_effects || right->has_side_effects) ||
        right->kind == EXPR_INTEGER || right->kind == EXPR_FLOAT) {
        place = find_target(builder, left, offset);
        emit_value(builder, right);
    } else if (right->kind == EXPR_CALL) {
        Call call = prepare_call(builder, right,
                                 left->has_side_effects || has_argument_with_effects(right));
        place = find_target(builder, left, offset);
        finish_call(builder, &call, NULL);
    } else if (is_lvalue(right)) {
        Place source = find_place(builder, right);
        hold_place(builder, &source);
        place = find_target(builder, left, offset);
        load_place(builder, &source);
        release_place(builder, &source);
    } else {
        emit_value(builder, right);
        place = find_target(builder, left, offset);
        if (!place.bit_field && place.kind != PLACE_LOCAL)
            emit_plain(builder, OP_SWAP);
    }
    return place;
}

static void store_value(Builder *builder, const Place *place, uint32_t offset, bool keeps_value) {
    if (place->bit_field) {
        store_bit_field(builder, place);
        if (keeps_value)
            load_bit_field(builder, place);
        release_place(builder, place);
        return;
    }
    if (keeps_value)
        emit_plain(builder, OP_DUP);
    if (place->kind == PLACE_LOCAL) {
        emit_with(builder, OP_SET, place->index);
        return;
    }
    uint32_t kept = keeps_value ? pop_to_temporary(builder) : NO_INDEX;
    emit_op(builder, OP_STORE, type_scalar(place->type), offset, 0);
    if (keeps_value) {
        emit_with(builder, OP_GET, kept);
        release_temporary(builder, kept);
    }
}

static void copy_value(Builder *builder, const Type *type, bool keeps_address) {
    if (keeps_address) {
        uint32_t source = pop_to_temporary(builder);
        emit_plain(builder, OP_DUP);
        emit_with(builder, OP_GET, source);
        release_temporary(builder, source);
    }
    emit_with(builder, OP_COPY, copy_size(type));
}

void emit_assignment(Builder *builder, const Expr *expr, bool wants_value) {
    bool is_aggregate = type_is_aggregate(expr->left->type);
    if (is_aggregate && expr->left->kind == EXPR_VARIABLE && !expr->left->symbol->is_read_only) {
        Place place = find_place(builder, expr->left);
        hold_place(builder, &place);
        store_aggregate(builder, &place, expr->right);
        if (wants_value)
            push_address(builder, &place);
        release_place(builder, &place);
        return;
    }
    uint32_t offset = 0;
    Place place = push_operands(builder, expr, &offset);
    builder->position = expr->position;
    if (is_aggregate)
        copy_value(builder, place.type, wants_value);
    else
        store_value(builder, &place, offset, wants_value);
}

// The operand that an update combines with the old value, if evaluating it has effects.
static const Expr *operand_with_effects(const Expr *expr) {
    for (;;) {
        if (expr->kind == EXPR_CONVERT || expr->kind == EXPR_UNARY) {
            expr = expr->operand;
        } else if (expr->kind == EXPR_BINARY || expr->kind == EXPR_INDEX) {
            bool is_index = expr->kind == EXPR_INDEX;
            const Expr *second = is_index ? expr->index : expr->right;
            if (second->has_side_effects)
                return second;
            expr = is_index ? expr->pointer : expr->left;
        } else {
            return NULL;
        }
    }
}

// In `total += f()` the call comes before the old value is read (C17 6.5.16.2p3).
void emit_update(Builder *builder, const Expr *expr, bool wants_value) {
    const Expr *early = operand_with_effects(expr->right);
    uint32_t early_local = NO_INDEX;
    if (early) {
        emit_value(builder, early);
        early_local = pop_to_temporary(builder);
    }
    uint32_t offset = 0;
    Place place = find_target(builder, expr->left, &offset);
    if (place.kind == PLACE_ON_STACK)
        emit_plain(builder, OP_DUP);
    load_place(builder, &place);

    bool keeps_old = wants_value && expr->yields_old_value;
    if (keeps_old)
        emit_plain(builder, OP_DUP);
    uint32_t old = keeps_old && place.kind != PLACE_LOCAL ? pop_to_temporary(builder) : NO_INDEX;
    builder->hoisted = early;
    builder->hoisted_local = early_local;
    emit_value(builder, expr->right);
    builder->hoisted = NULL;
    builder->position = expr->position;
    store_value(builder, &place, offset, wants_value && !keeps_old);
    if (old != NO_INDEX) {
        emit_with(builder, OP_GET, old);
        release_temporary(builder, old);
    }
    if (early)
        release_temporary(builder, early_local);
}
