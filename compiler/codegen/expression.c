// Writes expressions: for their value, for their effect alone, or as a branch.
#include "compiler/codegen/builder.h"

#include "vm/status.h"

static bool is_zero(const Expr *expr) {
    return expr->kind == EXPR_INTEGER && !expr->integer;
}

const Symbol *late_variable(const Expr *expr) {
    if (expr->kind == EXPR_ASSIGN || (expr->kind == EXPR_UPDATE && !expr->yields_old_value))
        expr = expr->left;
    return expr->kind == EXPR_VARIABLE && expr->symbol->name && lives_in_local(expr->symbol)
               ? expr->symbol
               : NULL;
}

// The operator that gives the same result for exchanged operands; OP_NOP if there is none.
static Opcode mirror_of(Opcode op) {
    static const uint8_t mirrors[OPCODE_COUNT] = {
        [OP_ADD] = OP_ADD, [OP_MUL] = OP_MUL, [OP_AND] = OP_AND, [OP_OR] = OP_OR,
        [OP_XOR] = OP_XOR, [OP_EQ] = OP_EQ,   [OP_NE] = OP_NE,   [OP_LT] = OP_GT,
        [OP_LE] = OP_GE,   [OP_GT] = OP_LT,   [OP_GE] = OP_LE};
    return mirrors[op];
}

// Where gcc may exchange operands it puts a plain variable second, so in `total + f()` it is read
// after the call. It also turns `-pop() + pop()` round, into a subtraction.
static bool is_read_second(const Expr *expr) {
    const Expr *left = expr->left;
    if (expr->op == OP_ADD && left->kind == EXPR_UNARY && left->op == OP_NEG)
        return left->has_side_effects || expr->right->has_side_effects;
    if (!expr->right->has_side_effects)
        return false;
    while (left->kind == EXPR_CONVERT &&
           type_scalar(left->type) == type_scalar(left->operand->type))
        left = left->operand;
    return late_variable(expr->left) ||
           (left->kind == EXPR_VARIABLE && left->symbol->name && mirror_of(expr->op) != OP_NOP);
}

static void emit_binary(Builder *builder, const Expr *expr) {
    Opcode op = expr->op;
    const Expr *left = expr->left;
    if (is_read_second(expr)) {
        if (left->kind == EXPR_ASSIGN || left->kind == EXPR_UPDATE) {
            emit_effect(builder, left);
            left = left->left;
        }
        emit_value(builder, expr->right);
        emit_value(builder, left);
        if (mirror_of(op) == OP_NOP)
            emit_plain(builder, OP_SWAP);
        else
            op = mirror_of(op);
    } else {
        emit_value(builder, left);
        emit_value(builder, expr->right);
    }
    builder->position = expr->position;
    emit_flagged(builder, (Instruction){.op = op,
                                        .type = value_scalar(left->type),
                                        .flags = expr->wraps ? FLAG_WRAPS : 0});
}

static void emit_index(Builder *builder, const Expr *expr) {
    const Expr *pointer = expr->pointer;
    // The count makes `narrow` needless.
    if (pointer->kind == EXPR_ADDRESS && expr->element_count) {
        Place place = find_place(builder, pointer->operand);
        push_address(builder, &place);
    } else {
        emit_value(builder, pointer);
    }
    emit_value(builder, expr->index);
    builder->position = expr->position;
    emit_op(builder, OP_INDEX, value_scalar(expr->index->type), (uint32_t)expr->element_size,
            (int64_t)expr->element_count);
}

static bool is_array_element(const Expr *expr) {
    return expr->kind == EXPR_DEREFERENCE && expr->operand->kind == EXPR_INDEX &&
           expr->operand->element_count;
}

// A struct's last array may well be longer than declared, unless another struct follows it in an
// array; and a union's members overlap.
static bool is_bounded_member(const Expr *expr) {
    if (expr->kind != EXPR_MEMBER || !expr->member || expr->type->kind != TYPE_ARRAY ||
        expr->object->type->kind != TYPE_STRUCT)
        return false;
    const Record *record = expr->object->type->record;
    uint64_t size = type_size(expr->type);
    return size && size <= UINT32_MAX && expr->member >= record->members.items &&
           expr->member + !is_array_element(expr->object) <
               record->members.items + record->members.count;
}

static void emit_address(Builder *builder, const Expr *expr) {
    const Expr *operand = expr->operand;
    Place place = find_place(builder, operand);
    push_address(builder, &place);
    const Type *pointee = expr->type->target;
    if (is_bounded_member(operand) && pointee && pointee->depth < operand->type->depth)
        emit_with(builder, OP_NARROW, type_size(operand->type));
}

static bool holds_every_value(Scalar to, Scalar from) {
    const ScalarInfo *wide = &scalar_info[to], *narrow = &scalar_info[from];
    return to == from || (wide->size > narrow->size && (wide->is_signed || !narrow->is_signed) &&
                          to < SCALAR_I32);
}

