// Translates one verified function into the interpreter's operations.
#include "vm/interpreter/translator.h"

// A switch gets a direct table unless that would be mostly holes.
enum { TABLE_ENTRIES_PER_CASE = 4, SMALL_TABLE_ENTRIES = 64 };

typedef struct {
    uint32_t operation, target_pc;
    const SwitchTable *table; // NULL for a branch
} Fixup;

typedef VECTOR(Fixup) Fixups;

static void assign_slots(Translator *translator, Routine *routine) {
    const Function *function = translator->verified->function;
    uint32_t parameter_count = function_signature(translator->module, function)->parameters.count;
    SlotOffset above = 0, below = -(SlotOffset)sizeof(FrameHeader);
    translator->local_slots =
        ARENA_ARRAY(&translator->machine->arena, SlotOffset, function->locals.count);
    for (uint32_t i = 0; i < function->locals.count; i++) {
        SlotOffset size =
            (SlotOffset)class_slots(scalar_class(function->locals.items[i])) * SLOT_BYTES;
        if (i < parameter_count) {
            translator->local_slots[i] = above;
            above += size;
        } else {
            below -= size;
            translator->local_slots[i] = below;
            routine->local_slots += size / SLOT_BYTES;
        }
    }
    translator->stack_base = below;
    translator->spare_base = below - (SlotOffset)translator->verified->max_stack_slots * SLOT_BYTES;
}

// Two slots that hold nothing across a call.
static SlotOffset scratch_slots(const Translator *translator) {
    return translator->spare_base - 2 * SLOT_BYTES;
}

static void push_constant(Translator *translator, uint64_t bits) {
    push_operand(translator, (Operand){.form = IS_CONSTANT, .constant.u64 = bits});
}

static void translate_constant(Translator *translator, const Instruction *instruction) {
    Slot value[2];
    instruction_constant(instruction, value);
    if (class_slots(scalar_class(instruction->type)) == 1) {
        push_constant(translator, value[0].u64);
        return;
    }
    SlotOffset home = stack_top(translator) - 2 * SLOT_BYTES;
    for (int i = 0; i < 2; i++)
        add_operation(translator, DO_CONSTANT,
                      (Operation){.d = home + i * SLOT_BYTES, .constant = value[i]});
    push_operand(translator, (Operand){.is_wide = true, .slot = home});
}

static void translate_swap(Translator *translator) {
    Operand upper = pop_operand(translator), lower = pop_operand(translator);
    SlotOffset scratch = scratch_slots(translator) -
                         4 * (SlotOffset)translator->verified->max_stack_slots * SLOT_BYTES;
    Operand *both[] = {&upper, &lower};
    for (int i = 0; i < 2; i++, scratch -= 2 * SLOT_BYTES) {
        if (both[i]->form == IS_CONSTANT ||
            (both[i]->form == IN_SLOT && both[i]->slot >= translator->stack_base))
            continue;
        move_operand(translator, both[i], scratch);
        *both[i] = (Operand){.is_wide = both[i]->is_wide, .slot = scratch};
    }
    for (int i = 0; i < 2; i++) {
        if (both[i]->form == IS_CONSTANT || both[i]->slot >= translator->stack_base)
            push_operand(translator, *both[i]);
        else
            push_result(translator, both[i]->is_wide ? DO_MOVE_WIDE : DO_MOVE,
                        (Operation){.a = both[i]->slot}, both[i]->is_wide ? CLASS_I128 : CLASS_I64);
    }
}

// Whether the value was just computed as the local plus or minus a constant.
static bool is_step_of(const Translator *translator, const Operand *value, SlotOffset local) {
    if (!translator->can_redirect || value->form != IN_SLOT || value->slot != value->home)
        return false;
    const Operation *last = &translator->code.items[translator->code.count - 1];
    for (OperationKind kind = DO_ADD_32_K; kind <= DO_SUB_64_K; kind += 2)
        if (last->handler == translator->handlers[kind])
            return last->a == local && last->d == value->home;
    return false;
}

