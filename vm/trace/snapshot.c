// Gathers a step's frames, their variables, the globals and the operands.
#include "vm/trace/snapshot.h"

#include "vm/libc/libc.h"

// Locals are out of the guest's reach, but its stack has room for them above the frame's objects.
static uint32_t local_address(const Frame *frame, uint32_t local) {
    const VerifiedFunction *verified = frame->routine->verified;
    const Scalar *locals = verified->function->locals.items;
    // The widest come first, so that each is aligned with no gaps.
    uint32_t offset = 0, size = scalar_info[locals[local]].size;
    for (uint32_t i = 0; i < verified->function->locals.count; i++)
        if (scalar_info[locals[i]].size > size ||
            (scalar_info[locals[i]].size == size && i < local))
            offset += scalar_info[locals[i]].size;
    return align_up(frame->sp, verified->frame_alignment) + verified->frame_bytes + offset;
}

static Value *read_local(Snapshot *snapshot, const Frame *frame, const Variable *variable) {
    const Routine *routine = frame->routine;
    const Cell *cells = &frame->cells[routine->local_cells[variable->index]];
    Value *value = read_cells(snapshot, cells, routine->function->locals.items[variable->index],
                              variable->type);
    value->address = local_address(frame, variable->index);
    snapshot->checker->work += routine->function->locals.count;
    return value;
}

static Value *read_variable(Snapshot *snapshot, const Frame *frame, const Variable *variable) {
    Checker *checker = snapshot->checker;
    snapshot->values_left_here = MAX_VALUES_EACH;
    uint64_t pointer;
    if (!frame || variable->storage == STORAGE_GLOBAL)
        pointer = checker->global_pointers[variable->index];
    else if (variable->storage == STORAGE_LOCAL)
        return read_local(snapshot, frame, variable);
    else if (variable->storage == STORAGE_OBJECT)
        pointer = frame->cells[frame->routine->first_object_cell + variable->index].value.u64;
    else
        pointer = frame->cells[frame->routine->local_cells[variable->index]].value.u64;
    const Object *object = tagged_object(checker, pointer);
    uint32_t address = frame && variable->storage == STORAGE_OBJECT
                           ? frame_object_address(frame, variable->index)
                           : (uint32_t)pointer;
    return read_value(snapshot, (TypeScope){checker, frame}, object, address, variable->type);
}

static void show_variable(Snapshot *snapshot, const Frame *frame, const Variable *variable,
                          ShownVariables *shown) {
    if (!snapshot->variables_left)
        return;
    snapshot->variables_left--;
    VECTOR_PUSH(snapshot->arena, shown,
                (ShownVariable){variable, read_variable(snapshot, frame, variable)});
}

static void read_frame(Snapshot *snapshot, ShownFrame *shown) {
    const Function *function = shown->frame->routine->function;
    uint32_t pc = frame_pc(shown->frame);
    bool has_begun = snapshot->step.event != STEP_CALL || shown->frame != snapshot->checker->frame;
    for (uint32_t i = 0; i < function->variables.count; i++) {
        const Variable *variable = &function->variables.items[i];
        if (variable->is_parameter || (has_begun && is_in_scope(variable, pc)))
            show_variable(snapshot, shown->frame, variable, &shown->variables);
    }
    snapshot->checker->work += function->variables.count;
}

static void choose_frames(Snapshot *snapshot, const CallHistory *history) {
    const Frame *frames = first_frame(snapshot->checker);
    const Ancestry *ancestries = history->frames.items;
    uint32_t number = history->frames.count - 1;
    if (!is_users_frame(&frames[number]))
        number = ancestries[number].user_caller;
    uint32_t total = ancestries[number].depth + 1, count = min_u64(total, MAX_FRAMES_SHOWN);
    uint32_t outer = total > count ? OUTER_FRAMES_SHOWN : 0;
    ShownFrame *shown = ARENA_ARRAY(snapshot->arena, ShownFrame, count);
    for (uint32_t i = count; i > outer; i--, number = ancestries[number].user_caller)
        shown[i - 1].frame = &frames[number];
    const Frame *frame = frames;
    for (uint32_t i = 0; i < outer; frame++)
        if (is_users_frame(frame))
            shown[i++].frame = frame;
    snapshot->checker->work += frame - frames;

    for (uint32_t i = 0; i < count; i++) {
        frame = shown[i].frame;
        shown[i].depth = ancestries[frame - frames].depth;
        shown[i].position = frame->routine->function->positions.items[frame_pc(frame)];
    }
    shown[count - 1].position = snapshot->step.position;
    snapshot->frames.items = shown;
    snapshot->frames.count = count;
    snapshot->frames_cut = total - count;
}

