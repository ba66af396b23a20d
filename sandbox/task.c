// The bounds that follow from a task, and outcomes that no worker wrote.
#include "sandbox/task.h"

#include "base/text.h"
#include "sandbox/record.h"

// A run may get as little as a third of a processor before elapsed time ends it.
enum { WALL_FACTOR = 3, WALL_MARGIN_MS = 250 };

// Checking adds shadows and a record for each object. An engine keeps a stack of its own beside the
// guest's, and each engine maps the whole of its stack whether it is used or not.
enum { CHECKED_FACTOR = 4, ENGINE_STACK_FACTOR = 5, UNTOUCHED_STACK_FACTOR = 12 };

// The worker's own tables, the interpreter's or the JIT's work, a trace and the reply.
#define WORKER_OVERHEAD_BYTES (256 * MIB)

void task_use_bytecode(Task *task, Arena *arena, Bytes bytecode) {
    InputFile *module = ARENA_NEW(arena, InputFile);
    *module = (InputFile){"main.cbc", bytecode, true};
    task->compile = (CompileOptions){
        .language = LANGUAGE_BYTECODE,
        .files = module,
        .file_count = 1,
        .memory_limit_bytes = task->compile.memory_limit_bytes,
    };
    task->compile_only = false;
}

uint64_t task_wall_ms(const Task *task) {
    return task->wall_ms ? task->wall_ms : task->time_ms * WALL_FACTOR + WALL_MARGIN_MS;
}

static uint64_t input_bytes(const Task *task) {
    uint64_t bytes = task->run.input.size;
    for (uint32_t i = 0; i < task->run.file_count; i++)
        bytes += task->run.files[i].content.size;
    return bytes;
}

uint64_t task_memory_bytes(const Task *task) {
    uint64_t compiler = task->compile.memory_limit_bytes ?: DEFAULT_COMPILER_MEMORY;
    const Limits *limits = &task->run.limits;
    uint64_t guest = limits->heap_bytes + limits->stack_bytes;
    bool may_be_checked =
        task->run.check || task->run.explain_crash || task->run.trace.level != TRACE_OFF;
    // A growing buffer needs twice its contents.
    uint64_t run = (may_be_checked ? CHECKED_FACTOR : 1) * guest +
                   ENGINE_STACK_FACTOR * limits->stack_bytes + 2 * limits->output_bytes;
    if (task->compile_only)
        run = 0;
    // The compiler has freed most of its memory by the time that the program runs.
    return WORKER_OVERHEAD_BYTES + input_bytes(task) + max_u64(compiler, run + compiler / 2);
}

uint64_t task_mapped_bytes(const Task *task) {
    uint64_t stack_bytes = max_u64(task->run.limits.stack_bytes, DEFAULT_LIMITS.stack_bytes);
    return task_memory_bytes(task) + UNTOUCHED_STACK_FACTOR * stack_bytes;
}

Outcome *outcome_create(void) {
    Outcome *outcome = NEW_RECORD(Outcome);
    Bytes empty = bytes_of("");
    outcome->run.output = outcome->run.error_output = empty;
    outcome->compile_output = outcome->listing = outcome->bytecode = empty;
    outcome->run.fault.message = "";
    outcome->run.engine = ENGINE_INTERPRETER;
    return outcome;
}

Outcome *outcome_of_failure(const char *reason) {
    Outcome *outcome = outcome_create();
    outcome->run.status = STATUS_INTERNAL_ERROR;
    outcome->failure = arena_string(&outcome->arena, reason);
    return outcome;
}

Outcome *outcome_of_compile_error(const char *reason) {
    Outcome *outcome = outcome_create();
    Arena *arena = &outcome->arena;
    outcome->run.status = STATUS_COMPILE_ERROR;
    VECTOR_PUSH(arena, &outcome->diagnostics,
                (Diagnostic){SEVERITY_ERROR, arena_string(arena, reason), "", 0, 0});
    outcome->compile_output = bytes_of(arena_format(arena, "error: %s\n", reason));
    return outcome;
}

Outcome *outcome_of_limit(FaultKind kind, const char *reason) {
    Outcome *outcome = outcome_create();
    outcome->run.status = fault_status(kind);
    outcome->run.fault.kind = kind;
    outcome->run.fault.message = arena_string(&outcome->arena, reason);
    return outcome;
}

void outcome_destroy(Outcome *outcome) {
    if (!outcome)
        return;
    arena_release(&outcome->arena);
    buffer_free(&outcome->message);
    free(outcome);
}
