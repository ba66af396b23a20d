// libcloche: running and stepping.
#include "embed/handles.h"
#include "vm/check/step.h"
#include "vm/engines.h"

#include <stdlib.h>
#include <time.h>

typedef enum { NOT_STARTED, AT_STEP, ENDED, REPORTED } RunState;

struct cloche_run {
    const Program *program;
    Machine *machine;
    RunOptions options;
    uint64_t deadline_ms;
    RunState state;
    Buffer step_json;
    Arena arena;
    cloche_result result;
    NamedFile files[];
};

static uint64_t now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

static bool is_past_deadline(void *context) {
    return now_ms() >= ((const cloche_run *)context)->deadline_ms;
}

static uint64_t or_default(uint64_t given, uint64_t otherwise) {
    return given ? given : otherwise;
}

static void translate_options(cloche_run *run, const cloche_options *given) {
    bool is_checked = given->check || given->stepping != CLOCHE_STEP_NONE;
    Limits limits = DEFAULT_LIMITS;
    run->options = (RunOptions){
        .limits = {or_default(given->cycle_limit,
                              is_checked ? DEFAULT_CHECKED_CYCLES : limits.cycles),
                   or_default(given->heap_limit, limits.heap_bytes),
                   or_default(given->stack_limit, limits.stack_bytes),
                   or_default(given->output_limit, limits.output_bytes)},
        .engine = given->engine == CLOCHE_ENGINE_JIT           ? ENGINE_JIT
                  : given->engine == CLOCHE_ENGINE_INTERPRETER ? ENGINE_INTERPRETER
                                                               : ENGINE_AUTO,
        .input = {given->input.size ? given->input.data : "", given->input.size},
        .arguments = given->arguments,
        .argument_count = given->argument_count,
        .files = run->files,
        .file_count = given->file_count,
        .clock = given->clock,
        .check = is_checked,
        .explain_crash = true,
        .trace.level = given->stepping == CLOCHE_STEP_LINE          ? TRACE_LINE
                       : given->stepping == CLOCHE_STEP_INSTRUCTION ? TRACE_INSTRUCTION
                                                                    : TRACE_OFF,
        .is_out_of_time = given->time_limit_ms ? is_past_deadline : NULL,
        .context = run,
    };
    run->deadline_ms = now_ms() + min_u64(given->time_limit_ms, INT64_MAX);
    for (size_t i = 0; i < given->file_count; i++)
        run->files[i] =
            (NamedFile){given->files[i].name, {given->files[i].content, given->files[i].size}};
}

cloche_run *cloche_start(const cloche_program *program, const cloche_options *options) {
    cloche_options given = options ? *options : (cloche_options){0};
    cloche_run *run = calloc(1, sizeof *run + given.file_count * sizeof(NamedFile));
    if (!run)
        return NULL;
    run->program = verified_program(program);
    translate_options(run, &given);
    if (!run->program) {
        run->result = (cloche_result){.status = status_name(STATUS_COMPILE_ERROR),
                                      .exit_code = -1,
                                      .output = {"", 0},
                                      .error_output = {"", 0}};
        run->state = REPORTED;
    } else if (!(run->machine = machine_create(false))) {
        free(run);
        return NULL;
    }
    return run;
}

static void describe_step(const cloche_run *run, Step step, cloche_position *position) {
    const Module *module = run->program->module;
    *position =
        (cloche_position){step.number, module->functions.items[step.site.function].name,
                          step.position.line ? module->files.items[step.position.file].name : "",
                          step.position.line, machine_cycles(run->machine)};
}

bool cloche_step(cloche_run *run, cloche_position *position) {
    if (run->state >= ENDED || run->options.trace.level == TRACE_OFF)
        return false;
    if (setjmp(run->machine->stop)) {
        run->state = ENDED;
        return false;
    }
    if (run->state == NOT_STARTED)
        machine_begin(run->machine, run->program, &run->options);
    run->state = AT_STEP;
    Step step = checked_step(run->machine);
    if (position)
        describe_step(run, step, position);
    return true;
}

const char *cloche_step_state(cloche_run *run) {
    if (run->state != AT_STEP)
        return NULL;
    buffer_free(&run->step_json);
    write_current_step(run->machine, &run->step_json);
    return run->step_json.failed ? NULL : run->step_json.data;
}

static cloche_bytes copy_bytes(cloche_run *run, Bytes bytes) {
    return (cloche_bytes){arena_copy(&run->arena, bytes.data, bytes.size), bytes.size};
}

static void translate_result(cloche_run *run, const RunResult *given) {
    cloche_file *files = ARENA_ARRAY(&run->arena, cloche_file, given->files.count);
    for (uint32_t i = 0; i < given->files.count; i++) {
        cloche_bytes content = copy_bytes(run, given->files.items[i].content);
        files[i] = (cloche_file){given->files.items[i].name, content.data, content.size};
    }
    BacktraceEntry place = given->fault.backtrace.count ? given->fault.backtrace.items[0]
                                                        : (BacktraceEntry){"", "", 0, 0};
    run->result = (cloche_result){
        .status = status_name(given->status),
        .exit_code = given->status == STATUS_EXITED ? given->exit_code : -1,
        .return_value = given->return_value,
        .output = copy_bytes(run, given->output),
        .error_output = copy_bytes(run, given->error_output),
        .files = files,
        .file_count = given->files.count,
        .fault = {given->fault.kind == FAULT_NONE ? NULL : fault_kind_name(given->fault.kind),
                  given->fault.message, place.function, place.file, place.line, place.column},
        .engine = given->engine == ENGINE_JIT ? CLOCHE_ENGINE_JIT : CLOCHE_ENGINE_INTERPRETER,
        .cycles = given->cycles,
        .heap_bytes = given->heap_bytes,
        .stack_bytes = given->stack_bytes,
    };
    for (uint32_t i = 0; i < given->leaks.count; i++)
        run->result.leaked_bytes += given->leaks.items[i].bytes;
}

static void run_to_end(cloche_run *run) {
    if (run->state == NOT_STARTED) {
        if (run->options.engine != ENGINE_INTERPRETER && !run->options.check &&
            jit_lost_its_handlers())
            run->options.engine = ENGINE_INTERPRETER;
        machine_run(run->machine, run->program, &run->options);
        return;
    }
    if (setjmp(run->machine->stop) == 0 && run->state == AT_STEP)
        checked_run(run->machine);
    machine_end(run->machine);
}

const cloche_result *cloche_finish(cloche_run *run) {
    if (run->state == REPORTED)
        return run->result.status ? &run->result : NULL;
    run_to_end(run);
    run->state = REPORTED;
    jmp_buf on_exhausted;
    if (setjmp(on_exhausted))
        return NULL;
    run->arena.on_exhausted = &on_exhausted;
    translate_result(run, &run->machine->result);
    run->arena.on_exhausted = NULL;
    return &run->result;
}

void cloche_run_destroy(cloche_run *run) {
    if (!run)
        return;
    machine_destroy(run->machine);
    buffer_free(&run->step_json);
    arena_release(&run->arena);
    free(run);
}
