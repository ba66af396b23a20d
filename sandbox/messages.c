#include "sandbox/messages.h"

#include "sandbox/json_text.h"

enum { MAX_DIAGNOSTICS = 10000, MAX_LEAKS = 10000, MAX_WRITTEN_FILES = 10000 };

// Diagnostics, a fault, leaks, a trace and a profile.
#define MAX_REPORT_BYTES (48 * MIB)

#define NUMBER(field) WIRE_FIELD(wire, field, UINT64_MAX)
#define NUMBER32(field) WIRE_FIELD(wire, field, UINT32_MAX)
#define FLAG(field) WIRE_FIELD(wire, field, 1)
// Declares `name`, the items of the array, which a reader may write to.
#define ARRAY(Type, name, items, count, most)                           \
    Type *name = wire_array(wire, items, &(count), most, sizeof(Type)); \
    (items) = name

static void code_compile_options(Wire *wire, CompileOptions *options) {
    WIRE_FIELD(wire, options->language, LANGUAGE_COUNT - 1);
    ARRAY(InputFile, files, options->files, options->file_count, UINT32_MAX);
    for (uint32_t i = 0; i < options->file_count; i++) {
        wire_string(wire, &files[i].name);
        wire_bytes(wire, &files[i].content);
        FLAG(files[i].is_compiled);
    }
    ARRAY(Define, defines, options->defines, options->define_count, UINT32_MAX);
    for (uint32_t i = 0; i < options->define_count; i++) {
        wire_string(wire, &defines[i].name);
        wire_optional_string(wire, &defines[i].value);
    }
    wire_optional_string(wire, &options->standard);
    FLAG(options->warnings_are_errors);
    NUMBER(options->memory_limit_bytes);
}

// A file that can be both included and opened travels once.
static void code_openable_files(Wire *wire, Task *task) {
    ARRAY(NamedFile, files, task->run.files, task->run.file_count, UINT32_MAX);
    for (uint32_t i = 0; i < task->run.file_count; i++) {
        wire_string(wire, &files[i].name);
        const Bytes *twin = i < task->compile.file_count ? &task->compile.files[i].content : NULL;
        bool is_twin =
            twin && twin->data == files[i].content.data && twin->size == files[i].content.size;
        if (!wire_number(wire, is_twin, twin != NULL))
            wire_bytes(wire, &files[i].content);
        else if (!wire->frame && twin)
            files[i].content = *twin;
    }
}

static void code_run_options(Wire *wire, RunOptions *options) {
    NUMBER(options->limits.cycles);
    NUMBER(options->limits.heap_bytes);
    NUMBER(options->limits.stack_bytes);
    NUMBER(options->limits.output_bytes);
    WIRE_FIELD(wire, options->engine, ENGINE_JIT);
    wire_bytes(wire, &options->input);
    ARRAY(const char *, arguments, options->arguments, options->argument_count, UINT32_MAX);
    for (uint32_t i = 0; i < options->argument_count; i++)
        wire_string(wire, &arguments[i]);
    NUMBER(options->clock);
    FLAG(options->check);
    FLAG(options->explain_crash);
    FLAG(options->profile);
    FLAG(options->interactive);
    FLAG(options->merge_stderr);
    WIRE_FIELD(wire, options->trace.level, TRACE_INSTRUCTION);
    WIRE_FIELD(wire, options->trace.format, TRACE_FORMAT_PYTHONTUTOR);
    NUMBER(options->trace.from);
    NUMBER(options->trace.steps);
    FLAG(options->trace.search.is_on);
    FLAG(options->trace.search.is_backward);
    NUMBER(options->trace.search.most_frames);
    for (int i = 0; options->trace.search.is_on && i < MAX_SOUGHT_LINES; i++)
        WIRE_FIELD(wire, options->trace.search.lines[i], UINT32_MAX);
}

static void code_task(Wire *wire, Task *task) {
    code_compile_options(wire, &task->compile);
    code_run_options(wire, &task->run);
    code_openable_files(wire, task);
    FLAG(task->compile_only);
    FLAG(task->wants_listing);
    NUMBER(task->compile_ms);
    NUMBER(task->time_ms);
    NUMBER(task->wall_ms);
}

static void code_fault(Wire *wire, Fault *fault) {
    WIRE_FIELD(wire, fault->kind, FAULT_KIND_COUNT - 1);
    wire_string(wire, &fault->message);
    WIRE_FIELD(wire, fault->signal, 64);
    ARRAY(BacktraceEntry, entries, fault->backtrace.items, fault->backtrace.count, MAX_BACKTRACE);
    for (uint32_t i = 0; i < fault->backtrace.count; i++) {
        wire_string(wire, &entries[i].function);
        wire_string(wire, &entries[i].file);
        NUMBER32(entries[i].line);
        NUMBER32(entries[i].column);
    }
}

