// Chooses the engine for a run. A run is a pure function of its request, so both moving to the JIT
// and explaining a crash are done by starting again.
#include "vm/engines.h"

// `auto` interprets for about as long as compiling would take.
enum { INTERPRETED_CYCLES = 300000, INTERPRETED_CYCLES_PER_INSTRUCTION = 1000 };
// A replay gets a few tenths of a second.
#define REPLAY_CYCLES 200000000ULL

static void run_engine(Machine *machine, const Program *program, const RunOptions *options,
                       Engine engine) {
    if (setjmp(machine->stop))
        return;
    machine_begin(machine, program, options);
    if (machine->checker)
        checked_run(machine);
    if (engine == ENGINE_JIT) {
        machine->result.engine = ENGINE_JIT;
        jit_run(machine);
        machine->result.engine = ENGINE_INTERPRETER;
    } else if (engine == ENGINE_AUTO) {
        machine->restart_after_cycles =
            machine_cycles(machine) + INTERPRETED_CYCLES +
            (uint64_t)INTERPRETED_CYCLES_PER_INSTRUCTION * program->instruction_count;
        machine_grant_slice(machine);
    }
    interpreter_run(machine);
}

static void adopt_fault(Machine *crashed, const Fault *cause) {
    Fault *fault = &crashed->result.fault;
    Fault copy = {.kind = cause->kind, .signal = fault->signal};
    copy.message = arena_string(&crashed->arena, cause->message);
    for (uint32_t i = 0; i < cause->backtrace.count; i++)
        VECTOR_PUSH(&crashed->arena, &copy.backtrace, cause->backtrace.items[i]);
    *fault = copy;
}

// The crashed run's output and usage stand; only its fault gives way to the first cause.
static void explain_crash(Machine *machine) {
    Machine crashed = *machine;
    *machine = (Machine){.memory = crashed.memory, .slots = crashed.slots};
    RunOptions options = crashed.options;
    options.check = true;
    options.profile = false;
    options.limits.cycles = min_u64(options.limits.cycles, REPLAY_CYCLES);
    run_engine(machine, crashed.program, &options, ENGINE_INTERPRETER);
    const RunResult *replay = machine_end(machine);
    if (replay->status == STATUS_RUNTIME_ERROR)
        adopt_fault(&crashed, &replay->fault);
    machine_clear(machine);
    crashed.memory = machine->memory;
    crashed.slots = machine->slots;
    *machine = crashed;
}

const RunResult *machine_run(Machine *machine, const Program *program, const RunOptions *options) {
    // A host function's effects cannot be taken back, so such a program runs only once.
    bool can_repeat = !program->calls_host_functions;
    Engine engine = options->engine;
    if (engine == ENGINE_AUTO && !(HAS_JIT && can_repeat))
        engine = HAS_JIT ? ENGINE_JIT : ENGINE_INTERPRETER;
    run_engine(machine, program, options, engine);
    if (machine->wants_restart)
        run_engine(machine, program, options, ENGINE_JIT);
    const RunResult *result = machine_end(machine);
    if (options->explain_crash && can_repeat && result->status == STATUS_RUNTIME_ERROR &&
        !result->was_checked)
        explain_crash(machine);
    return result;
}
