// The start and end of a checked run.
#include "vm/check/checker.h"

#include "vm/check/calls.h"
#include "vm/check/shadow.h"
#include "vm/engines.h"
#include "vm/trace/tracer.h"

#include <stdlib.h>

enum { WORK_BETWEEN_CLOCK_READS = 4000000, LIBRARY_FRAMES_SEARCHED = 256 };

static _Noreturn void out_of_memory(const Checker *checker) {
    machine_fault(checker->machine, FAULT_MEMORY_LIMIT, "there is no memory left for checked mode");
}

void checker_reserve(Checker *checker, Region *region, uint64_t bytes) {
    if (!region_reserve(region, bytes))
        out_of_memory(checker);
}

void checker_grow_further(Checker *checker, Region *region, uint64_t bytes) {
    if (!region_grow(region, bytes))
        out_of_memory(checker);
}

void checker_note_work(Checker *checker, uint64_t units) {
    checker->work += units;
    if (checker->work < WORK_BETWEEN_CLOCK_READS)
        return;
    checker->work = 0;
    const RunOptions *options = &checker->machine->options;
    if (!checker->machine->has_stopped && options->is_out_of_time &&
        options->is_out_of_time(options->context))
        machine_fault(checker->machine, FAULT_TIME_LIMIT, "the program reached its time limit");
}

uint32_t frame_object_address(const Frame *frame, uint32_t object) {
    const VerifiedFunction *verified = frame->routine->verified;
    ObjectPlace place = verified->objects[object];
    return place.offset +
           (place.is_large ? frame->large_base : align_up(frame->sp, verified->frame_alignment));
}

const Frame *user_frame(const Checker *checker) {
    const Frame *frame = checker->frame;
    for (int i = 0; frame && i < LIBRARY_FRAMES_SEARCHED; i++, frame--) {
        if (!frame->routine->function->is_library)
            return frame;
        if (frame == first_frame(checker))
            break;
    }
    return checker->frame;
}

Site site_at(const Checker *checker, uint32_t instruction_address) {
    const VerifiedFunction *functions = checker->program->functions;
    uint32_t low = 0, high = checker->module->functions.count - 1;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        uint32_t end = functions[middle].first_address + functions[middle].function->code.count;
        if (instruction_address < end)
            high = middle;
        else
            low = middle + 1;
    }
    return (Site){low, instruction_address - functions[low].first_address};
}

Position position_at(const Checker *checker, uint32_t instruction_address) {
    if (instruction_address == NO_INDEX)
        return (Position){0};
    Site site = site_at(checker, instruction_address);
    return checker->module->functions.items[site.function].positions.items[site.pc];
}

const char *file_name(const Checker *checker, Position position) {
    const Module *module = checker->module;
    return position.file < module->files.count ? module->files.items[position.file].name : "";
}

static uint32_t list_frames(const Machine *machine, Site *sites, uint32_t capacity) {
    const Checker *checker = machine->checker;
    if (!checker || !checker->frame)
        return 0;
    uint32_t count = min_u64(checker->frame - first_frame(checker) + 1, capacity);
    for (uint32_t i = 0; i < count; i++) {
        const Frame *frame = checker->frame - i;
        sites[i] = (Site){frame->routine->index, frame_pc(frame)};
    }
    if (count && checker->blamed_pc != NO_INDEX)
        sites[0].pc = checker->blamed_pc;
    return count;
}

static void reserve_memory(Checker *checker) {
    const Memory *memory = &checker->machine->memory;
    uint64_t stack_bytes = STACK_TOP - memory->stack_start;
    // A call takes at least 16 bytes of the guest's stack, and an `alloca` is counted likewise.
    checker_reserve(checker, &checker->frames, (stack_bytes / 16 + 2) * sizeof(Frame));
    checker_reserve(checker, &checker->chunks, stack_bytes + MIB);
    checker_reserve(checker, &checker->cells, 4 * stack_bytes + 16 * MIB);
    checker_reserve(checker, &checker->cell_origins, checker->cells.reserved_bytes / 4);
    checker_reserve(checker, &checker->objects.region, MAX_OBJECTS * sizeof(Object));
    checker->objects.records = (Object *)checker->objects.region.start;
    checker->objects.count = 1;

    checker_reserve(checker, &checker->shadow_region, SHADOW_BYTES);
    checker->shadow = (uint8_t *)checker->shadow_region.start;
    if (!region_open(&checker->shadow_region, memory->stack_start / 8, stack_bytes / 8 + 8))
        out_of_memory(checker);
    checker_shadow_heap(checker);
}

void checker_shadow_heap(Checker *checker) {
    uint32_t from = checker->shadowed_heap_end;
    uint32_t to = checker->machine->memory.heap_end;
    if (to <= from)
        return;
    to = align_up(to, 8 * MIB);
    if (!region_open(&checker->shadow_region, from / 8, (to - from) / 8 + 8))
        out_of_memory(checker);
    checker->shadowed_heap_end = to;
}

typedef struct {
    uint32_t address, size, index;
} PlacedGlobal;

