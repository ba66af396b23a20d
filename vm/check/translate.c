// Turns a function's stack bytecode into actions on cells. A pushed local or constant is only
// noted, and the instruction that pops it reads it where it is. An instruction-level trace shows
// the operand stack, so for that every value goes to its own cell at once.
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

static uint32_t cell_offset(uint32_t cell) {
    return cell * (uint32_t)sizeof(Cell);
}

static uint32_t own_cell(const Translator *translator, uint32_t slot) {
    return cell_offset(translator->routine->first_operand_cell + slot);
}

static uint32_t spare_cell(const Translator *translator) {
    return cell_offset(translator->routine->cell_count - 2);
}

static uint32_t local_cell(const Translator *translator, uint32_t local) {
    return cell_offset(translator->routine->local_cells[local]);
}

static uint32_t object_cell(const Translator *translator, uint32_t object) {
    return cell_offset(translator->routine->first_object_cell + object);
}

static uint32_t slots_of(Scalar type) {
    return class_slots(scalar_class(type));
}

static const StackShape *shape_here(const Translator *translator) {
    return translator->routine->verified->stacks[translator->pc];
}

static void emit(Translator *translator, Action action) {
    VECTOR_PUSH(translator->arena, &translator->actions, action);
    VECTOR_PUSH(translator->arena, &translator->pcs, translator->pc);
    translator->result_height = 0;
    translator->falls_in = true;
}

static void emit_move(Translator *translator, uint32_t to, Operand from) {
    if (from.is_constant)
        emit(translator,
             (Action){.kind = ACTION_CONSTANT, .result = to, .constant = from.constant});
    else if (from.cell != to)
        emit(translator, (Action){.kind = ACTION_MOVE, .result = to, .left = from.cell});
}

static void move_cells(Translator *translator, uint32_t to, uint32_t from, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        emit_move(translator, to + cell_offset(i), (Operand){.cell = from + cell_offset(i)});
}

static void settle_below(Translator *translator, uint32_t height) {
    for (; translator->settled < height; translator->settled++)
        emit_move(translator, own_cell(translator, translator->settled),
                  translator->stack[translator->settled]);
}

static void settle_all(Translator *translator) {
    settle_below(translator, translator->height);
}

static void push(Translator *translator, Operand operand) {
    translator->stack[translator->height++] = operand;
    if (translator->height - translator->settled > MAX_DEFERRED)
        settle_below(translator, translator->settled + 1);
}

static void push_constant(Translator *translator, uint64_t value) {
    push(translator, (Operand){.is_constant = true, .constant.u64 = value});
}

static void push_own_cells(Translator *translator, uint32_t slots) {
    for (uint32_t i = 0; i < slots; i++)
        push(translator, (Operand){.cell = own_cell(translator, translator->height)});
}

// A value of two slots is always in its own cells.
static Operand pop(Translator *translator, uint32_t slots) {
    translator->height -= slots;
    if (translator->height >= translator->settled)
        return translator->stack[translator->height];
    translator->settled = translator->height;
    return (Operand){.cell = own_cell(translator, translator->height)};
}

static uint32_t pop_cell(Translator *translator, uint32_t slots) {
    Operand operand = pop(translator, slots);
    if (!operand.is_constant)
        return operand.cell;
    emit_move(translator, own_cell(translator, translator->height), operand);
    return own_cell(translator, translator->height);
}

