// The parts of calling that are too rare for the engine's loop, and the lives of stack objects.
#include "vm/check/calls.h"

#include "vm/check/explain.h"
#include "vm/check/unset.h"

#include <inttypes.h>

enum { MAX_ARGUMENT_SLOTS = 2 * MAX_PARAMETERS };

static uint32_t frame_number(const Checker *checker, const Frame *frame) {
    return frame - first_frame(checker);
}

static uint32_t result_slots(const Signature *signature) {
    return class_slots(scalar_class(signature->result));
}

static void make_room(Checker *checker, uint32_t function, const Cell *cells, uint32_t frames) {
    Routine *callee = &checker->routines[function];
    if (!callee->actions)
        translate_routine(checker, callee, function);
    checker_grow(checker, &checker->frames, frames * sizeof(Frame));
    checker_grow(checker, &checker->cells,
                 (const char *)(cells + callee->cell_count) - checker->cells.start);
}

void prepare_frame(Checker *checker, uint32_t function, const Cell *cells) {
    make_room(checker, function, cells, frame_number(checker, checker->frame) + 2);
}

void deepen_stack(Checker *checker, const Routine *callee) {
    Machine *machine = checker->machine;
    uint32_t bytes = callee->verified->stack_bytes;
    if (machine->sp - machine->stack_floor >= bytes) {
        machine->stack_low = min_u64(machine->stack_low, machine->sp - bytes);
        return;
    }
    uint32_t depth = checker->frame ? frame_number(checker, checker->frame) + 1 : 0;
    if (depth < 1000)
        machine_trap(machine, FAULT_STACK_OVERFLOW);
    machine_fault(machine, FAULT_STACK_OVERFLOW,
                  "the stack is full at a call of %s, %u calls deep: the recursion goes too deep "
                  "or never ends",
                  callee->function->name, depth);
}

static uint32_t take_chunk(Checker *checker, const Frame *frame, uint64_t size,
                           uint32_t alignment) {
    Machine *machine = checker->machine;
    if (size > machine->sp - machine->stack_floor)
        explain_full_stack(checker, size);
    LargeChunk chunk = {.floor_before = machine->stack_floor,
                        .frame = frame_number(checker, frame)};
    chunk.address = machine_alloca(machine, size, alignment);
    if (size) {
        checker_grow(checker, &checker->chunks, (checker->chunk_count + 1ULL) * sizeof chunk);
        ((LargeChunk *)checker->chunks.start)[checker->chunk_count++] = chunk;
    }
    return chunk.address;
}

// After stack_floor has come down.
static void end_chunks(Checker *checker, uint32_t instruction_address) {
    const LargeChunk *chunks = (const LargeChunk *)checker->chunks.start;
    while (checker->chunk_count &&
           chunks[checker->chunk_count - 1].floor_before >= checker->machine->stack_floor) {
        uint32_t object = chunks[--checker->chunk_count].object;
        if (object)
            object_end(checker, &checker->objects.records[object], instruction_address);
    }
}

void place_objects(Checker *checker, Frame *frame) {
    Machine *machine = checker->machine;
    const VerifiedFunction *verified = frame->routine->verified;
    memset(memory_at(&machine->memory, align_up(frame->sp, verified->frame_alignment)), 0,
           verified->frame_bytes);
    frame->caller_floor = machine->stack_floor;
    if (verified->large_bytes) {
        checker->frame = frame;
        frame->large_base =
            take_chunk(checker, frame, verified->large_bytes, verified->large_alignment);
    }
    frame->entry_floor = machine->stack_floor;
}

uint64_t allocate_on_stack(Checker *checker, uint64_t size, uint32_t alignment) {
    if ((int64_t)size < 0)
        machine_fault(checker->machine, FAULT_STACK_OVERFLOW,
                      "an array on the stack was given a negative size (%" PRId64 " bytes)",
                      (int64_t)size);
    uint32_t address = take_chunk(checker, checker->frame, size, alignment);
    uint32_t origin = frame_instruction_address(checker->frame);
    Object *object = object_begin(checker, OBJECT_ALLOCA, address, size, origin, false);
    if (size)
        ((LargeChunk *)checker->chunks.start)[checker->chunk_count - 1].object =
            pointer_index(object->pointer);
    else // it takes no stack, so nothing else would bound how many there are
        object_end(checker, object, origin);
    return object->pointer;
}

void release_stack(Checker *checker, uint64_t mark) {
    const Frame *frame = checker->frame;
    if (!frame->routine->verified->uses_alloca)
        return;
    machine_release(checker->machine, mark, frame->entry_floor);
    end_chunks(checker, frame_instruction_address(frame));
}

