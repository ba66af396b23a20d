// Translates a function's bytecode into blocks of nodes. Locals, and operands that cross from
// block to block, become variables for build_ssa.
#include "vm/jit/translator.h"

enum { CLASS_COUNT = CLASS_F80 + 1 };

uint32_t new_variables(Translator *translator, Scalar type) {
    uint32_t first = translator->unit->variables.count;
    for (int i = 0; i <= (scalar_class(type) == CLASS_I128); i++) {
        new_variable(translator->unit, type_of_scalar(type));
        PUSH(translator->unit, &translator->known, (KnownValue){0});
    }
    return first;
}

static Node *read_variable(Translator *translator, uint32_t variable) {
    KnownValue *known = &translator->known.items[variable];
    if (known->block != translator->at.block)
        *known = (KnownValue){translator->at.block, get_variable(&translator->at, variable)};
    return known->value;
}

static void write_variable(Translator *translator, uint32_t variable, Node *value) {
    translator->known.items[variable] = (KnownValue){translator->at.block, value};
    set_variable(&translator->at, variable, value);
}

Value read_variables(Translator *translator, uint32_t first, Scalar type) {
    Node *low = read_variable(translator, first);
    bool is_pair = scalar_class(type) == CLASS_I128;
    return (Value){low, is_pair ? read_variable(translator, first + 1) : NULL};
}

void write_variables(Translator *translator, uint32_t first, Value value) {
    write_variable(translator, first, value.low);
    if (value.high)
        write_variable(translator, first + 1, value.high);
}

static Node *access_slot(Translator *translator, IrType type, uint32_t slot, Node *stored) {
    Node *node = add_node(&translator->at, stored ? IR_SET_SLOT : IR_GET_SLOT,
                          stored ? IR_VOID : type, stored, NULL);
    node->value = slot;
    return node;
}

static Value read_local(Translator *translator, uint32_t local) {
    const Activation *call = translator->call;
    Scalar type = call->verified->function->locals.items[local];
    uint32_t first = call->local_variables[local];
    if (call->fixed_locals[local].low)
        return call->fixed_locals[local];
    if (!call->verified->uses_setjmp)
        return read_variables(translator, first, type);
    Node *low = access_slot(translator, type_of_scalar(type), first, NULL);
    bool is_pair = scalar_class(type) == CLASS_I128;
    return (Value){low, is_pair ? access_slot(translator, IR_I64, first + 1, NULL) : NULL};
}

static void write_local(Translator *translator, uint32_t local, Value value) {
    uint32_t first = translator->call->local_variables[local];
    if (!translator->call->verified->uses_setjmp) {
        write_variables(translator, first, value);
        return;
    }
    access_slot(translator, IR_VOID, first, value.low);
    if (value.high)
        access_slot(translator, IR_VOID, first + 1, value.high);
}

static Value constant_value(Translator *translator, const Instruction *instruction) {
    Slot slots[2];
    instruction_constant(instruction, slots);
    if (instruction->type == SCALAR_F80)
        return (Value){f80_constant(translator->jit, slots[0].i64, slots[1].u64), NULL};
    bool is_pair = scalar_class(instruction->type) == CLASS_I128;
    return (Value){constant(translator->jit, type_of_scalar(instruction->type), slots[0].i64),
                   is_pair ? constant(translator->jit, IR_I64, slots[1].i64) : NULL};
}

static void create_locals(Translator *translator, const Value *arguments) {
    Activation *call = translator->call;
    const Function *function = call->verified->function;
    uint32_t parameters =
        function_signature(translator->jit->program->module, function)->parameters.count;
    spend_work(translator->jit, function->locals.count);
    for (uint32_t i = 0; i < function->locals.count; i++) {
        Scalar type = function->locals.items[i];
        Value value = i < parameters ? arguments[i]
                                     : constant_value(translator, &(Instruction){.type = type});
        if (!call->facts->is_local_set[i]) {
            call->fixed_locals[i] = value;
            continue;
        }
        if (call->verified->uses_setjmp) {
            call->local_variables[i] = translator->unit->slot_count;
            translator->unit->slot_count += 1 + (value.high != NULL);
        } else {
            call->local_variables[i] = new_variables(translator, type);
        }
        write_local(translator, i, value);
    }
}

