// What one worker is asked to do, and what it answers.
#pragma once

#include "base/buffer.h"
#include "compiler/compile.h"

// A Task owns nothing: it points into whatever it was made from, and may be copied and altered.
typedef struct {
    CompileOptions compile; // host functions do not cross to the worker
    RunOptions run;         // nor do the callbacks and their context
    bool compile_only;      // ends with status `compiled` and the module in the outcome
    bool wants_listing;
    uint64_t compile_ms; // elapsed time for compiling
    uint64_t time_ms;    // processor time for running, so that load does not change a verdict
    uint64_t wall_ms;    // elapsed time for running; 0 for a generous multiple of time_ms
} Task;

// Makes the task run a module from an earlier outcome in place of compiling its sources.
void task_use_bytecode(Task *task, Arena *arena, Bytes bytecode);
uint64_t task_wall_ms(const Task *task);
// The most memory that the task's worker may use, and may have mapped writable.
uint64_t task_memory_bytes(const Task *task);
uint64_t task_mapped_bytes(const Task *task);

// Enums, counts and the two JSON texts have been checked. All text is the worker's own: it may be
// any bytes, so escape it wherever it goes. No string is NULL but `failure`.
typedef struct {
    RunResult run; // run.status is that of the whole task, compile_error and internal_error too
    VECTOR(Diagnostic) diagnostics;
    Bytes compile_output, listing, bytecode;
    bool files_are_cut;          // together they were larger than the output limit
    uint64_t compile_us, run_us; // elapsed
    uint64_t cpu_us;             // processor time of the run
    uint64_t peak_memory_bytes;  // the program's static data, heap, files and stack
    const char *failure;         // with internal_error: what went wrong in the service
    Arena arena;
    Buffer message; // the worker's reply, which the Bytes above point into
} Outcome;

Outcome *outcome_create(void);
// Outcomes for a task whose worker gave no answer. The reason is copied.
Outcome *outcome_of_failure(const char *reason);
Outcome *outcome_of_compile_error(const char *reason);
Outcome *outcome_of_limit(FaultKind kind, const char *reason);
void outcome_destroy(Outcome *outcome);