static void end_objects(Checker *checker, const Frame *frame, uint32_t instruction_address) {
    const Routine *routine = frame->routine;
    for (uint32_t i = routine->first_object_cell; i < routine->first_operand_cell; i++) {
        uint32_t index = pointer_index(frame->cells[i].value.u64);
        if (index)
            object_end(checker, &checker->objects.records[index], instruction_address);
    }
}

static void spread_arguments(Cell *cells, const Slot *arguments, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        cells[i] = (Cell){arguments[i], 0};
}

void enter_program(Checker *checker) {
    static const Scalar types[] = {SCALAR_I32, SCALAR_PTR, SCALAR_PTR};
    static const Signature given = {SCALAR_I64, {(Scalar *)types, 3, 3}};
    Machine *machine = checker->machine;
    uint32_t entry = checker->module->entry;
    // Not from the arena, which would clear pages that most runs never touch.
    checker_grow(checker, &checker->cells, sizeof(Slot) * 2 * MAX_ARGUMENT_SLOTS);
    checker->arguments = (Slot *)checker->cells.start;
    checker->adapted_arguments = checker->arguments + MAX_ARGUMENT_SLOTS;
    Cell *cells = (Cell *)(checker->adapted_arguments + MAX_ARGUMENT_SLOTS);

    make_room(checker, entry, cells, 1);
    const Routine *routine = &checker->routines[entry];
    adapt_arguments(&given, machine->entry_arguments,
                    function_signature(checker->module, routine->function), checker->arguments);
    spread_arguments(cells, checker->arguments, routine->parameter_cells);
    push_frame(checker, first_frame(checker), routine, cells)->returns_slowly = true;
    machine_charge(machine, routine->actions->cycles);
}

static void gather_arguments(Checker *checker, uint32_t count) {
    const Frame *frame = checker->frame;
    for (uint32_t i = 0; i < count; i++) {
        const Cell *cell = cell_at(frame->cells, frame->action->arguments[i]);
        if (UNLIKELY(cell->unset))
            fault_unset_use(checker, cell);
        checker->arguments[i] = cell->value;
    }
}

static void run_builtin(Checker *checker, const Builtin *builtin, const Slot *arguments,
                        Slot result[2]) {
    Machine *machine = checker->machine;
    uint64_t before = machine_cycles(machine);
    machine->builtin = checker->running_builtin = builtin;
    machine_charge(machine, builtin->cycles);
    builtin->function(machine, arguments, result);
    checker->running_builtin = NULL;
    if (machine->profile)
        machine->profile->builtin_cycles[frame_instruction_address(checker->frame)] +=
            machine_cycles(machine) - before;
}

void call_builtin_directly(Checker *checker) {
    const Frame *frame = checker->frame;
    const VerifiedFunction *callee = &checker->program->functions[frame->action->callee];
    Slot result[2] = {0};
    gather_arguments(checker, callee->parameter_slots);
    run_builtin(checker, callee->builtin, checker->arguments, result);
    spread_arguments(cell_at(frame->cells, frame->action->result), result,
                     result_slots(function_signature(checker->module, callee->function)));
}

// Gives the running frame's indirect call a result of another type than it expects.
static void deliver_adapted(Checker *checker, Scalar returned, Slot result[2]) {
    const Frame *frame = checker->frame;
    const Signature *expected = &checker->module->signatures.items[frame->action->callee];
    Cell *cells = cell_at(frame->cells, frame->action->result);
    adapt_result(returned, expected->result, result);
    spread_arguments(cells, result, result_slots(expected));
    if (expected->result != SCALAR_VOID &&
        (returned == SCALAR_VOID || scalar_is_float(returned) != scalar_is_float(expected->result)))
        mark_unset(checker, cells, UINT64_MAX, new_origin(checker, 0));
}

static uint32_t count_floats(const Signature *signature) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < signature->parameters.count; i++)
        count += scalar_is_float(signature->parameters.items[i]);
    return count;
}

// Spare arguments do no harm on x86-64, but a missing one is whatever a register held.
static void require_arguments(Checker *checker, const Signature *given, const Function *callee) {
    const Signature *wanted = function_signature(checker->module, callee);
    uint32_t given_count = given->parameters.count, wanted_count = wanted->parameters.count;
    uint32_t given_floats = count_floats(given), wanted_floats = count_floats(wanted);
    if (checker->frame->routine->function->is_library || callee->is_library || callee->is_import)
        return;
    if (wanted_count > given_count)
        machine_fault(checker->machine, FAULT_BAD_CALL,
                      "%s takes %u argument%s, but this call gives it %u", callee->name,
                      wanted_count, wanted_count == 1 ? "" : "s", given_count);
    if (wanted_floats > given_floats || wanted_count - wanted_floats > given_count - given_floats)
        machine_fault(checker->machine, FAULT_BAD_CALL,
                      "%s takes %u floating-point argument%s, but this call gives it %u",
                      callee->name, wanted_floats, wanted_floats == 1 ? "" : "s", given_floats);
}

