// From the fields of /run to a task, within the operator's limits.
#pragma once

#include "api/fields.h"
#include "sandbox/task.h"

typedef struct {
    uint64_t cycles, heap, stack, output, time_ms;
} RequestLimits;

// What the operator allows.
typedef struct {
    RequestLimits defaults, most;
    uint64_t checked_cycles; // the default when a run is checked
    uint64_t source_bytes, files;
    uint64_t compile_memory, compile_ms;
} Policy;

#define DEFAULT_POLICY                                                       \
    ((Policy){                                                               \
        .defaults = {DEFAULT_CYCLES, 256 * MIB, 64 * MIB, 8 * MIB, 15000},   \
        .most = {10 * DEFAULT_CYCLES, 2 * GIB, 512 * MIB, 64 * MIB, 120000}, \
        .checked_cycles = DEFAULT_CHECKED_CYCLES,                            \
        .source_bytes = 4 * MIB,                                             \
        .files = 256,                                                        \
        .compile_memory = DEFAULT_COMPILER_MEMORY,                           \
        .compile_ms = 10000,                                                 \
    })

// Every top-level field of /run.
extern const char *const run_field_names[];
// Each ends with NULL. The last three are in the order of Language, Engine and TraceLevel's last
// two.
extern const char *const limit_names[], *const language_names[], *const engine_names[],
                                                                     *const trace_level_names[];

enum { DEFAULT_TRACE_STEPS = 1000, MAX_TRACE_STEPS = 1000000 };
#define MAX_CLOCK 253402300799ULL // the end of the year 9999

const char *language_extension(Language language);
// Whether the text can follow `#define`: a name, perhaps with parameters.
bool is_macro_name(const char *text);

// A C task with no files, the default limits and the present time.
Task default_task(const Policy *policy);
// Reads every field of /run. `more_names` (or NULL) are further fields, which the caller reads.
bool read_run_request(const Fields *fields, const Policy *policy, const char *const *more_names,
                      Task *task);

// Parts of the above, for requests that repeat them. Each changes only what the fields give.
bool read_limits(const Fields *fields, const Policy *policy, Task *task); // `limits`
bool read_arguments(const Fields *fields, Task *task);                    // `args`
// Checks names, count and size, then makes the files the task's, to include, compile and open.
bool set_task_files(Task *task, const InputFile *files, uint32_t count, const Policy *policy,
                    Arena *arena, Problem *problem);
