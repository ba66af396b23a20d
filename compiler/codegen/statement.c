// Writes statements. Code that control cannot reach is dropped as it is written.
#include "compiler/codegen/builder.h"

// A loop's condition is written twice if it is no deeper than this.
enum { DEEPEST_REPEATED_CONDITION = 8 };

static void begin_statement(Builder *builder, const Stmt *stmt, Position position) {
    if (stmt->is_hidden)
        builder->position = position;
    else
        begin_step(builder, position);
}

// Where an expression begins, since its own position is its operator's.
static Position start_of(const Expr *expr) {
    for (;;) {
        if (expr->kind == EXPR_BINARY || expr->kind == EXPR_AND || expr->kind == EXPR_OR)
            expr = expr->left;
        else if (expr->kind == EXPR_SEQUENCE && expr->item_count)
            expr = expr->items[0];
        else
            return expr->position;
    }
}

static void emit_condition(Builder *builder, const Expr *condition, bool sense, uint32_t target) {
    uint32_t lent = builder->aggregates.lent;
    emit_branch(builder, condition, sense, target);
    builder->aggregates.lent = lent;
}

static void emit_block(Builder *builder, const Stmt *block) {
    Scope scope = enter_scope(builder);
    for (const Stmt *stmt = block->first; stmt; stmt = stmt->next)
        emit_statement(builder, stmt);
    builder->position = block->end;
    leave_scope(builder, scope, false);
}

// The value may lie in one of the block's own variables, so an aggregate is copied out.
void emit_statement_expression(Builder *builder, const Expr *expr, bool wants_value) {
    const Type *type = expr->type;
    Place result = {.kind = PLACE_OBJECT, .type = type, .position = expr->position};
    if (wants_value && type_is_aggregate(type))
        result.index =
            borrow_object(builder, &builder->aggregates, type_size(type), type_alignment(type));
    SpilledStack spilled = spill_stack(builder);
    Scope scope = enter_scope(builder);
    for (const Stmt *stmt = expr->block->first; stmt; stmt = stmt->next) {
        if (stmt->next || !wants_value) {
            emit_statement(builder, stmt);
            continue;
        }
        begin_statement(builder, stmt, stmt->position);
        if (type_is_aggregate(type)) {
            store_aggregate(builder, &result, stmt->expression);
            push_address(builder, &result);
        } else {
            emit_value(builder, stmt->expression);
        }
    }
    builder->position = expr->block->end;
    leave_scope(builder, scope, false);
    restore_stack(builder, spilled, !builder->symbol->body->calls_setjmp);
}

static void emit_if(Builder *builder, const Stmt *stmt) {
    uint32_t end = new_target(builder);
    for (; stmt && stmt->kind == STMT_IF; stmt = stmt->otherwise) {
        uint32_t otherwise = stmt->otherwise ? new_target(builder) : end;
        begin_statement(builder, stmt, stmt->position);
        emit_condition(builder, stmt->expression, false, otherwise);
        emit_statement(builder, stmt->body);
        if (stmt->otherwise) {
            emit_with(builder, OP_JUMP, end);
            place_target(builder, otherwise);
        }
    }
    if (stmt)
        emit_statement(builder, stmt);
    place_target(builder, end);
}

static bool is_entered(const Builder *builder, const Label *label) {
    return builder->targets.items[label->index].is_jumped_to || (label->is_used && label->name);
}

static bool has_entered_label(const Builder *builder, const Stmt *stmt) {
    for (; stmt && stmt->kind == STMT_IF; stmt = stmt->otherwise)
        if (has_entered_label(builder, stmt->body))
            return true;
    if (!stmt)
        return false;
    if (stmt->kind == STMT_LOOP || stmt->kind == STMT_DO || stmt->kind == STMT_SWITCH)
        return has_entered_label(builder, stmt->body);
    if (stmt->kind == STMT_BLOCK)
        for (const Stmt *inner = stmt->first; inner; inner = inner->next)
            if (has_entered_label(builder, inner))
                return true;
    return stmt->kind == STMT_LABEL && is_entered(builder, stmt->label);
}

static void emit_loop_test(Builder *builder, const Stmt *loop, bool sense, uint32_t target) {
    if (loop->expression) {
        begin_statement(builder, loop, start_of(loop->expression));
        emit_condition(builder, loop->expression, sense, target);
    } else if (sense) {
        begin_statement(builder, loop, loop->position);
        emit_with(builder, OP_JUMP, target);
    }
}