static void emit_convert(Builder *builder, const Expr *expr) {
    const Type *from = expr->operand->type;
    emit_value(builder, expr->operand);
    builder->position = expr->position;
    if (expr->type->kind == TYPE_BOOL)
        emit_conversion(builder, value_scalar(from), SCALAR_I32);
    else if (!holds_every_value(type_scalar(expr->type), type_scalar(from)))
        emit_conversion(builder, value_scalar(from), type_scalar(expr->type));
}

// What is compared with zero, where a jump can test that by itself; else NULL.
static const Expr *tested_operand(const Expr *expr) {
    if (expr->kind != EXPR_BINARY || (expr->op != OP_EQ && expr->op != OP_NE))
        return NULL;
    const Expr *other = is_zero(expr->right)  ? expr->left
                        : is_zero(expr->left) ? expr->right
                                              : NULL;
    return other && (TYPES_WORD >> value_scalar(other->type) & 1) ? other : NULL;
}

static void branch_on_logic(Builder *builder, const Expr *condition, bool sense, uint32_t target) {
    bool deciding = condition->kind == EXPR_OR;
    uint32_t decided = deciding == sense ? target : new_target(builder);
    emit_branch(builder, condition->left, deciding, decided);
    emit_branch(builder, condition->right, sense, target);
    if (decided != target)
        place_target(builder, decided);
}

static const Expr *emit_all_but_last(Builder *builder, const Expr *sequence) {
    for (uint32_t i = 0; i + 1 < sequence->item_count; i++)
        emit_effect(builder, sequence->items[i]);
    return sequence->items[sequence->item_count - 1];
}

void emit_branch(Builder *builder, const Expr *condition, bool sense, uint32_t target) {
    const Expr *tested = tested_operand(condition);
    if (tested) {
        emit_branch(builder, tested, sense == (condition->op == OP_NE), target);
    } else if (condition->kind == EXPR_AND || condition->kind == EXPR_OR) {
        branch_on_logic(builder, condition, sense, target);
    } else if (condition->kind == EXPR_SEQUENCE) {
        emit_branch(builder, emit_all_but_last(builder, condition), sense, target);
    } else if (condition->kind == EXPR_INTEGER) {
        if ((condition->integer != 0) == sense)
            emit_with(builder, OP_JUMP, target);
    } else {
        emit_value(builder, condition);
        emit_op(builder, sense ? OP_JUMP_IF : OP_JUMP_UNLESS, value_scalar(condition->type), target,
                0);
    }
}

// Ends one arm of a choice. The next arm starts with the stack that this one started with.
static void leave_arm(Builder *builder, uint32_t end, uint32_t stack_depth) {
    emit_with(builder, OP_JUMP, end);
    builder->stack.count = stack_depth;
}

static void emit_truth(Builder *builder, const Expr *expr) {
    uint32_t depth = builder->stack.count;
    uint32_t is_false = new_target(builder), end = new_target(builder);
    emit_branch(builder, expr, false, is_false);
    builder->position = expr->position;
    emit_integer(builder, SCALAR_I32, 1);
    leave_arm(builder, end, depth);
    place_target(builder, is_false);
    emit_integer(builder, SCALAR_I32, 0);
    place_target(builder, end);
}

static void emit_conditional(Builder *builder, const Expr *expr, bool wants_value) {
    void (*emit_arm)(Builder *, const Expr *) = wants_value ? emit_value : emit_effect;
    uint32_t depth = builder->stack.count, end = new_target(builder);
    for (; expr->kind == EXPR_CONDITIONAL; expr = expr->otherwise) {
        uint32_t otherwise = new_target(builder);
        emit_branch(builder, expr->condition, false, otherwise);
        emit_arm(builder, expr->then);
        leave_arm(builder, end, depth);
        place_target(builder, otherwise);
    }
    emit_arm(builder, expr);
    place_target(builder, end);
}

// `longjmp` comes back here with an empty stack, so what was on it keeps its locals for good.
static void emit_setjmp(Builder *builder, const Expr *expr) {
    SpilledStack spilled = spill_stack(builder);
    emit_value(builder, expr->operand);
    builder->position = expr->position;
    emit_plain(builder, OP_SETJMP);
    restore_stack(builder, spilled, false);
}

static void emit_alloca(Builder *builder, const Expr *expr) {
    emit_value(builder, expr->operand);
    builder->position = expr->position;
    builder->alloca_count++;
    emit_with(builder, OP_ALLOCA, _Alignof(max_align_t));
}

static void emit_load(Builder *builder, const Expr *expr) {
    Place place = find_place(builder, expr);
    load_place(builder, &place);
}

static void emit_unary(Builder *builder, const Expr *expr) {
    emit_value(builder, expr->operand);
    builder->position = expr->position;
    emit_flagged(builder, (Instruction){.op = expr->op,
                                        .type = value_scalar(expr->type),
                                        .flags = expr->wraps ? FLAG_WRAPS : 0});
}

