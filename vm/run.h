// Running a verified program from start to end: what goes in, and what comes out.
#pragma once

#include "base/arena.h"
#include "vm/status.h"

typedef struct Program Program;
typedef struct Machine Machine;

typedef enum { ENGINE_AUTO, ENGINE_INTERPRETER, ENGINE_JIT } Engine;

typedef struct {
    uint64_t cycles, heap_bytes, stack_bytes, output_bytes;
} Limits;

#define DEFAULT_CYCLES 20000000000ULL
#define DEFAULT_CHECKED_CYCLES 500000000ULL
#define DEFAULT_LIMITS ((Limits){DEFAULT_CYCLES, 256 * MIB, 64 * MIB, 8 * MIB})

typedef struct {
    const char *name;
    Bytes content;
} NamedFile;

typedef enum { TRACE_OFF, TRACE_LINE, TRACE_INSTRUCTION } TraceLevel;
typedef enum { TRACE_FORMAT_CLOCHE, TRACE_FORMAT_PYTHONTUTOR } TraceFormat;

enum { MAX_SOUGHT_LINES = 64 };

// Looks for the nearest step that is on one of the lines, or has at most so many frames.
typedef struct {
    bool is_on, is_backward;
    uint32_t lines[MAX_SOUGHT_LINES]; // 0 in those that are not used
    uint64_t most_frames;
} TraceSearch;

typedef struct {
    TraceLevel level;
    TraceFormat format;
    uint64_t from, steps;
    TraceSearch search; // starts at `from`
} TraceOptions;

typedef struct {
    Limits limits;
    Engine engine;
    Bytes input;
    const char *const *arguments; // from argv[1] on
    uint32_t argument_count;
    const NamedFile *files;
    uint32_t file_count;
    int64_t clock;      // Unix seconds at the start
    bool check;         // a trace implies it
    bool explain_crash; // replay an unchecked fault in checked mode
    bool profile;
    bool interactive;
    bool merge_stderr; // into stdout, in the order written
    TraceOptions trace;
    // Asked every few milliseconds; true ends the run with time_limit. May be NULL.
    bool (*is_out_of_time)(void *context);
    // Receives the JIT's dump after each pass named in `dump_passes`. May be NULL.
    void (*dump)(void *context, Bytes text);
    const char *dump_passes; // comma-separated, or "all"
    void *context;
} RunOptions;

typedef struct {
    const char *function, *file;
    uint32_t line, column;
} BacktraceEntry;

enum { MAX_BACKTRACE = 32 };

typedef struct {
    FaultKind kind; // FAULT_NONE when there was none
    const char *message;
    int signal;                       // that would have ended a native run; 0 if none
    VECTOR(BacktraceEntry) backtrace; // the user's frames, innermost first; the first is the place
} Fault;

typedef struct {
    uint64_t bytes, blocks;
    const char *file;
    uint32_t line;
} Leak;

typedef struct {
    Status status;
    int exit_code;
    bool has_return_value;
    int64_t return_value;
    Bytes output, error_output;
    VECTOR(NamedFile) files; // those that the program wrote
    Fault fault;
    bool was_checked;
    VECTOR(Leak) leaks;
    Bytes trace_json, profile_json; // the reply's `trace` and `profile`; empty unless asked for
    uint64_t cycles, heap_bytes, stack_bytes;
    Engine engine; // the one that finished the run
} RunResult;

// A machine can be made ahead of need and used for many runs, one at a time. NULL without memory.
// `is_alone` says that this process will have no other machine.
Machine *machine_create(bool is_alone);
// Does the page faults and set-up of a small run now.
void machine_warm_up(Machine *machine);
void machine_destroy(Machine *machine);

// The result points into the machine and the program, and lasts until the machine's next run.
const RunResult *machine_run(Machine *machine, const Program *program, const RunOptions *options);