Frame *call_through_pointer(Checker *checker, uint32_t *function) {
    Frame *frame = checker->frame;
    const Action *action = frame->action;
    *function = machine_resolve_call(checker->machine, used_value(checker, action->left).u64);
    const VerifiedFunction *callee = &checker->program->functions[*function];
    if (!callee->builtin && callee->signature_id == checker->program->signature_ids[action->callee])
        return NULL;

    const Signature *given = &checker->module->signatures.items[action->callee];
    const Signature *wanted = function_signature(checker->module, callee->function);
    uint32_t slots = 0;
    for (uint32_t i = 0; i < given->parameters.count; i++)
        slots += class_slots(scalar_class(given->parameters.items[i]));
    gather_arguments(checker, slots);
    require_arguments(checker, given, callee->function);
    adapt_arguments(given, checker->arguments, wanted, checker->adapted_arguments);
    if (callee->builtin) {
        Slot result[2] = {0};
        run_builtin(checker, callee->builtin, checker->adapted_arguments, result);
        deliver_adapted(checker, wanted->result, result);
        return frame;
    }
    Cell *cells = cell_at(frame->cells, action->callee_cells);
    prepare_frame(checker, *function, cells);
    spread_arguments(cells, checker->adapted_arguments, callee->parameter_slots);
    frame = push_frame(checker, frame + 1, &checker->routines[*function], cells);
    frame->returns_slowly = true;
    return frame;
}

static bool expects_another_type(const Checker *checker, const Frame *caller, Scalar returned) {
    return caller->action->kind == ACTION_CALL_INDIRECT &&
           scalar_class(checker->module->signatures.items[caller->action->callee].result) !=
               scalar_class(returned);
}

// The exit code is used, though no line of the user's is left to blame for it afterwards.
static void check_exit_code(Checker *checker, const Cell *result) {
    const Frame *frame = checker->frame;
    if (frame->routine->function->is_library || is_missing_result(checker, result))
        return;
    if (frame == first_frame(checker) || strcmp(frame->routine->function->name, "main") == 0)
        fault_unset_use(checker, result);
}

void return_slowly(Checker *checker) {
    Machine *machine = checker->machine;
    Frame *frame = checker->frame;
    const Routine *routine = frame->routine;
    const Signature *signature = function_signature(checker->module, routine->function);
    const Cell *cells = cell_at(frame->cells, frame->action->left);
    uint32_t slots = result_slots(signature);
    Slot result[2] = {0};
    for (uint32_t i = 0; i < slots; i++) {
        result[i] = cells[i].value;
        if (cells[i].unset) {
            require_assigned(checker, &cells[i]);
            check_exit_code(checker, &cells[i]);
        }
    }
    if (frame == first_frame(checker))
        machine_finish(machine, result);

    if (routine->needs_cleanup) {
        uint32_t here = frame_instruction_address(frame);
        end_objects(checker, frame, here);
        machine->stack_floor = frame->caller_floor;
        end_chunks(checker, here);
        if (routine->verified->uses_setjmp)
            machine_forget_jumps(machine);
    }
    Frame *caller = checker->frame = frame - 1;
    machine->sp = caller->sp;
    if (expects_another_type(checker, caller, signature->result)) {
        deliver_adapted(checker, signature->result, result);
        return;
    }
    for (uint32_t i = 0; i < slots; i++)
        copy_cell(checker, cell_at(caller->cells, caller->action->result) + i, &cells[i]);
}

void set_jump(Checker *checker, uint64_t buffer) {
    const Frame *frame = checker->frame;
    JumpPoint *point =
        machine_setjmp(checker->machine, buffer, (Site){frame->routine->index, frame_pc(frame)});
    point->engine_state[0] = (uintptr_t)frame;
    point->engine_state[1] = (uintptr_t)frame->action;
}

void long_jump(Checker *checker) {
    const Action *action = checker->frame->action;
    uint32_t here = frame_instruction_address(checker->frame);
    uint32_t value = used_value(checker, action->right).u32;
    const JumpPoint *point =
        machine_longjmp(checker->machine, used_value(checker, action->left).u64);
    Frame *target = (Frame *)point->engine_state[0];
    for (; checker->frame > target; checker->frame--)
        end_objects(checker, checker->frame, here);
    end_chunks(checker, here);
    target->action = (const Action *)point->engine_state[1];
    *cell_at(target->cells, target->action->result) = (Cell){{.u64 = value ? value : 1}, 0};
}