static void code_run_result(Wire *wire, RunResult *result) {
    WIRE_FIELD(wire, result->status, STATUS_COUNT - 1);
    WIRE_FIELD(wire, result->exit_code, 255);
    FLAG(result->has_return_value);
    NUMBER(result->return_value);
    wire_bytes(wire, &result->output);
    wire_bytes(wire, &result->error_output);
    ARRAY(NamedFile, files, result->files.items, result->files.count, MAX_WRITTEN_FILES);
    for (uint32_t i = 0; i < result->files.count; i++) {
        wire_string(wire, &files[i].name);
        wire_bytes(wire, &files[i].content);
    }
    code_fault(wire, &result->fault);
    FLAG(result->was_checked);
    ARRAY(Leak, leaks, result->leaks.items, result->leaks.count, MAX_LEAKS);
    for (uint32_t i = 0; i < result->leaks.count; i++) {
        WIRE_FIELD(wire, leaks[i].bytes, INT64_MAX);
        WIRE_FIELD(wire, leaks[i].blocks, INT64_MAX);
        wire_string(wire, &leaks[i].file);
        NUMBER32(leaks[i].line);
    }
    wire_bytes(wire, &result->trace_json);
    wire_bytes(wire, &result->profile_json);
    WIRE_FIELD(wire, result->cycles, INT64_MAX);
    WIRE_FIELD(wire, result->heap_bytes, 4 * GIB);
    WIRE_FIELD(wire, result->stack_bytes, 4 * GIB);
    WIRE_FIELD(wire, result->engine, ENGINE_JIT);
}

static void code_outcome(Wire *wire, Outcome *outcome) {
    code_run_result(wire, &outcome->run);
    ARRAY(Diagnostic, diagnostics, outcome->diagnostics.items, outcome->diagnostics.count,
          MAX_DIAGNOSTICS);
    for (uint32_t i = 0; i < outcome->diagnostics.count; i++) {
        WIRE_FIELD(wire, diagnostics[i].severity, SEVERITY_NOTE);
        wire_string(wire, &diagnostics[i].message);
        wire_string(wire, &diagnostics[i].file);
        NUMBER32(diagnostics[i].line);
        NUMBER32(diagnostics[i].column);
    }
    wire_bytes(wire, &outcome->compile_output);
    wire_bytes(wire, &outcome->listing);
    wire_bytes(wire, &outcome->bytecode);
    FLAG(outcome->files_are_cut);
    WIRE_FIELD(wire, outcome->compile_us, INT64_MAX);
    WIRE_FIELD(wire, outcome->run_us, INT64_MAX);
    WIRE_FIELD(wire, outcome->cpu_us, INT64_MAX);
    wire_optional_string(wire, &outcome->failure);
}

bool encode_task(Frame *frame, const Task *task) {
    Wire wire = wire_begin(frame);
    Task copy = *task;
    code_task(&wire, &copy);
    return wire_finish(&wire, FRAME_TASK);
}

bool encode_outcome(Frame *frame, const Outcome *outcome) {
    Wire wire = wire_begin(frame);
    Outcome copy = *outcome;
    code_outcome(&wire, &copy);
    return wire_finish(&wire, FRAME_OUTCOME);
}

bool decode_task(Arena *arena, Bytes message, Task *task) {
    Wire wire = {.unread = message, .arena = arena};
    *task = (Task){0};
    code_task(&wire, task);
    return !wire.failed && !wire.unread.size;
}

// The daemon pastes these into its reply, so anything but one whole object could forge the rest.
static bool is_possible_json(Bytes json, bool was_asked_for) {
    return !json.size || (was_asked_for && json.data[0] == '{' && json_text_is_valid(json));
}

static bool is_possible_status(const Task *task, const Outcome *outcome) {
    switch (outcome->run.status) {
    case STATUS_COMPILE_ERROR:
        return true;
    case STATUS_INTERNAL_ERROR:
        return outcome->failure != NULL;
    case STATUS_COMPILED:
        return task->compile_only;
    case STATUS_NEEDS_INPUT:
        return task->run.interactive && !task->compile_only;
    default:
        return !task->compile_only;
    }
}

static bool is_possible_answer(const Task *task, const Outcome *outcome) {
    const RunResult *run = &outcome->run;
    return is_possible_status(task, outcome) &&
           run->output.size + run->error_output.size <= task->run.limits.output_bytes &&
           (task->wants_listing || !outcome->listing.size) &&
           (task->compile_only || !outcome->bytecode.size) &&
           is_possible_json(run->trace_json, task->run.trace.level != TRACE_OFF) &&
           is_possible_json(run->profile_json, task->run.profile);
}

Outcome *decode_outcome(const Task *task, Buffer *message) {
    Outcome *outcome = outcome_create();
    outcome->message = *message;
    *message = (Buffer){0};
    Wire wire = {.unread = buffer_bytes(&outcome->message), .arena = &outcome->arena};
    code_outcome(&wire, outcome);
    if (wire.failed || wire.unread.size || !is_possible_answer(task, outcome)) {
        outcome_destroy(outcome);
        return NULL;
    }
    outcome->peak_memory_bytes = outcome->run.heap_bytes + outcome->run.stack_bytes;
    return outcome;
}

uint64_t max_outcome_bytes(const Task *task) {
    uint64_t output_and_files = 2 * task->run.limits.output_bytes;
    uint64_t products = (uint64_t)task->wants_listing + task->compile_only;
    return MAX_REPORT_BYTES + output_and_files + products * MAX_PRODUCT_BYTES;
}