static void translate_set(Translator *translator, SlotOffset local) {
    Operand value = pop_operand(translator);
    // In `i++` the old value is saved first, so that the step can go straight to the local.
    if (is_step_of(translator, &value, local)) {
        Operation step = translator->code.items[--translator->code.count];
        translator->pcs.count--;
        settle_users(translator, local);
        step.d = local;
        add_operation(translator, DO_MOVE, step)->handler = step.handler;
        return;
    }
    // Settling may overwrite the home that a copy of an address still reads.
    if (value.form == IS_ADDRESS && value.slot < translator->stack_base &&
        translator->pending_count)
        operand_slot(translator, &value);
    settle_users(translator, local);
    move_operand(translator, &value, local);
}

static void translate_object(Translator *translator, const Instruction *instruction) {
    ObjectPlace place = translator->verified->objects[instruction->a];
    push_operand(translator, (Operand){.slot = place.is_large ? HEADER_SLOT(large_base)
                                                              : HEADER_SLOT(frame_base)});
    Operand pointer = pop_operand(translator);
    offset_address(translator, &pointer, (int64_t)(place.offset + (uint64_t)instruction->b));
    push_operand(translator, pointer);
}

static void translate_index(Translator *translator, const Instruction *instruction) {
    Operand index = pop_operand(translator), pointer = pop_operand(translator);
    Scalar type = instruction->type;
    if (index.form == IS_CONSTANT || !instruction->a) {
        uint64_t value = type == SCALAR_I32   ? (uint64_t)index.constant.i32
                         : type == SCALAR_U32 ? index.constant.u32
                                              : index.constant.u64;
        offset_address(translator, &pointer, (int64_t)(value * instruction->a));
    } else {
        index_address(translator, &pointer, &index, type, instruction->a);
    }
    push_operand(translator, pointer);
}

// Pops a pointer into the address fields of a load or store.
static AddressForm take_address(Translator *translator, const Instruction *instruction,
                                Operation *operation) {
    const Program *program = translator->machine->program;
    uint32_t size = scalar_info[instruction->type].size;
    Operand pointer = pop_operand(translator);
    offset_address(translator, &pointer, 0);
    uint32_t offset = (uint32_t)pointer.offset + instruction->a;
    operation->a = pointer.slot;
    operation->b = pointer.scale ? pointer.index : HEADER_SLOT(zero);
    operation->scale = pointer.scale;
    operation->offset = (int32_t)offset;
    if (pointer.scale)
        return ADDRESS_INDEXED;
    uint64_t lowest = instruction->op == OP_STORE ? program->data_start : STATIC_BASE;
    bool is_static = pointer.slot == HEADER_SLOT(zero) && offset >= lowest &&
                     (uint64_t)offset + size <= program->data_end;
    return is_static ? ADDRESS_STATIC : ADDRESS_BASED;
}

static void translate_load(Translator *translator, const Instruction *instruction) {
    Scalar type = instruction->type;
    uint32_t size = scalar_info[type].size;
    Operation operation = {0};
    AddressForm form = take_address(translator, instruction, &operation);
    OperationKind kind = size == 8   ? DO_LOAD_64
                         : size == 4 ? DO_LOAD_32
                                     : DO_LOAD_I8 + ADDRESS_FORMS * (type - SCALAR_I8);
    push_result(translator, size == 16 ? DO_LOAD_WIDE : kind + form, operation, scalar_class(type));
}

static void translate_store(Translator *translator, const Instruction *instruction) {
    uint32_t size = scalar_info[instruction->type].size;
    Operand value = pop_operand(translator);
    Operation operation = {.d = operand_slot(translator, &value)};
    AddressForm form = take_address(translator, instruction, &operation);
    add_operation(translator,
                  size == 16 ? DO_STORE_WIDE
                             : DO_STORE_8 + ADDRESS_FORMS * __builtin_ctz(size) + form,
                  operation);
}

// Pops the instruction's one or two operands into `a` and `b`.
static Operation take_slots(Translator *translator, const Instruction *instruction) {
    Operation operation = {.instruction = instruction};
    if (strlen(opcode_info[instruction->op].pops) == 2) {
        Operand upper = pop_operand(translator);
        operation.b = operand_slot(translator, &upper);
    }
    Operand lower = pop_operand(translator);
    operation.a = operand_slot(translator, &lower);
    return operation;
}