// Saves the operands in the variables of their depths, or fetches them from there.
static void exchange_stack(Translator *translator, uint32_t pc, bool is_saving) {
    static const Scalar scalars[CLASS_COUNT] = {SCALAR_VOID, SCALAR_I32, SCALAR_I64, SCALAR_I128,
                                                SCALAR_F32,  SCALAR_F64, SCALAR_F80};
    Activation *call = translator->call;
    const StackShape *shape = call->verified->stacks[pc];
    call->stack_count = shape->depth;
    for (; shape->depth; shape = shape->below) {
        uint32_t *variable = &call->stack_variables[(shape->depth - 1) * CLASS_COUNT + shape->top];
        if (!*variable)
            *variable = new_variables(translator, scalars[shape->top]) + 1;
        Value *operand = &call->stack[shape->depth - 1];
        if (is_saving)
            write_variables(translator, *variable - 1, *operand);
        else
            *operand = read_variables(translator, *variable - 1, scalars[shape->top]);
    }
}

static void add_charge(Translator *translator, int64_t cycles) {
    Node *last = translator->at.block->last;
    if (last && last->op == IR_CHARGE)
        last->value += cycles;
    else if (cycles)
        add_node(&translator->at, IR_CHARGE, IR_VOID, NULL, NULL)->value = cycles;
}

void charge(Translator *translator, int64_t cycles) {
    translator->call->charged_cycles += cycles;
    add_charge(translator, cycles);
}

void jump_to(Translator *translator, uint32_t pc) {
    Activation *call = translator->call;
    if (call->full_call && !call->facts->instructions[pc].is_in_base_case) {
        add_charge(translator, -call->charged_cycles);
        end_with_jump(translator->unit, translator->at.block, call->full_call);
        return;
    }
    exchange_stack(translator, pc, true);
    if (call->facts->instructions[pc].ways_in < 2) {
        PUSH(translator->unit, &call->pending,
             (PendingBlock){pc, translator->at.block, call->charged_cycles});
        return;
    }
    if (!call->blocks[pc]) {
        call->blocks[pc] = new_block(translator->unit);
        PUSH(translator->unit, &call->pending, (PendingBlock){pc, call->blocks[pc], 0});
    }
    end_with_jump(translator->unit, translator->at.block, call->blocks[pc]);
}

Block *branch_on(Translator *translator, Node *condition) {
    Block *from = translator->at.block;
    Block *holds = new_block(translator->unit), *fails = new_block(translator->unit);
    Node *test = make_compare_with(&translator->at, IF_NOT_EQUAL, condition, 0);
    add_node(&translator->at, IR_BRANCH, IR_VOID, test, NULL);
    add_edge(translator->unit, from, holds);
    add_edge(translator->unit, from, fails);
    translator->at.block = holds;
    return fails;
}

Choice begin_choice(Translator *translator, Scalar type) {
    return (Choice){new_block(translator->unit), new_block(translator->unit), type,
                    new_variables(translator, type)};
}

void require_for_quick_way(Translator *translator, Choice *choice, Node *condition) {
    Block *fails = branch_on(translator, condition);
    fails->is_cold = true;
    end_with_jump(translator->unit, fails, choice->rare);
}

void end_quick_way(Translator *translator, Choice *choice, Value result) {
    write_variables(translator, choice->variable, result);
    end_with_jump(translator->unit, translator->at.block, choice->join);
    translator->at.block = choice->rare;
}

Value end_rare_way(Translator *translator, Choice *choice, Value result) {
    end_quick_way(translator, choice, result);
    translator->at.block = choice->join;
    return read_variables(translator, choice->variable, choice->type);
}

// The instruction that follows is the first successor, which the layout keeps in line.
static void translate_branch(Translator *translator, const Instruction *instruction, uint32_t pc) {
    Condition falls_through = instruction->op == OP_JUMP_IF ? IF_EQUAL : IF_NOT_EQUAL;
    Node *condition = make_compare_with(&translator->at, falls_through, pop_node(translator), 0);
    if (is_constant(condition)) {
        jump_to(translator, condition->value ? pc + 1 : instruction->a);
        return;
    }
    Block *taken = branch_on(translator, condition);
    jump_to(translator, pc + 1);
    translator->at.block = taken;
    jump_to(translator, instruction->a);
}

