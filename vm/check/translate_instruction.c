// The actions for each instruction of the bytecode.
#include "vm/check/translator.h"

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

void add_unset_actions(Translator *translator, uint32_t local) {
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

void add_instruction_actions(Translator *translator, const Instruction *instruction) {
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
        add_unset_actions(translator, a);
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