// A struct that fits a register is copied like one.
static void translate_copy(Translator *translator, const Instruction *instruction) {
    uint32_t size = instruction->a;
    if (size != sizeof(uint32_t) && size != sizeof(uint64_t)) {
        add_operation(translator, DO_COPY, take_slots(translator, instruction));
        return;
    }
    Scalar type = size == sizeof(uint32_t) ? SCALAR_U32 : SCALAR_U64;
    translate_load(translator, &(Instruction){.op = OP_LOAD, .type = type});
    translate_store(translator, &(Instruction){.op = OP_STORE, .type = type});
}

static void add_call(Translator *translator, OperationKind kind, Operation operation,
                     Scalar result) {
    operation.d = scratch_slots(translator);
    if (result == SCALAR_VOID)
        add_operation(translator, kind, operation);
    else
        push_result(translator, kind, operation, scalar_class(result));
}

// Returns the slot of the first argument.
static SlotOffset take_arguments(Translator *translator, const Signature *signature) {
    settle_for_call(translator, signature->parameters.count);
    SlotOffset first = stack_top(translator);
    for (uint32_t i = 0; i < signature->parameters.count; i++)
        pop_operand(translator);
    return first;
}

static void translate_call(Translator *translator, const Instruction *instruction) {
    const VerifiedFunction *callee = &translator->machine->program->functions[instruction->a];
    const Signature *signature = function_signature(translator->module, callee->function);
    Operation operation = {.a = take_arguments(translator, signature)};
    if (callee->builtin) {
        operation.builtin = callee->builtin;
        operation.b = class_slots(scalar_class(signature->result)) == 2;
    } else {
        operation.routine = &translator->routines[instruction->a];
    }
    add_call(translator, callee->builtin ? DO_CALL_BUILTIN : DO_CALL, operation, signature->result);
}

// A call with the right signature returns past ADAPT_RESULT, straight into its `d`.
static void translate_indirect_call(Translator *translator, const Instruction *instruction) {
    const Signature *signature = &translator->module->signatures.items[instruction->a];
    Operand target = pop_operand(translator);
    Operation operation = {.d = scratch_slots(translator),
                           .b = operand_slot(translator, &target),
                           .instruction = instruction};
    operation.a = take_arguments(translator, signature);
    add_operation(translator, DO_CALL_INDIRECT, operation);
    add_call(translator, DO_ADAPT_RESULT, (Operation){.a = operation.d, .instruction = instruction},
             signature->result);
}

static void translate_return(Translator *translator) {
    const VerifiedFunction *verified = translator->verified;
    Scalar result = function_signature(translator->module, verified->function)->result;
    Operand value =
        result == SCALAR_VOID ? (Operand){.slot = HEADER_SLOT(zero)} : pop_operand(translator);
    Operation operation = {.a = operand_slot(translator, &value),
                           .b = (SlotOffset)verified->stack_bytes};
    bool moves_floor = verified->uses_alloca || verified->large_bytes;
    if (moves_floor || verified->uses_setjmp)
        add_operation(translator, DO_UNWIND, (Operation){.a = moves_floor});
    add_operation(translator, value.is_wide ? DO_RETURN_WIDE : DO_RETURN, operation);
}