static void translate_instruction(Translator *translator, const Instruction *instruction,
                                  uint32_t pc) {
    const Activation *call = translator->call;
    Value *top = &call->stack[call->stack_count];
    switch (instruction->op) {
    case OP_NOP:
    case OP_UNSET:
    case OP_END:
    case OP_NARROW:
        break;
    case OP_CONST:
        push(translator, constant_value(translator, instruction));
        break;
    case OP_DROP:
        pop(translator);
        break;
    case OP_DUP:
        push(translator, top[-1]);
        break;
    case OP_SWAP: {
        Value upper = top[-1];
        top[-1] = top[-2];
        top[-2] = upper;
        break;
    }
    case OP_GET:
        push(translator, read_local(translator, instruction->a));
        break;
    case OP_SET:
        write_local(translator, instruction->a, pop(translator));
        break;
    case OP_FUNCTION:
        push_node(translator,
                  constant(translator->jit, IR_I64, (int64_t)function_address(instruction->a)));
        break;
    case OP_ADD ... OP_CONVERT:
        translate_operation(translator, instruction);
        break;
    case OP_JUMP:
        jump_to(translator, instruction->a);
        break;
    case OP_JUMP_IF:
    case OP_JUMP_UNLESS:
        translate_branch(translator, instruction, pc);
        break;
    case OP_SWITCH:
        translate_switch(translator, instruction);
        break;
    case OP_CALL:
    case OP_CALL_INDIRECT:
        translate_call(translator, instruction);
        break;
    case OP_RETURN: {
        const Module *module = translator->jit->program->module;
        bool has_result = function_signature(module, call->verified->function)->result;
        close_frame(translator);
        translate_return(translator, has_result ? pop(translator) : (Value){0});
        break;
    }
    case OP_TRAP:
        call_helper(translator, HELPER_TRAP, SCALAR_VOID,
                    constant(translator->jit, IR_I32, instruction->a), NULL, NULL);
        add_node(&translator->at, IR_STOP, IR_VOID, NULL, NULL);
        break;
    default:
        translate_memory(translator, instruction);
    }
}

static void translate_block(Translator *translator, uint32_t pc) {
    const Activation *call = translator->call;
    const VerifiedFunction *verified = call->verified;
    const ProfileCounts *profile = translator->jit->machine->profile;
    translator->at.origin = (Origin){call->frame, pc};
    exchange_stack(translator, pc, false);
    if (profile)
        add_node(&translator->at, IR_COUNT, IR_VOID, NULL, NULL)->value =
            (intptr_t)&profile->block_entries[verified->first_address + pc];
    charge(translator, verified->block_cycles[pc]);
    do {
        const Instruction *instruction = &verified->function->code.items[pc];
        translator->at.origin = (Origin){call->frame, pc};
        translate_instruction(translator, instruction, pc);
        const Node *last = translator->at.block->last;
        if ((last && last->op == IR_STOP) || !opcode_falls_through(instruction->op) ||
            opcode_info[instruction->op].operands == OPERANDS_TARGET)
            return;
    } while (verified->block_cycles[++pc] == NOT_A_BLOCK);
    jump_to(translator, pc);
}

Value translate_body(Translator *translator, Activation *call, const Value *arguments) {
    Unit *unit = translator->unit;
    const Function *function = call->verified->function;
    Scalar result = function_signature(translator->jit->program->module, function)->result;
    Origin caller = translator->at.origin;
    call->fixed_locals = SCRATCH(unit, Value, function->locals.count);
    call->local_variables = SCRATCH(unit, uint32_t, function->locals.count);
    call->stack = SCRATCH(unit, Value, call->verified->max_stack_slots + 1);
    call->stack_variables = SCRATCH(unit, uint32_t, call->verified->max_stack_slots * CLASS_COUNT);
    call->blocks = SCRATCH(unit, Block *, function->code.count);
    if (call->exit && result != SCALAR_VOID)
        call->result_variable = new_variables(translator, result);
    spend_work(translator->jit, function->code.count);

    translator->call = call;
    // Until its first instruction, a call is no part of a backtrace.
    translator->at.origin = (Origin){call->frame, NO_INDEX};
    create_locals(translator, arguments);
    open_frame(translator);
    charge(translator, call->verified->entry_cycles);
    jump_to(translator, 0);
    while (call->pending.count) {
        PendingBlock next = call->pending.items[--call->pending.count];
        translator->at.block = next.block;
        call->charged_cycles = next.charged_cycles;
        translate_block(translator, next.pc);
    }
    translator->call = call->caller;
    translator->at.origin = caller;
    translator->at.block = call->exit;
    if (!call->exit || result == SCALAR_VOID)
        return (Value){0};
    return read_variables(translator, call->result_variable, result);
}
