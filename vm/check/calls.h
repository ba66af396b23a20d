// Entering and leaving frames, and calling the library. Each works on the running frame's action.
#pragma once

#include "vm/check/checker.h"

// Pushes the entry function's frame, ready to run.
void enter_program(Checker *checker);

// Translates the callee if need be, and makes room for its frame at `cells`.
void prepare_frame(Checker *checker, uint32_t function, const Cell *cells);
// Checks a stack that is deeper than ever before, or may be full.
void deepen_stack(Checker *checker, const Routine *callee);
// Clears the new frame's objects and takes its large ones.
void place_objects(Checker *checker, Frame *frame);

static inline bool frame_is_prepared(const Checker *checker, const Routine *callee,
                                     const Cell *cells) {
    return callee->actions &&
           (const char *)(cells + callee->cell_count) <=
               checker->cells.start + checker->cells.writable_bytes &&
           (const char *)(checker->frame + 2) <=
               checker->frames.start + checker->frames.writable_bytes;
}

// The arguments are in `cells` already. The first block is not charged yet.
static inline Frame *push_frame(Checker *checker, Frame *frame, const Routine *callee,
                                Cell *cells) {
    Machine *machine = checker->machine;
    const VerifiedFunction *verified = callee->verified;
    int64_t sp = (int64_t)machine->sp - verified->stack_bytes;
    if (UNLIKELY(sp < machine->stack_low || sp < machine->stack_floor))
        deepen_stack(checker, callee);
    for (uint32_t i = callee->parameter_cells; i < callee->first_operand_cell; i++)
        cells[i] = callee->initial_cells[i];
    *frame = (Frame){.action = callee->actions,
                     .routine = callee,
                     .cells = cells,
                     .sp = machine->sp = sp,
                     .returns_slowly = callee->needs_cleanup};
    if (callee->needs_cleanup)
        place_objects(checker, frame);
    machine->fuel -= verified->entry_cycles;
    return checker->frame = frame;
}

void call_builtin_directly(Checker *checker);
// NULL for a callee with the expected signature, which the engine calls itself: its index is in
// `function`. Otherwise the frame to go on in: a new one, or the same after a builtin.
Frame *call_through_pointer(Checker *checker, uint32_t *function);
// Pops the running frame and gives its caller the result, or ends the program.
void return_slowly(Checker *checker);

uint64_t allocate_on_stack(Checker *checker, uint64_t size, uint32_t alignment);
void release_stack(Checker *checker, uint64_t mark);
void set_jump(Checker *checker, uint64_t buffer);
// Leaves the frame of the `setjmp` running, at that action, with its result in place.
void long_jump(Checker *checker);
