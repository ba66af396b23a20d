// The interpreter's stack, its backtraces, and the work that is too rare to belong in its loop.
#include "vm/interpreter/runtime.h"

#include "vm/engines.h"

#include <sys/mman.h>

// A frame is a header and eight bytes for each value, where the guest's stack is charged eight and
// at least four: at most 4.5 times as much. The margin is for the innermost frame's spare slots.
#define SLOT_BYTES_PER_STACK_BYTE 5
#define SLOT_MARGIN_BYTES (2 * MIB)
// Pages beyond these are given back after a run.
#define KEPT_SLOT_BYTES (256 * KIB)

void interpreter_release_slots(Machine *machine) {
    if (machine->slots.start)
        munmap(machine->slots.start, machine->slots.size);
    machine->slots = (SlotArea){0};
}

static bool reserve_slots(Machine *machine, uint64_t stack_bytes) {
    size_t size = align_up(SLOT_BYTES_PER_STACK_BYTE * stack_bytes + SLOT_MARGIN_BYTES, PAGE_BYTES);
    if (size <= machine->slots.size)
        return true;
    interpreter_release_slots(machine);
    char *start = mmap(NULL, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED)
        return false;
    machine->slots = (SlotArea){start, size};
    madvise(start, size - KEPT_SLOT_BYTES, MADV_HUGEPAGE);
    return true;
}

void interpreter_warm_up(Machine *machine) {
    if (reserve_slots(machine, DEFAULT_LIMITS.stack_bytes))
        *(volatile char *)&machine->slots.start[machine->slots.size - 1] = 0;
}

static void release_deep_slots(Machine *machine) {
    if ((uint64_t)(STACK_TOP - machine->stack_low) * SLOT_BYTES_PER_STACK_BYTE > KEPT_SLOT_BYTES)
        interpreter_release_slots(machine);
}

Site interpreter_site(const Machine *machine, const Operation *operation) {
    const Interpreter *interpreter = machine->engine_state;
    for (uint32_t i = 0; i < machine->program->module->functions.count; i++) {
        const Routine *routine = &interpreter->routines[i];
        uintptr_t index = ((uintptr_t)operation - (uintptr_t)routine->code) / sizeof(Operation);
        if (index < routine->operation_count)
            return (Site){i, routine->pcs[index]};
    }
    return (Site){NO_INDEX, 0};
}

static uint32_t list_calls(const Machine *machine, Site *sites, uint32_t capacity) {
    const Interpreter *interpreter = machine->engine_state;
    const Operation *operation = interpreter->operation, *previous = NULL;
    char *frame = interpreter->frame;
    uint32_t count = 0;
    while (count < capacity) {
        Site site = count && operation == previous ? sites[count - 1]
                                                   : interpreter_site(machine, operation);
        if (site.function == NO_INDEX)
            break;
        sites[count++] = site;
        previous = operation;
        operation = frame_header(frame)->return_to - 1;
        frame = frame_header(frame)->caller;
    }
    return count;
}

Interpreter *interpreter_begin(Machine *machine) {
    if (!reserve_slots(machine, machine->options.limits.stack_bytes))
        machine_fail(machine, "the interpreter's stack could not be mapped");
    Interpreter *interpreter = ARENA_NEW(&machine->arena, Interpreter);
    interpreter->routines =
        ARENA_ARRAY(&machine->arena, Routine, machine->program->module->functions.count);
    interpreter->frame =
        machine->slots.start + machine->slots.size - sizeof machine->entry_arguments;
    memcpy(interpreter->frame, machine->entry_arguments, sizeof machine->entry_arguments);
    machine->engine_state = interpreter;
    machine->backtrace = list_calls;
    machine->release_engine = release_deep_slots;
    return interpreter;
}

void enter_objects(Machine *machine, const VerifiedFunction *callee, FrameHeader *header) {
    header->frame_base = align_up(machine->sp, callee->frame_alignment);
    memset(memory_at(&machine->memory, header->frame_base), 0, callee->frame_bytes);
    header->caller_floor = machine->stack_floor;
    if (callee->large_bytes)
        header->large_base = machine_alloca(machine, callee->large_bytes, callee->large_alignment);
    header->own_floor = machine->stack_floor;
}

void call_profiled_builtin(Machine *machine, const Builtin *builtin, const Slot *arguments,
                           Slot *result) {
    const Interpreter *interpreter = machine->engine_state;
    Site site = interpreter_site(machine, interpreter->operation);
    uint64_t before = machine_cycles(machine);
    machine->builtin = builtin;
    machine_charge(machine, builtin->cycles);
    builtin->function(machine, arguments, result);
    machine->profile
        ->builtin_cycles[machine->program->functions[site.function].first_address + site.pc] +=
        machine_cycles(machine) - before;
}

Slot *adapt_call(const Module *module, const Signature *caller, const VerifiedFunction *callee,
                 Slot *from) {
    Slot *to = from - callee->parameter_slots;
    adapt_arguments(caller, from, function_signature(module, callee->function), to);
    return to;
}

const Operation *find_case(const CaseTable *table, uint64_t key) {
    uint64_t low = 0, high = table->count;
    while (low < high) {
        const CaseRange *middle = &table->ranges[(low + high) / 2];
        if (key < middle->low)
            high = (low + high) / 2;
        else if (key > middle->high)
            low = (low + high) / 2 + 1;
        else
            return middle->target;
    }
    return table->otherwise;
}
