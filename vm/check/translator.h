// The state of a translation to actions, and its model of the operand stack. A pushed local or
// constant is only noted, and the instruction that pops it reads it where it is. An
// instruction-level trace shows the stack, so for that every value goes to its own cell at once.
#pragma once

#include "vm/check/checker.h"

// Bounds the search for operands that a `set` would change.
enum { MAX_DEFERRED = 8 };

typedef struct {
    bool is_constant;
    uint32_t cell;
    Slot constant;
} Operand;

typedef struct {
    Checker *checker;
    Arena *arena; // for what the routine keeps
    Routine *routine;
    const Function *function;
    VECTOR(Action) actions;
    VECTOR(uint32_t) pcs;
    VECTOR(uint32_t) jumps; // actions whose targets are still instruction numbers
    uint32_t *block_actions;
    CaseTable *case_tables; // for each of the function's switch tables
    uint32_t pc, call_step_pc;
    TraceLevel level;
    bool falls_in; // the last action runs on into the next

    // One operand for each slot. Those below `settled` are in their own cells.
    Operand *stack;
    uint32_t height, settled;
    uint32_t result_height; // where the last action's result lies, while `set` can redirect it
} Translator;

static inline uint32_t cell_offset(uint32_t cell) {
    return cell * (uint32_t)sizeof(Cell);
}

static inline uint32_t own_cell(const Translator *translator, uint32_t slot) {
    return cell_offset(translator->routine->first_operand_cell + slot);
}

static inline uint32_t spare_cell(const Translator *translator) {
    return cell_offset(translator->routine->cell_count - 2);
}

static inline uint32_t local_cell(const Translator *translator, uint32_t local) {
    return cell_offset(translator->routine->local_cells[local]);
}

static inline uint32_t object_cell(const Translator *translator, uint32_t object) {
    return cell_offset(translator->routine->first_object_cell + object);
}

static inline uint32_t slots_of(Scalar type) {
    return class_slots(scalar_class(type));
}

static inline const StackShape *shape_here(const Translator *translator) {
    return translator->routine->verified->stacks[translator->pc];
}

static inline void emit(Translator *translator, Action action) {
    VECTOR_PUSH(translator->arena, &translator->actions, action);
    VECTOR_PUSH(translator->arena, &translator->pcs, translator->pc);
    translator->result_height = 0;
    translator->falls_in = true;
}

static inline void emit_move(Translator *translator, uint32_t to, Operand from) {
    if (from.is_constant)
        emit(translator,
             (Action){.kind = ACTION_CONSTANT, .result = to, .constant = from.constant});
    else if (from.cell != to)
        emit(translator, (Action){.kind = ACTION_MOVE, .result = to, .left = from.cell});
}

static inline void move_cells(Translator *translator, uint32_t to, uint32_t from, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        emit_move(translator, to + cell_offset(i), (Operand){.cell = from + cell_offset(i)});
}

static inline void settle_below(Translator *translator, uint32_t height) {
    for (; translator->settled < height; translator->settled++)
        emit_move(translator, own_cell(translator, translator->settled),
                  translator->stack[translator->settled]);
}

static inline void settle_all(Translator *translator) {
    settle_below(translator, translator->height);
}

static inline void push(Translator *translator, Operand operand) {
    translator->stack[translator->height++] = operand;
    if (translator->height - translator->settled > MAX_DEFERRED)
        settle_below(translator, translator->settled + 1);
}

static inline void push_constant(Translator *translator, uint64_t value) {
    push(translator, (Operand){.is_constant = true, .constant.u64 = value});
}

static inline void push_own_cells(Translator *translator, uint32_t slots) {
    for (uint32_t i = 0; i < slots; i++)
        push(translator, (Operand){.cell = own_cell(translator, translator->height)});
}

// A value of two slots is always in its own cells.
static inline Operand pop(Translator *translator, uint32_t slots) {
    translator->height -= slots;
    if (translator->height >= translator->settled)
        return translator->stack[translator->height];
    translator->settled = translator->height;
    return (Operand){.cell = own_cell(translator, translator->height)};
}

static inline uint32_t pop_cell(Translator *translator, uint32_t slots) {
    Operand operand = pop(translator, slots);
    if (!operand.is_constant)
        return operand.cell;
    emit_move(translator, own_cell(translator, translator->height), operand);
    return own_cell(translator, translator->height);
}

// Pops into `right`, or into `constant` when the action has a twin for that.
static inline void pop_right(Translator *translator, Action *action, uint32_t slots) {
    if (action->kind < ACTION_ADD) {
        action->right = pop_cell(translator, slots);
        return;
    }
    Operand operand = pop(translator, slots);
    action->kind += operand.is_constant ? CONSTANT_FORM : 0;
    action->has_constant = operand.is_constant;
    action->right = operand.cell;
    action->constant = operand.constant;
}

static inline void emit_with_result(Translator *translator, Action action, uint32_t slots) {
    action.result = slots ? own_cell(translator, translator->height) : spare_cell(translator);
    emit(translator, action);
    uint32_t action_count = translator->actions.count;
    push_own_cells(translator, slots);
    if (slots == 1 && translator->actions.count == action_count)
        translator->result_height = translator->height;
}

static inline void emit_last(Translator *translator, Action action) {
    emit(translator, action);
    translator->falls_in = false;
}

static inline void emit_jump(Translator *translator, Action action, uint32_t if_true,
                             uint32_t if_false) {
    settle_all(translator);
    action.if_true = (int32_t)if_true;
    action.if_false = (int32_t)if_false;
    VECTOR_PUSH(translator->arena, &translator->jumps, translator->actions.count);
    emit_last(translator, action);
}

// Operands that stand for a local have to take its value before it changes.
static inline void settle_readers(Translator *translator, uint32_t cell) {
    for (uint32_t slot = translator->height; slot > translator->settled; slot--) {
        const Operand *operand = &translator->stack[slot - 1];
        if (!operand->is_constant && operand->cell == cell)
            settle_below(translator, slot);
    }
}

static inline bool has_step(const Translator *translator, uint32_t pc) {
    return translator->level == TRACE_INSTRUCTION ||
           (translator->level == TRACE_LINE &&
            (translator->function->code.items[pc].flags & FLAG_STEP ||
             pc == translator->call_step_pc));
}

static inline bool starts_block(const Translator *translator, uint32_t pc) {
    return translator->routine->verified->block_cycles[pc] != NOT_A_BLOCK;
}

void add_unset_actions(Translator *translator, uint32_t local);
void add_instruction_actions(Translator *translator, const Instruction *instruction);