void emit_value(Builder *builder, const Expr *expr) {
    if (expr == builder->hoisted)
        return emit_with(builder, OP_GET, builder->hoisted_local);
    if (expr->type->kind == TYPE_VOID)
        return emit_effect(builder, expr);
    switch ((ExprKind)expr->kind) {
    case EXPR_VARIABLE:
    case EXPR_DEREFERENCE:
    case EXPR_MEMBER:
        return emit_load(builder, expr);
    case EXPR_INTEGER:
        builder->position = expr->position;
        return emit_integer(builder, value_scalar(expr->type), expr->integer);
    case EXPR_FLOAT:
        builder->position = expr->position;
        return emit_float(builder, value_scalar(expr->type), expr->real);
    case EXPR_ADDRESS:
        return emit_address(builder, expr);
    case EXPR_INDEX:
        return emit_index(builder, expr);
    case EXPR_CONVERT:
        return emit_convert(builder, expr);
    case EXPR_UNARY:
        return emit_unary(builder, expr);
    case EXPR_BINARY:
        return emit_binary(builder, expr);
    case EXPR_AND:
    case EXPR_OR:
        return emit_truth(builder, expr);
    case EXPR_CONDITIONAL:
        return emit_conditional(builder, expr, true);
    case EXPR_SEQUENCE:
        return emit_value(builder, emit_all_but_last(builder, expr));
    case EXPR_ASSIGN:
        return emit_assignment(builder, expr, true);
    case EXPR_UPDATE:
        return emit_update(builder, expr, true);
    case EXPR_OLD_VALUE: // emit_update has pushed it
        return;
    case EXPR_CALL:
        return emit_whole_call(builder, expr, NULL);
    case EXPR_BLOCK:
        return emit_statement_expression(builder, expr, true);
    case EXPR_VA_ARG:
        return emit_va_arg(builder, expr);
    case EXPR_ALLOCA:
        return emit_alloca(builder, expr);
    case EXPR_SETJMP:
        return emit_setjmp(builder, expr);
    case EXPR_ZERO:
    case EXPR_VA_START:
    case EXPR_LONGJMP:
    case EXPR_TRAP:
    case EXPR_ERROR:
        emit_effect(builder, expr);
        return emit_missing(builder, value_scalar(expr->type));
    }
}

static void emit_zero(Builder *builder, const Expr *expr) {
    Place place = find_place(builder, expr->operand);
    push_address(builder, &place);
    emit_with(builder, OP_ZERO, min_u64(type_size(place.type), UINT32_MAX));
}

static void emit_logic_effect(Builder *builder, const Expr *expr) {
    uint32_t end = new_target(builder);
    emit_branch(builder, expr->left, expr->kind == EXPR_OR, end);
    emit_effect(builder, expr->right);
    place_target(builder, end);
}

static void emit_discarded(Builder *builder, const Expr *expr) {
    uint32_t depth = builder->stack.count;
    if (expr->kind == EXPR_CALL)
        emit_whole_call(builder, expr, NULL);
    else if (expr->kind == EXPR_DEREFERENCE && expr->type->kind == TYPE_VOID)
        emit_effect(builder, expr->operand);
    else if (expr->type->kind != TYPE_VOID)
        emit_value(builder, expr);
    if (builder->stack.count > depth)
        emit_plain(builder, OP_DROP);
}

void emit_effect(Builder *builder, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_CONVERT:
        return emit_effect(builder, expr->operand);
    case EXPR_AND:
    case EXPR_OR:
        return emit_logic_effect(builder, expr);
    case EXPR_CONDITIONAL:
        return emit_conditional(builder, expr, false);
    case EXPR_SEQUENCE:
        if (expr->item_count)
            emit_effect(builder, emit_all_but_last(builder, expr));
        return;
    case EXPR_ASSIGN:
        return emit_assignment(builder, expr, false);
    case EXPR_UPDATE:
        return emit_update(builder, expr, false);
    case EXPR_BLOCK:
        return emit_statement_expression(builder, expr, false);
    case EXPR_ZERO:
        return emit_zero(builder, expr);
    case EXPR_VA_START:
        emit_value(builder, expr->operand);
        emit_with(builder, OP_GET, builder->variadic_local);
        return emit_op(builder, OP_STORE, SCALAR_PTR, 0, 0);
    case EXPR_LONGJMP:
        emit_value(builder, expr->left);
        emit_value(builder, expr->right);
        builder->position = expr->position;
        return emit_plain(builder, OP_LONGJMP);
    case EXPR_TRAP:
    case EXPR_ERROR:
        builder->position = expr->position;
        return emit_with(builder, OP_TRAP, FAULT_ABORT);
    default:
        if (expr->has_side_effects || (expr->type->qualifiers & QUALIFIER_VOLATILE))
            emit_discarded(builder, expr);
    }
}
