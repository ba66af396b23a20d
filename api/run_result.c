#include "api/run_result.h"

#include "api/base64.h"
#include "api/run_request.h"
#include "base/text.h"

#include <inttypes.h>

void write_text_member(Buffer *json, const char *name, Bytes text) {
    buffer_format(json, ",\"%s\":", name);
    append_json_string(json, text);
}

static void write_base64_member(Buffer *json, const char *name, Bytes bytes) {
    buffer_format(json, ",\"%s_base64\":\"", name);
    append_base64(json, bytes);
    buffer_append_byte(json, '"');
}

void write_bytes_members(Buffer *json, const char *name, Bytes bytes) {
    write_text_member(json, name, bytes);
    if (!utf8_is_valid(bytes))
        write_base64_member(json, name, bytes);
}

// Opens the next object of an array, up to the value of its first member.
static void open_item(Buffer *json, uint32_t index, const char *first_name) {
    buffer_format(json, "%s{\"%s\":", index ? "," : "", first_name);
}

static void write_place(Buffer *json, const char *file, uint32_t line) {
    write_text_member(json, "file", bytes_of(file));
    buffer_format(json, ",\"line\":%" PRIu32, line);
}

void write_exit_code_member(Buffer *json, const Outcome *outcome) {
    if (outcome->run.status == STATUS_EXITED)
        buffer_format(json, ",\"exit_code\":%d", outcome->run.exit_code);
    else
        buffer_append_text(json, ",\"exit_code\":null");
}

void write_usage_member(Buffer *json, const Outcome *outcome) {
    const RunResult *run = &outcome->run;
    buffer_format(
        json,
        ",\"usage\":{\"cycles\":%" PRIu64 ",\"heap_bytes\":%" PRIu64 ",\"stack_bytes\":%" PRIu64
        ",\"compile_ms\":%.3f,\"run_ms\":%.3f,\"cpu_ms\":%.3f,\"engine\":\"%s\"}",
        run->cycles, run->heap_bytes, run->stack_bytes, (double)outcome->compile_us / 1000,
        (double)outcome->run_us / 1000, (double)outcome->cpu_us / 1000,
        engine_names[run->engine == ENGINE_JIT ? ENGINE_JIT : ENGINE_INTERPRETER]);
}

void write_diagnostics_members(Buffer *json, const Outcome *outcome) {
    buffer_append_text(json, ",\"diagnostics\":[");
    for (uint32_t i = 0; i < outcome->diagnostics.count; i++) {
        const Diagnostic *diagnostic = &outcome->diagnostics.items[i];
        open_item(json, i, "severity");
        append_json_string(json, bytes_of(severity_name(diagnostic->severity)));
        write_text_member(json, "message", bytes_of(diagnostic->message));
        write_place(json, diagnostic->file, diagnostic->line);
        buffer_format(json, ",\"column\":%" PRIu32 "}", diagnostic->column);
    }
    buffer_append_byte(json, ']');
    write_text_member(json, "compile_output", outcome->compile_output);
}

static void write_fault(Buffer *json, const Fault *fault) {
    buffer_format(json, ",\"fault\":{\"kind\":\"%s\"", fault_kind_name(fault->kind));
    write_text_member(json, "message", bytes_of(fault->message));
    const BacktraceEntry *entries = fault->backtrace.items;
    if (fault->backtrace.count) {
        write_place(json, entries[0].file, entries[0].line);
        buffer_format(json, ",\"column\":%" PRIu32, entries[0].column);
    } else {
        buffer_append_text(json, ",\"file\":null,\"line\":null,\"column\":null");
    }
    buffer_append_text(json, ",\"backtrace\":[");
    for (uint32_t i = 0; i < fault->backtrace.count; i++) {
        open_item(json, i, "function");
        append_json_string(json, bytes_of(entries[i].function));
        write_place(json, entries[i].file, entries[i].line);
        buffer_append_byte(json, '}');
    }
    buffer_append_text(json, "]}");
}

static void write_leaks(Buffer *json, const RunResult *run) {
    buffer_append_text(json, ",\"leaks\":[");
    for (uint32_t i = 0; i < run->leaks.count; i++) {
        const Leak *leak = &run->leaks.items[i];
        open_item(json, i, "bytes");
        buffer_format(json, "%" PRIu64 ",\"blocks\":%" PRIu64, leak->bytes, leak->blocks);
        write_place(json, leak->file, leak->line);
        buffer_append_byte(json, '}');
    }
    buffer_append_byte(json, ']');
}

void write_fault_members(Buffer *json, const Outcome *outcome) {
    if (outcome->run.fault.kind != FAULT_NONE)
        write_fault(json, &outcome->run.fault);
    if (outcome->run.was_checked)
        write_leaks(json, &outcome->run);
    if (outcome->failure)
        write_text_member(json, "error", bytes_of(outcome->failure));
}

static void write_files(Buffer *json, const Outcome *outcome) {
    buffer_append_text(json, ",\"files\":[");
    for (uint32_t i = 0; i < outcome->run.files.count; i++) {
        const NamedFile *file = &outcome->run.files.items[i];
        open_item(json, i, "name");
        append_json_string(json, bytes_of(file->name));
        write_bytes_members(json, "content", file->content);
        buffer_append_byte(json, '}');
    }
    buffer_append_byte(json, ']');
    if (outcome->files_are_cut)
        buffer_append_text(json, ",\"files_cut\":true");
}

static void write_json_member(Buffer *json, const char *name, Bytes value) {
    if (!value.size)
        return;
    buffer_format(json, ",\"%s\":", name);
    buffer_append(json, value.data, value.size);
}

void write_run_result(Buffer *json, const Task *task, const Outcome *outcome) {
    const RunResult *run = &outcome->run;
    buffer_format(json, "{\"status\":\"%s\"", status_name(run->status));
    write_exit_code_member(json, outcome);
    if (run->has_return_value)
        buffer_format(json, ",\"return_value\":%" PRId64, run->return_value);
    write_bytes_members(json, "stdout", run->output);
    write_bytes_members(json, "stderr", run->error_output);
    write_diagnostics_members(json, outcome);
    write_fault_members(json, outcome);
    write_files(json, outcome);
    buffer_format(json, ",\"clock\":%" PRId64, task->run.clock);
    write_usage_member(json, outcome);
    if (outcome->listing.size)
        write_text_member(json, "listing", outcome->listing);
    if (outcome->bytecode.size)
        write_base64_member(json, "bytecode", outcome->bytecode);
    write_json_member(json, "profile", run->profile_json);
    write_json_member(json, "trace", run->trace_json);
    buffer_append_byte(json, '}');
}