// Pops into `right`, or into `constant` when the action has a twin for that.
static void pop_right(Translator *translator, Action *action, uint32_t slots) {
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

static void emit_with_result(Translator *translator, Action action, uint32_t slots) {
    action.result = slots ? own_cell(translator, translator->height) : spare_cell(translator);
    emit(translator, action);
    uint32_t action_count = translator->actions.count;
    push_own_cells(translator, slots);
    if (slots == 1 && translator->actions.count == action_count)
        translator->result_height = translator->height;
}

static void emit_last(Translator *translator, Action action) {
    emit(translator, action);
    translator->falls_in = false;
}

static void emit_jump(Translator *translator, Action action, uint32_t if_true, uint32_t if_false) {
    settle_all(translator);
    action.if_true = (int32_t)if_true;
    action.if_false = (int32_t)if_false;
    VECTOR_PUSH(translator->arena, &translator->jumps, translator->actions.count);
    emit_last(translator, action);
}

// Operands that stand for a local have to take its value before it changes.
static void settle_readers(Translator *translator, uint32_t cell) {
    for (uint32_t slot = translator->height; slot > translator->settled; slot--) {
        const Operand *operand = &translator->stack[slot - 1];
        if (!operand->is_constant && operand->cell == cell)
            settle_below(translator, slot);
    }
}

static void translate_get(Translator *translator, uint32_t local) {
    uint32_t cell = local_cell(translator, local);
    if (slots_of(translator->function->locals.items[local]) == 1) {
        push(translator, (Operand){.cell = cell});
        return;
    }
    move_cells(translator, own_cell(translator, translator->height), cell, 2);
    push_own_cells(translator, 2);
}

static void translate_set(Translator *translator, uint32_t local) {
    uint32_t cell = local_cell(translator, local);
    if (slots_of(translator->function->locals.items[local]) == 2) {
        move_cells(translator, cell, pop_cell(translator, 2), 2);
        return;
    }
    uint32_t height = translator->height;
    Operand value = pop(translator, 1);
    settle_readers(translator, cell);
    if (translator->result_height == height && !value.is_constant &&
        value.cell == own_cell(translator, height - 1))
        translator->actions.items[translator->actions.count - 1].result = cell;
    else if (value.is_constant)
        emit_move(translator, cell, value);
    else // even onto itself, since it may have no value
        emit(translator, (Action){.kind = ACTION_MOVE, .result = cell, .left = value.cell});
    translator->result_height = 0;
}

static void translate_unset(Translator *translator, uint32_t local) {
    settle_readers(translator, local_cell(translator, local));
    emit(translator, (Action){.kind = ACTION_UNSET, .result = local_cell(translator, local)});
}

static void translate_constant(Translator *translator, const Instruction *instruction) {
    uint32_t slots = slots_of(instruction->type);
    Slot value[2];
    instruction_constant(instruction, value);
    if (slots == 2 || instruction->flags & FLAG_UNSET)
        emit_with_result(translator, (Action){.kind = ACTION_GENERAL}, slots);
    else
        push_constant(translator, value[0].u64);
}

static void translate_dup(Translator *translator) {
    if (class_slots(shape_here(translator)->top) == 2) {
        uint32_t copy = own_cell(translator, translator->height);
        move_cells(translator, copy, copy - cell_offset(2), 2);
        push_own_cells(translator, 2);
        return;
    }
    Operand operand = pop(translator, 1);
    push(translator, operand);
    push(translator, operand);
}

static void translate_swap(Translator *translator) {
    const StackShape *shape = shape_here(translator);
    uint32_t upper = class_slots(shape->top), lower = class_slots(shape->below->top);
    uint32_t bottom = own_cell(translator, translator->height - upper - lower);
    settle_all(translator);
    move_cells(translator, spare_cell(translator), bottom, lower);
    move_cells(translator, bottom, bottom + cell_offset(lower), upper);
    move_cells(translator, bottom + cell_offset(upper), spare_cell(translator), lower);
}

static void translate_index(Translator *translator, const Instruction *instruction) {
    Scalar type = instruction->type;
    Action action = {.kind = type == SCALAR_I32   ? ACTION_INDEX_I32
                             : type == SCALAR_U32 ? ACTION_INDEX_U32
                                                  : ACTION_INDEX_64,
                     .element_size = instruction->a,
                     .last_index = (uint64_t)instruction->b - 1};
    Operand index = pop(translator, 1);
    int64_t number = type == SCALAR_I32   ? index.constant.i32
                     : type == SCALAR_U32 ? (int64_t)index.constant.u32
                                          : index.constant.i64;
    if (index.is_constant && (uint64_t)number <= action.last_index) {
        action.kind += CONSTANT_FORM;
        action.has_constant = true;
        action.constant.i64 = number;
    } else {
        push(translator, index);
        action.right = pop_cell(translator, 1);
    }
    action.left = pop_cell(translator, 1);
    emit_with_result(translator, action, 1);
}

static void translate_store(Translator *translator, const Instruction *instruction) {
    Action action = {.kind = select_store(instruction->type), .offset = instruction->a};
    pop_right(translator, &action, slots_of(instruction->type));
    action.left = pop_cell(translator, 1);
    emit(translator, action);
}

static void translate_arithmetic(Translator *translator, const Instruction *instruction) {
    Opcode op = instruction->op;
    bool may_wrap = instruction->flags & FLAG_WRAPS || translator->function->is_library;
    uint32_t slots = slots_of(instruction->type);
    Action action = {.kind = select_arithmetic(instruction, may_wrap)};
    if (op != OP_NEG && op != OP_NOT)
        pop_right(translator, &action, op == OP_SHL || op == OP_SHR ? 1 : slots);
    action.left = pop_cell(translator, slots);
    emit_with_result(translator, action, slots);
}

static bool has_step(const Translator *translator, uint32_t pc) {
    return translator->level == TRACE_INSTRUCTION ||
           (translator->level == TRACE_LINE &&
            (translator->function->code.items[pc].flags & FLAG_STEP ||
             pc == translator->call_step_pc));
}

static bool starts_block(const Translator *translator, uint32_t pc) {
    return translator->routine->verified->block_cycles[pc] != NOT_A_BLOCK;
}

static void translate_comparison(Translator *translator, const Instruction *instruction) {
    uint32_t slots = slots_of(instruction->type);
    Action action = {0};
    action.kind = select_comparison(instruction, &action.is_negated);
    bool can_branch = action.kind >= ACTION_EQ_32;
    pop_right(translator, &action, slots);
    action.left = pop_cell(translator, slots);

    const Instruction *next = instruction + 1;
    uint32_t next_pc = translator->pc + 1;
    if (!can_branch || (next->op != OP_JUMP_IF && next->op != OP_JUMP_UNLESS) ||
        starts_block(translator, next_pc) || has_step(translator, next_pc)) {
        emit_with_result(translator, action, 1);
        return;
    }
    action.kind += BRANCH_FORM;
    bool jumps_if_true = (next->op == OP_JUMP_IF) != action.is_negated;
    emit_jump(translator, action, jumps_if_true ? next->a : next_pc + 1,
              jumps_if_true ? next_pc + 1 : next->a);
    translator->pc++;
}

static void translate_branch(Translator *translator, const Instruction *instruction) {
    bool is_wide = scalar_class(instruction->type) == CLASS_I64;
    Action action = {.kind = is_wide ? ACTION_BRANCH_64 : ACTION_BRANCH_32,
                     .left = pop_cell(translator, 1)};
    uint32_t next = translator->pc + 1;
    bool jumps_if_true = instruction->op == OP_JUMP_IF;
    emit_jump(translator, action, jumps_if_true ? instruction->a : next,
              jumps_if_true ? next : instruction->a);
}

static void translate_call(Translator *translator, const Instruction *instruction) {
    const Module *module = translator->checker->module;
    Action action = {.kind = ACTION_CALL_INDIRECT, .callee = instruction->a};
    const Signature *signature;
    if (instruction->op == OP_CALL) {
        const Function *callee = &module->functions.items[instruction->a];
        action.kind = callee->is_import ? ACTION_CALL_BUILTIN : ACTION_CALL;
        signature = function_signature(module, callee);
    } else {
        action.left = pop_cell(translator, 1);
        signature = &module->signatures.items[instruction->a];
    }
    uint32_t count = 0;
    for (uint32_t i = 0; i < signature->parameters.count; i++)
        count += slots_of(signature->parameters.items[i]);
    uint32_t *arguments = ARENA_ARRAY(translator->arena, uint32_t, count);
    action.arguments = arguments;
    for (uint32_t i = 0; i < signature->parameters.count; i++) {
        uint32_t slots = slots_of(signature->parameters.items[i]);
        uint32_t cell = pop_cell(translator, slots);
        for (uint32_t slot = 0; slot < slots; slot++)
            *arguments++ = cell + cell_offset(slot);
        action.callee_cells = max_u64(action.callee_cells, cell + cell_offset(slots));
    }
    action.callee_cells = max_u64(action.callee_cells, own_cell(translator, translator->height));
    // The tracer looks for pointers among a caller's operands.
    if (translator->checker->level != TRACE_OFF)
        settle_all(translator);
    emit_with_result(translator, action, slots_of(signature->result));
}

static void translate_return(Translator *translator) {
    const Module *module = translator->checker->module;
    uint32_t slots = slots_of(function_signature(module, translator->function)->result);
    Action action = {.kind = slots ? ACTION_RETURN : ACTION_RETURN_VOID};
    if (slots)
        action.left = pop_cell(translator, slots);
    emit_last(translator, action);
}

// For the other instructions, whose operands and results each take one slot.
static void translate_general(Translator *translator, const Instruction *instruction) {
    const OpcodeInfo *info = &opcode_info[instruction->op];
    size_t pops = strlen(info->pops);
    static const uint16_t kinds[OPCODE_COUNT] = {
        [OP_NARROW] = ACTION_NARROW, [OP_COPY] = ACTION_COPY, [OP_LONGJMP] = ACTION_LONGJMP};
    Action action = {.kind = kinds[instruction->op], .size = instruction->a};
    if (pops == 2)
        action.right = pop_cell(translator, 1);
    if (pops)
        action.left = pop_cell(translator, 1);
    emit_with_result(translator, action, strlen(info->pushes));
    translator->falls_in = opcode_falls_through(instruction->op);
}

static void translate_instruction(Translator *translator, const Instruction *instruction) {
    uint32_t a = instruction->a;
    switch ((Opcode)instruction->op) {
    case OP_NOP:
        break;
    case OP_CONST:
        translate_constant(translator, instruction);
        break;
    case OP_DROP:
        pop(translator, class_slots(shape_here(translator)->top));
        translator->result_height = 0;
        break;
    case OP_DUP:
        translate_dup(translator);
        break;
    case OP_SWAP:
        translate_swap(translator);
        break;
    case OP_GET:
        translate_get(translator, a);
        break;
    case OP_SET:
        translate_set(translator, a);
        break;
    case OP_UNSET:
        translate_unset(translator, a);
        break;
    case OP_GLOBAL:
        push_constant(translator,
                      displace_pointer(translator->checker->global_pointers[a], instruction->b));
        break;
    case OP_OBJECT:
        emit_with_result(translator,
                         (Action){.kind = ACTION_OBJECT,
                                  .left = object_cell(translator, a),
                                  .offset = (uint32_t)instruction->b},
                         1);
        break;
    case OP_END:
        emit(translator, (Action){.kind = ACTION_END, .left = object_cell(translator, a)});
        break;
    case OP_FUNCTION:
        push_constant(translator, function_address(a));
        break;
    case OP_INDEX:
        translate_index(translator, instruction);
        break;
    case OP_LOAD:
        emit_with_result(translator,
                         (Action){.kind = select_load(instruction->type),
                                  .left = pop_cell(translator, 1),
                                  .offset = a},
                         slots_of(instruction->type));
        break;
    case OP_STORE:
        translate_store(translator, instruction);
        break;
    case OP_ADD ... OP_SHR:
        translate_arithmetic(translator, instruction);
        break;
    case OP_EQ ... OP_GE:
        translate_comparison(translator, instruction);
        break;
    case OP_CONVERT:
        emit_with_result(translator,
                         (Action){.kind = select_conversion(a, instruction->type),
                                  .left = pop_cell(translator, slots_of(a))},
                         slots_of(instruction->type));
        break;
    case OP_JUMP:
        emit_jump(translator, (Action){.kind = ACTION_JUMP}, a, a);
        break;
    case OP_JUMP_IF:
    case OP_JUMP_UNLESS:
        translate_branch(translator, instruction);
        break;
    case OP_SWITCH: {
        Action action = {.kind = ACTION_SWITCH,
                         .left = pop_cell(translator, 1),
                         .cases = &translator->case_tables[a],
                         .type = instruction->type};
        translator->case_tables[a].is_used = true;
        settle_all(translator);
        emit_last(translator, action);
        break;
    }
    case OP_CALL:
    case OP_CALL_INDIRECT:
        translate_call(translator, instruction);
        break;
    case OP_RETURN:
        translate_return(translator);
        break;
    default:
        translate_general(translator, instruction);
    }
}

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
            translate_unset(&translator, declarations[translator.pc]);
        if (translator.level != TRACE_OFF)
            emit_steps(&translator, instruction);
        translate_instruction(&translator, instruction);
        if (translator.level == TRACE_INSTRUCTION && translator.falls_in)
            settle_all(&translator);
    }
    require_small_enough(checker, function, translator.actions.count);
    link_blocks(&translator);
    routine->pcs = translator.pcs.items;
    routine->block_actions = translator.block_actions;
    routine->actions = translator.actions.items;
}