// The test is at the bottom. A simple one is repeated in front, which gives the JIT a loop whose
// body always runs; any other is reached by a jump.
static void emit_loop(Builder *builder, const Stmt *loop) {
    bool is_entered_inside = !builder->is_reachable && has_entered_label(builder, loop->body);
    if (!builder->is_reachable && !is_entered_inside)
        return;
    const Expr *condition = loop->expression;
    uint32_t top = new_target(builder), test = new_target(builder);
    builder->position = loop->position;
    if (loop->kind == STMT_LOOP && condition) {
        if (condition->has_side_effects || condition->depth > DEEPEST_REPEATED_CONDITION)
            emit_with(builder, OP_JUMP, test);
        else
            emit_loop_test(builder, loop, false, loop->break_label->index);
    }
    if (!condition || condition->kind != EXPR_INTEGER || condition->integer)
        expect_jump_to(builder, top);
    place_target(builder, top);
    emit_statement(builder, loop->body);
    place_target(builder, loop->continue_label->index);
    if (loop->kind == STMT_LOOP && loop->step) {
        uint32_t lent = builder->aggregates.lent;
        begin_statement(builder, loop, start_of(loop->step));
        emit_effect(builder, loop->step);
        builder->aggregates.lent = lent;
    }
    place_target(builder, test);
    emit_loop_test(builder, loop, true, top);
    place_target(builder, loop->break_label->index);
}

static uint32_t add_switch_table(Builder *builder, const Stmt *stmt) {
    SwitchCase *cases = ARENA_ARRAY(builder->arena, SwitchCase, stmt->case_count);
    for (uint32_t i = 0; i < stmt->case_count; i++) {
        const Case *range = &stmt->cases[i];
        cases[i] = (SwitchCase){range->low, range->high, range->label->index};
        expect_jump_to(builder, range->label->index);
    }
    expect_jump_to(builder, stmt->default_label->index);
    SwitchTable table = {{cases, stmt->case_count, stmt->case_count}, stmt->default_label->index};
    VECTOR_PUSH(builder->arena, &builder->function.switches, table);
    return builder->function.switches.count - 1;
}

static const Label *constant_case(const Stmt *stmt) {
    uint64_t value = (uint64_t)stmt->expression->integer;
    for (const Case *range = stmt->cases; range < stmt->cases + stmt->case_count; range++)
        if (value - (uint64_t)range->low <= (uint64_t)range->high - (uint64_t)range->low)
            return range->label;
    return stmt->default_label;
}

static void emit_switch(Builder *builder, const Stmt *stmt) {
    begin_statement(builder, stmt, stmt->position);
    if (stmt->expression->kind == EXPR_INTEGER) {
        emit_with(builder, OP_JUMP, constant_case(stmt)->index);
    } else {
        emit_value(builder, stmt->expression);
        uint32_t table = builder->is_reachable ? add_switch_table(builder, stmt) : NO_INDEX;
        emit_op(builder, OP_SWITCH, value_scalar(stmt->expression->type), table, 0);
    }
    if (stmt->body)
        emit_statement(builder, stmt->body);
    if (stmt->break_label)
        place_target(builder, stmt->break_label->index);
}

static void emit_label(Builder *builder, const Label *label) {
    if (is_entered(builder, label))
        expect_jump_to(builder, label->index);
    place_target(builder, label->index);
}

void emit_statement(Builder *builder, const Stmt *stmt) {
    uint32_t lent = builder->aggregates.lent;
    switch (stmt->kind) {
    case STMT_EXPRESSION:
        begin_statement(builder, stmt, stmt->position);
        emit_effect(builder, stmt->expression);
        break;
    case STMT_DECLARATION:
        emit_declaration(builder, stmt);
        break;
    case STMT_BLOCK:
        emit_block(builder, stmt);
        break;
    case STMT_IF:
        emit_if(builder, stmt);
        break;
    case STMT_LOOP:
    case STMT_DO:
        emit_loop(builder, stmt);
        break;
    case STMT_SWITCH:
        emit_switch(builder, stmt);
        break;
    case STMT_LABEL:
        emit_label(builder, stmt->label);
        break;
    case STMT_GOTO:
        begin_statement(builder, stmt, stmt->position);
        leave_scopes_for_goto(builder, stmt);
        emit_with(builder, OP_JUMP, stmt->label->index);
        break;
    case STMT_RETURN:
        begin_statement(builder, stmt, stmt->position);
        emit_return(builder, stmt);
        break;
    }
    end_step(builder);
    builder->aggregates.lent = lent;
}