static void translate_plain(Translator *translator, const Instruction *instruction) {
    const Function *function = translator->verified->function;
    Operand operand;
    Operation operation;
    switch (instruction->op) {
    case OP_CONST:
        translate_constant(translator, instruction);
        break;
    case OP_DROP:
        pop_operand(translator);
        translator->can_redirect = false;
        break;
    case OP_DUP:
        operand = pop_operand(translator);
        push_operand(translator, operand);
        push_operand(translator, operand);
        translator->can_redirect = false;
        break;
    case OP_SWAP:
        translate_swap(translator);
        break;
    case OP_GET:
        push_operand(translator,
                     (Operand){.is_wide = class_slots(scalar_class(
                                              function->locals.items[instruction->a])) == 2,
                               .slot = translator->local_slots[instruction->a]});
        break;
    case OP_SET:
        translate_set(translator, translator->local_slots[instruction->a]);
        break;
    case OP_GLOBAL:
        push_constant(translator, translator->machine->program->global_addresses[instruction->a] +
                                      (uint64_t)instruction->b);
        break;
    case OP_FUNCTION:
        push_constant(translator, function_address(instruction->a));
        break;
    case OP_OBJECT:
        translate_object(translator, instruction);
        break;
    case OP_INDEX:
        translate_index(translator, instruction);
        break;
    case OP_LOAD:
        translate_load(translator, instruction);
        break;
    case OP_STORE:
        translate_store(translator, instruction);
        break;
    case OP_COPY:
        translate_copy(translator, instruction);
        break;
    case OP_ZERO:
        add_operation(translator, DO_ZERO, take_slots(translator, instruction));
        break;
    case OP_CALL:
        translate_call(translator, instruction);
        break;
    case OP_CALL_INDIRECT:
        translate_indirect_call(translator, instruction);
        break;
    case OP_RETURN:
        translate_return(translator);
        break;
    case OP_ALLOCA:
        push_result(translator, DO_ALLOCA, take_slots(translator, instruction), CLASS_I64);
        break;
    case OP_MARK:
        push_result(translator, DO_MARK, (Operation){0}, CLASS_I64);
        break;
    case OP_RELEASE:
        add_operation(translator, DO_RELEASE, take_slots(translator, instruction));
        break;
    case OP_SETJMP:
        operation = take_slots(translator, instruction);
        push_result(translator, DO_SETJMP, operation, CLASS_I32);
        break;
    case OP_LONGJMP:
        add_operation(translator, DO_LONGJMP, take_slots(translator, instruction));
        break;
    case OP_TRAP:
        add_operation(translator, DO_TRAP, (Operation){.instruction = instruction});
        break;
    default: // the rest are for checked mode
        break;
    }
}

static void add_fixup(Translator *translator, Fixups *fixups, uint32_t target_pc,
                      const SwitchTable *table) {
    VECTOR_PUSH(&translator->machine->arena, fixups,
                (Fixup){translator->code.count - 1, target_pc, table});
}

static void add_jump(Translator *translator, Fixups *fixups, uint32_t target_pc) {
    settle_stack(translator);
    add_operation(translator, DO_JUMP, (Operation){0});
    add_fixup(translator, fixups, target_pc, NULL);
}

static bool is_branch(const Instruction *instruction) {
    return instruction->op == OP_JUMP_IF || instruction->op == OP_JUMP_UNLESS;
}

// Translates the instruction at pc, with the next if that is a branch on it. Returns whether the
// last operation enters the following block by itself, or never gets there.
static bool translate_instruction(Translator *translator, Fixups *fixups) {
    const Function *function = translator->verified->function;
    const Instruction *instruction = &function->code.items[translator->pc], *next = instruction + 1;
    if (instruction->op == OP_JUMP) {
        add_jump(translator, fixups, instruction->a);
    } else if (is_branch(instruction)) {
        push_constant(translator, 0);
        add_compare_branch(translator, OP_NE, instruction->type, instruction->op == OP_JUMP_IF);
        add_fixup(translator, fixups, instruction->a, NULL);
    } else if (instruction->op == OP_SWITCH) {
        Operation operation = take_slots(translator, instruction);
        settle_stack(translator);
        add_operation(translator, DO_SWITCH_SPARSE, operation);
        add_fixup(translator, fixups, 0, &function->switches.items[instruction->a]);
    } else if (translator->verified->block_cycles[translator->pc + 1] == NOT_A_BLOCK &&
               is_branch(next) &&
               add_compare_branch(translator, instruction->op, instruction->type,
                                  next->op == OP_JUMP_IF)) {
        add_fixup(translator, fixups, next->a, NULL);
        translator->pc++;
    } else {
        if (!translate_arithmetic(translator, instruction))
            translate_plain(translator, instruction);
        return !opcode_falls_through(instruction->op) || instruction->op == OP_SETJMP;
    }
    return true;
}

