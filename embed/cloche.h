// libcloche: compile C and run it under limits, inside your own process.
//
// The library never prints, exits or touches a file. A context or a program may be shared between
// threads once its host functions are registered; a run belongs to one thread at a time.
// Functions that return a pointer return NULL when memory runs out.
//
// Programs are confined by the VM alone. The service's second wall, seccomp, is not there.
#ifndef CLOCHE_H
#define CLOCHE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct cloche_context cloche_context;
typedef struct cloche_program cloche_program;
typedef struct cloche_run cloche_run;
typedef struct cloche_call cloche_call;

// Bytes that may hold NULs. In those that the library returns, a NUL follows the last.
typedef struct {
    const char *data;
    size_t size;
} cloche_bytes;

const char *cloche_version(void);

// Holds the parsed standard headers and your host functions. Destroy it after its programs.
cloche_context *cloche_create(void);
void cloche_destroy(cloche_context *context);

// Host functions

typedef union {
    int32_t i32;
    uint32_t u32;
    int64_t i64;
    uint64_t u64;
    uint64_t pointer; // the guest's: use it only with cloche_read, cloche_write and cloche_string
    float f32;
    double f64;
} cloche_value;

typedef cloche_value cloche_function(cloche_call *call, const cloche_value *arguments, void *user);

// Lets programs compiled from now on call `name`, which they declare like any function.
// `signature` is the result, a colon and the parameters: v void, i int, u unsigned, l long,
// z unsigned long, p pointer, f float, d double. So "d:pi" is double f(void *, int).
// Returns false for a malformed signature or a name already registered.
bool cloche_register(cloche_context *context, const char *name, const char *signature,
                     cloche_function *function, void *user);

// For use inside a host function. NULL or false means that the run is over, by a fault or a limit:
// return at once, with any value. Pointers are good until the host function returns.
const void *cloche_read(cloche_call *call, uint64_t pointer, size_t size);
void *cloche_write(cloche_call *call, uint64_t pointer, size_t size);
const char *cloche_string(cloche_call *call, uint64_t pointer);
bool cloche_charge(cloche_call *call, uint64_t cycles);
// Ends the run with the fault `abort` and this message.
void cloche_abort(cloche_call *call, const char *message);

// Compiling

typedef struct {
    const char *name;
    const char *content;
    size_t size;
} cloche_file;

typedef struct {
    const char *severity; // "error", "warning" or "note"
    const char *message, *file;
    unsigned line, column;
} cloche_diagnostic;

// `language` is "c" (or NULL), "minic", "asm", "bytecode", "carp" or "minivm". The first file is
// compiled, as are others whose names end in ".c"; the rest can be included. The calling thread
// needs 6 MiB of stack for the most deeply nested source that is accepted.
cloche_program *cloche_compile(const cloche_context *context, const char *language,
                               const cloche_file *files, size_t file_count);
// Destroy a program after its runs.
void cloche_program_destroy(cloche_program *program);

bool cloche_compiled(const cloche_program *program);
const cloche_diagnostic *cloche_diagnostics(const cloche_program *program, size_t *count);
// The diagnostics as a compiler prints them.
const char *cloche_compile_output(const cloche_program *program);
// The program as a bytecode file, or as a listing, in memory for you to free(). NULL if it did not
// compile.
char *cloche_bytecode(const cloche_program *program, size_t *size);
char *cloche_listing(const cloche_program *program);

// Running

typedef enum { CLOCHE_ENGINE_AUTO, CLOCHE_ENGINE_INTERPRETER, CLOCHE_ENGINE_JIT } cloche_engine;
typedef enum { CLOCHE_STEP_NONE, CLOCHE_STEP_LINE, CLOCHE_STEP_INSTRUCTION } cloche_stepping;

// Zero is every member's default. What the members point to has to last as long as the run.
typedef struct {
    cloche_bytes input;
    const char *const *arguments; // from argv[1] on
    size_t argument_count;
    const cloche_file *files; // that the program can open
    size_t file_count;
    uint64_t cycle_limit, heap_limit, stack_limit, output_limit;
    uint64_t time_limit_ms; // elapsed since cloche_start; none by default
    int64_t clock;          // Unix seconds that time() starts from
    // The JIT installs handlers for SIGSEGV and SIGFPE, which pass on signals that are not its
    // own. If you replace them later, the interpreter runs instead. It needs none.
    cloche_engine engine;
    bool check;
    cloche_stepping stepping; // implies `check`
} cloche_options;

typedef struct {
    const char *status; // "exited", "runtime_error", "cycle_limit" and so on, as in the HTTP API
    int exit_code;      // -1 unless the program exited
    int64_t return_value;
    cloche_bytes output, error_output;
    const cloche_file *files; // that the program wrote
    size_t file_count;
    struct {
        const char *kind; // NULL if there was no fault
        const char *message, *function, *file;
        unsigned line, column;
    } fault;
    uint64_t leaked_bytes; // when checked
    uint64_t cycles, heap_bytes, stack_bytes;
    cloche_engine engine; // the one that finished the run
} cloche_result;

typedef struct {
    uint64_t number; // from 0
    const char *function, *file;
    unsigned line;
    uint64_t cycles;
} cloche_position;

// Prepares a run; nothing runs yet. `options` may be NULL. A program that did not compile gives a
// run whose status is "compile_error".
cloche_run *cloche_start(const cloche_program *program, const cloche_options *options);
// Runs to the next line or instruction and stops before it. Returns false once the run is over, or
// if it was not started with `stepping`.
bool cloche_step(cloche_run *run, cloche_position *position);
// The frames, variables and heap at that step, as JSON in the form of a trace's steps. It lasts
// until the next call with this run. NULL if the run is not at a step.
const char *cloche_step_state(cloche_run *run);
// Runs to the end. The result lasts until the run is destroyed.
const cloche_result *cloche_finish(cloche_run *run);
void cloche_run_destroy(cloche_run *run);

#ifdef __cplusplus
}
#endif

#endif
