// A machine's life, and the start and end of each run on it.
#include "vm/engines.h"
#include "vm/guest.h"
#include "vm/libc/libc.h"
#include "vm/profile.h"

#include <inttypes.h>
#include <stdlib.h>

#define PROGRAM_NAME "./a.out"
// For translated code and the like; checked mode's records come on top, in step with the heap.
#define ARENA_BASE_BYTES GIB
#define MAX_CYCLES (1ULL << 60)

Machine *machine_create(bool is_alone) {
    Machine *machine = calloc(1, sizeof *machine);
    if (machine && !memory_create(&machine->memory, is_alone)) {
        free(machine);
        return NULL;
    }
    return machine;
}

void machine_warm_up(Machine *machine) {
    machine_clear(machine);
    memory_prefault(&machine->memory, DEFAULT_LIMITS.stack_bytes);
    interpreter_warm_up(machine);
}

static void release_engine(Machine *machine) {
    if (machine->release_engine)
        machine->release_engine(machine);
    machine->release_engine = NULL;
    machine->backtrace = NULL;
}

void machine_clear(Machine *machine) {
    if (machine->checker)
        checker_end(machine);
    release_engine(machine);
    if (machine->libc)
        libc_release(machine);
    arena_release(&machine->arena);
    *machine = (Machine){.memory = machine->memory, .slots = machine->slots};
}

void machine_destroy(Machine *machine) {
    if (!machine)
        return;
    machine_clear(machine);
    interpreter_release_slots(machine);
    memory_destroy(&machine->memory);
    free(machine);
}

static void load_global(Machine *machine, uint32_t index) {
    const Program *program = machine->program;
    const Global *global = &program->module->globals.items[index];
    char *bytes = memory_at(&machine->memory, program->global_addresses[index]);
    for (uint32_t i = 0; i < global->data.count; i++) {
        const DataRun *run = &global->data.items[i];
        if (run->bytes.size)
            memcpy(bytes + run->offset, run->bytes.data, run->bytes.size);
    }
    for (uint32_t i = 0; i < global->relocations.count; i++) {
        const Relocation *relocation = &global->relocations.items[i];
        uint64_t pointer = relocation->to_function ? function_address(relocation->target)
                                                   : program->global_addresses[relocation->target];
        pointer += (uint64_t)relocation->addend;
        memcpy(bytes + relocation->offset, &pointer, sizeof pointer);
    }
}

static void load_static_data(Machine *machine) {
    const Program *program = machine->program;
    const Limits *limits = &machine->options.limits;
    if (program->static_bytes > limits->heap_bytes)
        machine_fault(
            machine, FAULT_MEMORY_LIMIT,
            "the program's global and static variables do not fit in the heap limit of %" PRIu64
            " bytes",
            limits->heap_bytes);
    if (!memory_reset(&machine->memory, program->data_end, limits->stack_bytes))
        machine_fail(machine, "the program's memory could not be mapped");
    for (uint32_t i = 0; i < program->module->globals.count; i++)
        load_global(machine, i);
    if (machine->options.check)
        checker_begin(machine);
    if (!memory_seal(&machine->memory, program->data_start))
        machine_fail(machine, "the program's constants could not be protected");
    machine->large_start = machine->memory.stack_start;
}

static void load_arguments(Machine *machine) {
    uint32_t count = machine->options.argument_count + 1;
    uint64_t vector = libc_reserve(machine, (count + 1ULL) * sizeof(uint64_t), "argv");
    for (uint32_t i = 0; i < count; i++) {
        const char *text = i ? machine->options.arguments[i - 1] : PROGRAM_NAME;
        size_t size = strlen(text) + 1;
        const char *name = machine->checker ? arena_format(&machine->arena, "argv[%u]", i) : "";
        uint64_t pointer = libc_reserve(machine, size, name);
        memcpy(guest_write(machine, pointer, size), text, size);
        memcpy(guest_write(machine, vector + i * sizeof pointer, sizeof pointer), &pointer,
               sizeof pointer);
    }
    machine->entry_arguments[0].u64 = count;
    machine->entry_arguments[1].u64 = vector;
    machine->entry_arguments[2].u64 = libc_reserve(machine, sizeof(uint64_t), "envp");
}

void machine_begin(Machine *machine, const Program *program, const RunOptions *options) {
    // The caller has set `stop` already, and clearing must not lose it.
    jmp_buf stop;
    memcpy(stop, machine->stop, sizeof stop);
    machine_clear(machine);
    memcpy(machine->stop, stop, sizeof stop);

    machine->program = program;
    machine->options = *options;
    machine->options.check |= options->trace.level != TRACE_OFF;
    Limits *limits = &machine->options.limits;
    limits->cycles = min_u64(limits->cycles, MAX_CYCLES);
    limits->heap_bytes = min_u64(limits->heap_bytes, MAX_HEAP_BYTES);
    limits->stack_bytes = min_u64(limits->stack_bytes, MAX_STACK_BYTES) & ~15ULL;
    machine->arena.limit_bytes = ARENA_BASE_BYTES + 4 * limits->heap_bytes;
    machine->arena.on_exhausted = &machine->stop;
    machine->sp = machine->stack_low = STACK_TOP;
    machine->stack_floor = STACK_TOP - limits->stack_bytes;
    machine->result.engine = ENGINE_INTERPRETER;
    machine->result.was_checked = machine->options.check;
    machine_grant_slice(machine);

    load_static_data(machine);
    libc_begin(machine);
    load_arguments(machine);
    if (options->profile)
        profile_begin(machine);
}

static void collect_result(Machine *machine) {
    RunResult *result = &machine->result;
    result->cycles = min_u64(machine_cycles(machine), machine->options.limits.cycles);
    result->stack_bytes =
        min_u64((uint64_t)STACK_TOP - machine->stack_low + machine->large_peak_bytes,
                machine->options.limits.stack_bytes);
    result->has_return_value =
        result->status == STATUS_EXITED && machine->program->module->reports_return_value;
    if (machine->libc)
        libc_end(machine);
    if (machine->checker)
        checker_end(machine);
    machine->checker = NULL;
    if (machine->profile)
        profile_end(machine);
}

static void report_exhaustion(RunResult *result) {
    result->status = STATUS_MEMORY_LIMIT;
    result->fault = (Fault){.kind = FAULT_MEMORY_LIMIT,
                            .message = "the records kept to run the program outgrew their memory"};
}

const RunResult *machine_end(Machine *machine) {
    // Only the arena jumps to `stop` without saying why.
    if (!machine->has_stopped)
        report_exhaustion(&machine->result);
    machine->arena.limit_bytes = 0;
    if (setjmp(machine->stop) == 0)
        collect_result(machine);
    else
        report_exhaustion(&machine->result);
    machine->checker = NULL;
    machine->arena.on_exhausted = NULL;
    release_engine(machine);
    return &machine->result;
}