// Leaves pc at the start of the next block.
static void translate_block(Translator *translator, Fixups *fixups) {
    const VerifiedFunction *verified = translator->verified;
    ProfileCounts *profile = translator->machine->profile;
    uint32_t first = translator->code.count;
    uint64_t cycles = (uint64_t)verified->block_cycles[translator->pc];
    if (cycles > UINT32_MAX)
        add_operation(translator, DO_CHARGE, (Operation){.constant.u64 = cycles - UINT32_MAX});
    if (profile)
        add_operation(
            translator, DO_COUNT,
            (Operation){.counter =
                            &profile->block_entries[verified->first_address + translator->pc]});
    translator->pending_count = 0;
    translator->settled = verified->stacks[translator->pc];
    translator->can_redirect = false;
    for (;;) {
        bool has_left = translate_instruction(translator, fixups);
        uint32_t next = translator->pc + 1;
        if (!has_left && verified->block_cycles[next] == NOT_A_BLOCK) {
            translator->pc = next;
            // An instruction adds one operand at most, and a branch one for a moment.
            if (translator->pending_count == MAX_PENDING - 1) {
                settle_stack(translator);
                translator->pending_count = 0;
                translator->settled = verified->stacks[next];
            }
            continue;
        }
        if (!has_left)
            add_jump(translator, fixups, next);
        translator->pc = next;
        break;
    }
    translator->code.items[first].cycles = (uint32_t)min_u64(cycles, UINT32_MAX);
}

static void link_switch(Translator *translator, Operation *operation, const SwitchTable *source,
                        const uint32_t *starts) {
    Arena *arena = &translator->machine->arena;
    const Operation *code = translator->code.items;
    const ScalarInfo *type = &scalar_info[operation->instruction->type];
    CaseTable *table = ARENA_NEW(arena, CaseTable);
    operation->cases = table;
    table->mask = type->size == 4 ? UINT32_MAX : UINT64_MAX;
    table->bias = type->is_signed ? table->mask / 2 + 1 : 0;
    table->count = source->cases.count;
    table->otherwise = &code[starts[source->default_target]];
    table->ranges = ARENA_ARRAY(arena, CaseRange, table->count);
    for (uint32_t i = 0; i < table->count; i++) {
        const SwitchCase *range = &source->cases.items[i];
        table->ranges[i] = (CaseRange){((uint64_t)range->low & table->mask) ^ table->bias,
                                       ((uint64_t)range->high & table->mask) ^ table->bias,
                                       &code[starts[range->target]]};
    }
    if (!table->count)
        return;
    table->lowest = table->ranges[0].low;
    uint64_t last = table->ranges[table->count - 1].high - table->lowest;
    if (last >= SMALL_TABLE_ENTRIES + TABLE_ENTRIES_PER_CASE * table->count)
        return;
    table->targets = ARENA_ARRAY(arena, const Operation *, last + 1);
    const CaseRange *range = table->ranges;
    for (uint64_t i = 0; i <= last; i++) {
        range += table->lowest + i > range->high;
        table->targets[i] = table->lowest + i >= range->low ? range->target : table->otherwise;
    }
    table->count = last + 1;
    operation->handler = translator->handlers[DO_SWITCH_DENSE];
}

void translate(Machine *machine, Routine *routines, uint32_t function,
               const void *const *handlers) {
    const VerifiedFunction *verified = &machine->program->functions[function];
    uint32_t count = verified->function->code.count;
    Routine *routine = &routines[function];
    Translator translator = {.machine = machine,
                             .module = machine->program->module,
                             .verified = verified,
                             .routines = routines,
                             .handlers = handlers};
    assign_slots(&translator, routine);
    uint32_t *starts = ARENA_ARRAY(&machine->arena, uint32_t, count);
    Fixups fixups = {0};
    while (translator.pc < count) {
        starts[translator.pc] = translator.code.count;
        if (verified->stacks[translator.pc])
            translate_block(&translator, &fixups);
        else
            translator.pc++;
    }
    if (translator.code.count > INT32_MAX / sizeof(Operation))
        machine_fault(machine, FAULT_MEMORY_LIMIT, "the function '%s' is too large to run",
                      verified->function->name);
    for (uint32_t i = 0; i < fixups.count; i++) {
        const Fixup *fixup = &fixups.items[i];
        Operation *operation = &translator.code.items[fixup->operation];
        if (fixup->table)
            link_switch(&translator, operation, fixup->table, starts);
        else
            operation->d = ((int32_t)starts[fixup->target_pc] - (int32_t)fixup->operation) *
                           (int32_t)sizeof(Operation);
    }
    routine->verified = verified;
    routine->stack_bytes = verified->stack_bytes;
    routine->entry_cycles = verified->entry_cycles;
    routine->has_objects = verified->function->objects.count || verified->uses_alloca;
    routine->pcs = translator.pcs.items;
    routine->operation_count = translator.code.count;
    routine->code = translator.code.items;
}
