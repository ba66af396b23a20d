#include "api/run_text.h"

#include "api/text_parts.h"
#include "base/text.h"
#include "sandbox/json_text.h"

#include <inttypes.h>
#include <string.h>

static void write_place(Buffer *text, const char *file, uint32_t line) {
    append_printable(text, bytes_of(file));
    buffer_format(text, ":%" PRIu32, line);
}

static bool is_same_call(const BacktraceEntry *a, const BacktraceEntry *b) {
    return a->line == b->line && strcmp(a->function, b->function) == 0;
}

static void write_backtrace(Buffer *text, const BacktraceEntry *entries, uint32_t count) {
    for (uint32_t i = 0, repeats; i < count; i += repeats) {
        for (repeats = 1; i + repeats < count && is_same_call(&entries[i], &entries[i + repeats]);)
            repeats++;
        buffer_append_text(text, i ? "  called from " : "  in ");
        append_printable(text, bytes_of(entries[i].function));
        buffer_append_text(text, " at ");
        write_place(text, entries[i].file, entries[i].line);
        if (repeats > 1)
            buffer_format(text, " (%" PRIu32 "%s times)", repeats,
                          i + repeats == MAX_BACKTRACE ? " or more" : "");
        buffer_append_byte(text, '\n');
    }
}

static void write_fault(Buffer *text, const RunResult *run) {
    const Fault *fault = &run->fault;
    const BacktraceEntry *entries = fault->backtrace.items;
    if (fault->backtrace.count) {
        write_place(text, entries[0].file, entries[0].line);
        buffer_format(text, ":%" PRIu32 ": ", entries[0].column);
    }
    buffer_append_text(text, run->status == STATUS_RUNTIME_ERROR ? "runtime error: " : "stopped: ");
    append_printable(text, bytes_of(fault->message));
    buffer_format(text, " [%s]\n", fault_kind_name(fault->kind));
    write_backtrace(text, entries, fault->backtrace.count);
}

void write_fault_text(Buffer *text, const Outcome *outcome) {
    const RunResult *run = &outcome->run;
    if (run->fault.kind != FAULT_NONE)
        write_fault(text, run);
    for (uint32_t i = 0; i < run->leaks.count; i++) {
        const Leak *leak = &run->leaks.items[i];
        write_place(text, leak->file, leak->line);
        buffer_format(text, ": leak: %" PRIu64 " bytes in %" PRIu64 " %s allocated here\n",
                      leak->bytes, leak->blocks, leak->blocks == 1 ? "block" : "blocks");
    }
    if (outcome->failure) {
        buffer_append_text(text, "internal error: ");
        append_printable(text, bytes_of(outcome->failure));
        buffer_append_byte(text, '\n');
    }
}

static void write_cost(Buffer *text, Bytes item, const char *count_name, uint64_t total_cycles) {
    uint64_t cycles = number_member(item, "cycles");
    buffer_format(text, "%14" PRIu64 " %5.1f%% %12" PRIu64 "  ", cycles,
                  100.0 * (double)cycles / (double)max_u64(total_cycles, 1),
                  number_member(item, count_name));
}

void write_profile_text(Buffer *text, const Task *task, const Outcome *outcome) {
    Bytes profile = outcome->run.profile_json, item;
    if (!profile.size)
        return;
    buffer_format(text, "%14s %6s %12s  %s\n", "cycles", "", "calls", "function");
    Bytes functions = json_text_member(profile, "functions");
    for (size_t cursor = 0; json_text_next(functions, &cursor, NULL, &item);) {
        write_cost(text, item, "calls", outcome->run.cycles);
        append_string_member(text, item, "name");
        buffer_append_byte(text, '\n');
    }
    buffer_format(text, "\n%14s %6s %12s  %s\n", "cycles", "", "runs", "line");
    SourceLines source = {.task = task};
    Bytes lines = json_text_member(profile, "lines");
    for (size_t cursor = 0; json_text_next(lines, &cursor, NULL, &item);) {
        write_cost(text, item, "count", outcome->run.cycles);
        append_source_line(text, &source, item);
        buffer_append_byte(text, '\n');
    }
    source_lines_free(&source);
}

void write_run_text(Buffer *text, const Task *task, const Outcome *outcome) {
    const RunResult *run = &outcome->run;
    buffer_append(text, run->output.data, run->output.size);
    buffer_append(text, run->error_output.data, run->error_output.size);
    size_t output_size = text->size;
    if (output_size && text->data[output_size - 1] != '\n')
        buffer_append_byte(text, '\n');
    size_t report_start = text->size;
    append_printable(text, outcome->compile_output);
    append_printable(text, outcome->listing);
    write_trace_text(text, task, outcome);
    write_profile_text(text, task, outcome);
    write_fault_text(text, outcome);
    if (text->size == report_start && !text->failed && text->data)
        buffer_truncate(text, output_size);
}
