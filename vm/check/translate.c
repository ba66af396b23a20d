// Turns a function into a routine of actions on cells: its blocks, their cycles and its steps.
#include "vm/check/translator.h"

static void emit_step(Translator *translator, StepEvent event, uint64_t line_steps) {
    // The tracer reads operands from their own cells.
    settle_all(translator);
    emit(translator, (Action){.kind = ACTION_STEP, .event = event, .line_steps = line_steps});
}

// Functions that are declared nowhere are not the user's idea of a function, and have only lines.
static bool shows_calls(const Translator *translator) {
    return translator->level != TRACE_OFF && translator->function->declared.line != 0;
}

static void emit_call_step(Translator *translator) {
    if (translator->level == TRACE_LINE)
        emit_step(translator, STEP_CALL, 1);
    else
        emit(translator, (Action){.kind = ACTION_COUNT_LINE_STEP});
}

static void emit_steps(Translator *translator, const Instruction *instruction) {
    bool begins_line = instruction->flags & FLAG_STEP;
    bool returns = instruction->op == OP_RETURN && shows_calls(translator);
    if (translator->level == TRACE_INSTRUCTION) {
        emit_step(translator, STEP_INSTRUCTION, begins_line + returns);
        return;
    }
    if (begins_line)
        emit_step(translator, STEP_LINE, 1);
    if (returns)
        emit_step(translator, STEP_RETURN, 1);
}

// After the code that moves parameters into place, if that runs exactly once.
static uint32_t find_call_step(const Translator *translator) {
    if (!shows_calls(translator))
        return NO_INDEX;
    const Instruction *code = translator->function->code.items;
    for (uint32_t pc = 0;; pc++) {
        if (code[pc].flags & FLAG_STEP)
            return pc;
        if (pc + 1 == translator->function->code.count || starts_block(translator, pc + 1)) {
            bool runs_on = opcode_falls_through(code[pc].op) && code[pc].op < OP_JUMP;
            return runs_on ? pc + 1 : 0;
        }
    }
}

static void begin_block(Translator *translator) {
    uint32_t pc = translator->pc;
    if (translator->falls_in)
        emit_jump(translator, (Action){.kind = ACTION_JUMP}, pc, pc);
    translator->height = translator->settled = shape_here(translator)->slots;
    translator->result_height = 0;
    translator->falls_in = true;
    translator->block_actions[pc] = translator->actions.count;
    uint64_t cycles = translator->routine->verified->block_cycles[pc];
    if (translator->checker->machine->profile || cycles > UINT32_MAX)
        emit(translator,
             (Action){.kind = ACTION_BLOCK, .constant.u64 = cycles > UINT32_MAX ? cycles : 0});
}

static CaseTable spread_cases(const Translator *translator, const SwitchTable *table) {
    const SwitchCase *cases = table->cases.items;
    uint32_t count = table->cases.count;
    uint64_t span = count ? (uint64_t)cases[count - 1].high - (uint64_t)cases->low : UINT64_MAX;
    if (span > 8ULL * count)
        return (CaseTable){0};
    uint32_t *actions = ARENA_ARRAY(translator->arena, uint32_t, span + 1);
    for (uint64_t i = 0, at = 0; i <= span; i++) {
        at += i > (uint64_t)cases[at].high - (uint64_t)cases->low;
        bool is_case = i >= (uint64_t)cases[at].low - (uint64_t)cases->low;
        actions[i] = translator->block_actions[is_case ? cases[at].target : table->default_target];
    }
    return (CaseTable){cases->low, span + 1, true, actions};
}

static void link_blocks(Translator *translator) {
    const VerifiedFunction *verified = translator->routine->verified;
    Action *actions = translator->actions.items;
    for (uint32_t pc = 0; pc < translator->function->code.count; pc++)
        if (verified->stacks[pc] && starts_block(translator, pc) &&
            verified->block_cycles[pc] <= UINT32_MAX)
            actions[translator->block_actions[pc]].cycles = verified->block_cycles[pc];
    for (uint32_t i = 0; i < translator->function->switches.count; i++)
        if (translator->case_tables[i].is_used)
            translator->case_tables[i] =
                spread_cases(translator, &translator->function->switches.items[i]);
    for (uint32_t i = 0; i < translator->jumps.count; i++) {
        Action *jump = &actions[translator->jumps.items[i]];
        jump->if_true = (char *)&actions[translator->block_actions[jump->if_true]] - (char *)jump;
        jump->if_false = (char *)&actions[translator->block_actions[jump->if_false]] - (char *)jump;
    }
}

void translate_routine(Checker *checker, Routine *routine, uint32_t index) {
    const VerifiedFunction *verified = &checker->program->functions[index];
    const Function *function = verified->function;
    Arena *arena = &checker->machine->arena;
    *routine = (Routine){.verified = verified, .function = function, .index = index};
    const uint32_t *declarations = lay_out_cells(checker, routine);
    Translator translator = {
        .checker = checker,
        .arena = arena,
        .routine = routine,
        .function = function,
        .level = function->is_library ? TRACE_OFF : checker->level,
        .block_actions = ARENA_ARRAY(arena, uint32_t, function->code.count),
        .case_tables = ARENA_ARRAY(arena, CaseTable, function->switches.count),
        .stack = ARENA_ARRAY(arena, Operand, verified->max_stack_slots + 1),
    };
    translator.call_step_pc = find_call_step(&translator);

    for (; translator.pc < function->code.count; translator.pc++) {
        const Instruction *instruction = &function->code.items[translator.pc];
        if (!shape_here(&translator))
            continue;
        if (translator.pc == translator.call_step_pc)
            emit_call_step(&translator);
        if (starts_block(&translator, translator.pc))
            begin_block(&translator);
        // In a loop, a declared local would show its old value until its initialiser is done.
        if (translator.level != TRACE_OFF && declarations[translator.pc] != NO_INDEX)
            add_unset_actions(&translator, declarations[translator.pc]);
        if (translator.level != TRACE_OFF)
            emit_steps(&translator, instruction);
        add_instruction_actions(&translator, instruction);
        if (translator.level == TRACE_INSTRUCTION && translator.falls_in)
            settle_all(&translator);
    }
    require_small_enough(checker, function, translator.actions.count);
    link_blocks(&translator);
    routine->pcs = translator.pcs.items;
    routine->block_actions = translator.block_actions;
    routine->actions = translator.actions.items;
}
