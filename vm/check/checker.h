// The state of a checked run, shared by the parts of vm/check/ and read by vm/trace/.
#pragma once

#include "vm/check/hooks.h"
#include "vm/check/objects.h"
#include "vm/check/routine.h"
#include "vm/check/step.h"

typedef struct Tracer Tracer;

typedef struct {
    // The action that is running or calling. Exact whenever the engine calls out.
    const Action *action;
    const Routine *routine;
    Cell *cells;
    uint32_t sp;
    uint32_t caller_floor, entry_floor; // stack_floor before and after it took its large objects
    uint32_t large_base;
    bool returns_slowly; // something has to be cleaned up, adapted or reported
    bool is_traced;      // the tracer has noted what lies below it
} Frame;

// A piece of the large area: one `alloca`, or all the large objects of a frame.
typedef struct {
    uint32_t address, floor_before;
    uint32_t frame;  // counted from the first
    uint32_t object; // 0 for a frame's own
} LargeChunk;

// Where an unset value came from: a load, a missing `return`, or a call of the wrong type.
typedef struct {
    uint32_t serial, instruction_address;
    uint64_t pointer;
} UnsetOrigin;

typedef struct {
    uint32_t address, serial;
} UnsetStore;

enum { RECENT_ORIGINS = 64, FOUND_OBJECTS = 128 };

struct Checker {
    Machine *machine;
    const Program *program;
    const Module *module;
    Routine *routines;

    Frame *frame; // the running one; NULL before the start
    Region frames, cells, chunks;
    uint32_t chunk_count;
    Slot *arguments, *adapted_arguments; // for calls that leave the cells
    const Builtin *running_builtin;      // NULL while guest code runs
    uint32_t blamed_pc;                  // overrides the running action's own, unless NO_INDEX

    ObjectTable objects;
    uint64_t *global_pointers;
    const Variable **global_variables; // found on first need
    VECTOR(const char *) library_names;
    Region heap_index;
    uint32_t heap_start;
    uint32_t found_objects[FOUND_OBJECTS]; // by a hash of the address that was looked up

    Region shadow_region;
    uint8_t *shadow;
    uint32_t shadowed_heap_end;
    Region cell_origins; // for each unset cell, the serial of its origin
    uint32_t origin_count;
    UnsetOrigin origins[RECENT_ORIGINS];
    UnsetStore unset_stores[RECENT_ORIGINS];

    uint64_t work; // that cycles do not pay for, since the clock was last asked

    TraceLevel level;
    uint64_t steps, line_steps; // begun so far
    uint64_t pause_at_step;
    Tracer *tracer;
};

static inline Frame *first_frame(const Checker *checker) {
    return (Frame *)checker->frames.start;
}

static inline Cell *cell_at(Cell *cells, uint32_t offset) {
    return (Cell *)((char *)cells + offset);
}

static inline uint32_t frame_pc(const Frame *frame) {
    return frame->routine->pcs[frame->action - frame->routine->actions];
}

static inline const Instruction *frame_instruction(const Frame *frame) {
    return &frame->routine->function->code.items[frame_pc(frame)];
}

// The running instruction's number among all the module's.
static inline uint32_t frame_instruction_address(const Frame *frame) {
    return frame->routine->verified->first_address + frame_pc(frame);
}

uint32_t frame_object_address(const Frame *frame, uint32_t object);
// The innermost frame of the user's own code, if one is near the top; else the running one.
const Frame *user_frame(const Checker *checker);
Site site_at(const Checker *checker, uint32_t instruction_address);
Position position_at(const Checker *checker, uint32_t instruction_address);
const char *file_name(const Checker *checker, Position position);

// These end the run with memory_limit when the host has no more.
void checker_reserve(Checker *checker, Region *region, uint64_t bytes);
void checker_grow_further(Checker *checker, Region *region, uint64_t bytes);

static inline void checker_grow(Checker *checker, Region *region, uint64_t bytes) {
    if (UNLIKELY(bytes > region->writable_bytes))
        checker_grow_further(checker, region, bytes);
}

// Gives all the heap that there is now a shadow.
void checker_shadow_heap(Checker *checker);

// Counts work of about a nanosecond a unit, and ends the run if it is out of time.
void checker_note_work(Checker *checker, uint64_t units);

// For after or between runs of the engine: a jump to machine->stop gives false instead.
bool checker_attempt(Checker *checker, void (*work)(Checker *, void *), void *context);

// Runs from the running frame's action until step `pause_at_step` is about to begin.
void execute_actions(Checker *checker);
// The step at which execute_actions paused.
Step paused_step(const Checker *checker);

void report_leaks(Checker *checker);