// The verifier knows only each operand's class; a tag shows which are pointers.
static Value *read_operands(Snapshot *snapshot) {
    static const Scalar scalars[] = {
        [CLASS_I32] = SCALAR_I32, [CLASS_I64] = SCALAR_I64, [CLASS_I128] = SCALAR_I128,
        [CLASS_F32] = SCALAR_F32, [CLASS_F64] = SCALAR_F64, [CLASS_F80] = SCALAR_F80};
    const Frame *frame = snapshot->checker->frame;
    Value *list = ARENA_NEW(snapshot->arena, Value);
    list->kind = VALUE_LIST;
    for (const StackShape *shape = frame->routine->verified->stacks[snapshot->step.site.pc];
         shape->below; shape = shape->below) {
        const Cell *cells = &frame->cells[frame->routine->first_operand_cell + shape->below->slots];
        bool is_pointer =
            shape->top == CLASS_I64 &&
            pointer_to_integer(snapshot->checker, cells->value.u64) != cells->value.u64;
        Value *operand =
            read_cells(snapshot, cells, is_pointer ? SCALAR_PTR : scalars[shape->top], NO_INDEX);
        operand->next = list->first;
        list->first = operand;
    }
    return list;
}

static Value *read_result(Snapshot *snapshot) {
    Checker *checker = snapshot->checker;
    const Frame *frame = checker->frame;
    const Routine *routine = frame->routine;
    uint32_t type = routine->function->has_result_type ? routine->function->result_type : NO_INDEX;
    Scalar result = function_signature(checker->module, routine->function)->result;
    snapshot->values_left_here = MAX_VALUES_EACH;
    // A struct has been written through the first parameter.
    if (is_record(debug_type(checker, type)) && routine->parameter_cells) {
        uint64_t pointer = frame->cells->value.u64;
        return read_value(snapshot, (TypeScope){checker, frame}, whole_object(checker, pointer),
                          (uint32_t)pointer, type);
    }
    if (result == SCALAR_VOID)
        return NULL;
    uint32_t slot = routine->verified->stacks[snapshot->step.site.pc]->below->slots;
    return read_cells(snapshot, &frame->cells[routine->first_operand_cell + slot], result, type);
}

Snapshot *take_snapshot(Checker *checker, Arena *arena, CallHistory *history, Step step) {
    const Module *module = checker->module;
    update_history(checker, history);
    Snapshot *snapshot = ARENA_NEW(arena, Snapshot);
    *snapshot = (Snapshot){.checker = checker,
                           .arena = arena,
                           .step = step,
                           .cycles = cycles_so_far(checker, history, step),
                           .output = libc_output(checker->machine),
                           .values_left = MAX_VALUES_IN_STEP,
                           .variables_left = MAX_VARIABLES_IN_STEP};
    choose_frames(snapshot, history);
    // What matters most is read first, in case the step runs out of values.
    read_frame(snapshot, &snapshot->frames.items[snapshot->frames.count - 1]);
    for (uint32_t i = 0; i < module->variables.count && snapshot->variables_left; i++)
        show_variable(snapshot, NULL, &module->variables.items[i], &snapshot->globals);
    for (uint32_t i = 0; i + 1 < snapshot->frames.count; i++)
        read_frame(snapshot, &snapshot->frames.items[i]);
    if (step.event == STEP_INSTRUCTION)
        snapshot->operands = read_operands(snapshot);
    if (step.event == STEP_RETURN)
        snapshot->return_value = read_result(snapshot);
    read_heap(snapshot);
    return snapshot;
}