// Empty ones first, so that a search by address ends at one that has bytes.
static int compare_places(const void *left, const void *right) {
    const PlacedGlobal *a = left, *b = right;
    if (a->address != b->address)
        return a->address < b->address ? -1 : 1;
    return (a->size > b->size) - (a->size < b->size);
}

static void identify_globals(Checker *checker) {
    Arena *arena = &checker->machine->arena;
    uint32_t count = checker->module->globals.count;
    PlacedGlobal *places = ARENA_ARRAY(arena, PlacedGlobal, count);
    for (uint32_t i = 0; i < count; i++)
        places[i] = (PlacedGlobal){checker->program->global_addresses[i],
                                   (uint32_t)checker->module->globals.items[i].size, i};
    qsort(places, count, sizeof *places, compare_places);
    checker->global_pointers = ARENA_ARRAY(arena, uint64_t, count);
    for (const PlacedGlobal *place = places; place < places + count; place++)
        checker->global_pointers[place->index] =
            object_begin(checker, OBJECT_GLOBAL, place->address, place->size, place->index, true)
                ->pointer;
}

static void tag_relocations(Checker *checker, uint32_t index) {
    const Global *global = &checker->module->globals.items[index];
    char *bytes = memory_at(&checker->machine->memory, checker->program->global_addresses[index]);
    for (uint32_t i = 0; i < global->relocations.count; i++) {
        const Relocation *relocation = &global->relocations.items[i];
        if (relocation->to_function)
            continue;
        uint64_t pointer =
            displace_pointer(checker->global_pointers[relocation->target], relocation->addend);
        memcpy(bytes + relocation->offset, &pointer, sizeof pointer);
    }
}

void checker_begin(Machine *machine) {
    Checker *checker = ARENA_NEW(&machine->arena, Checker);
    const Program *program = machine->program;
    checker->machine = machine;
    checker->program = program;
    checker->module = program->module;
    const TraceOptions *trace = &machine->options.trace;
    bool is_pythontutor = trace->level != TRACE_OFF && trace->format == TRACE_FORMAT_PYTHONTUTOR;
    checker->level = is_pythontutor ? TRACE_LINE : trace->level;
    checker->blamed_pc = NO_INDEX;
    checker->heap_start = program->data_end & ~(PAGE_BYTES - 1);
    checker->shadowed_heap_end = STATIC_BASE;
    machine->checker = checker;
    machine->backtrace = list_frames;

    checker->routines = ARENA_ARRAY(&machine->arena, Routine, checker->module->functions.count);
    reserve_memory(checker);
    identify_globals(checker);
    for (uint32_t i = 0; i < checker->module->globals.count; i++)
        tag_relocations(checker, i);
    if (checker->level != TRACE_OFF)
        tracer_begin(checker);
}

Step paused_step(const Checker *checker) {
    const Frame *frame = checker->frame;
    const Function *function = frame->routine->function;
    Step step = {
        .number = checker->steps - 1,
        .event = frame->action->event,
        .site = {frame->routine->index, frame_pc(frame)},
    };
    step.position =
        step.event == STEP_CALL ? function->declared : function->positions.items[step.site.pc];
    return step;
}

static void run_until_step(Checker *checker, uint64_t number) {
    checker->pause_at_step = number;
    if (checker->frame)
        checker->frame->action++;
    else
        enter_program(checker);
    execute_actions(checker);
}

Step checked_step(Machine *machine) {
    Checker *checker = machine->checker;
    run_until_step(checker, checker->steps);
    tracer_record(checker);
    return paused_step(checker);
}

_Noreturn void checked_run(Machine *machine) {
    Checker *checker = machine->checker;
    for (;;) {
        run_until_step(checker, tracer_next_wanted(checker, checker->steps));
        tracer_record(checker);
    }
}

bool checker_attempt(Checker *checker, void (*work)(Checker *, void *), void *context) {
    Machine *machine = checker->machine;
    Machine before = *machine;
    volatile bool is_done = false;
    if (setjmp(machine->stop) == 0) {
        work(checker, context);
        is_done = true;
    } else {
        machine->result = before.result;
        machine->has_stopped = before.has_stopped;
    }
    memcpy(machine->stop, before.stop, sizeof before.stop);
    return is_done;
}

static void report(Checker *checker, void *unused) {
    (void)unused;
    if (checker->machine->result.status == STATUS_EXITED && !checker->module->ignores_leaks)
        report_leaks(checker);
    if (checker->tracer)
        tracer_finish(checker);
}

void checker_end(Machine *machine) {
    Checker *checker = machine->checker;
    if (machine->has_stopped && !checker_attempt(checker, report, NULL)) {
        machine->result.status = STATUS_MEMORY_LIMIT;
        machine->result.fault = (Fault){.kind = FAULT_MEMORY_LIMIT,
                                        .message = "there is no memory left for the run's report"};
    }
    tracer_release(checker);

    Region *regions[] = {&checker->frames,       &checker->cells,      &checker->chunks,
                         &checker->cell_origins, &checker->heap_index, &checker->objects.region,
                         &checker->shadow_region};
    for (size_t i = 0; i < COUNT_OF(regions); i++)
        region_release(regions[i]);
    machine->checker = NULL;
}
