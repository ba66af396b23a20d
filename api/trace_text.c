// A trace as text: each step's line, and under it what the step changed.
#include "api/run_text.h"

#include "api/text_parts.h"
#include "base/map.h"
#include "base/text.h"
#include "sandbox/json_text.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_SHOWN_DEPTH = 8, MAX_SHOWN_VALUE_BYTES = 240 };
// Values are searched more than once, so a forged trace needs a bound on the work.
#define MAX_TRACE_BYTES (16 * MIB)

#define CHANGE_INDENT "          "

// The text of everything that one step shows, as a set.
typedef struct {
    Map shown;
    Arena arena;
} State;

typedef struct {
    Buffer *text;
    SourceLines source;
    State before, now;
    Buffer scratch;
} Printer;

static void write_value(Buffer *text, Bytes value, int depth);

static void write_items(Buffer *text, Bytes container, int depth) {
    bool is_object = container.data[0] == '{';
    buffer_append_byte(text, '{');
    size_t start = text->size;
    Bytes key, item;
    for (size_t cursor = 0; json_text_next(container, &cursor, &key, &item);) {
        if (text->size > start)
            buffer_append_text(text, ", ");
        if (text->size - start > MAX_SHOWN_VALUE_BYTES || depth == MAX_SHOWN_DEPTH) {
            buffer_append_text(text, "...");
            break;
        }
        if (is_object) {
            append_unquoted(text, key);
            buffer_append_text(text, " = ");
        }
        write_value(text, item, depth + 1);
    }
    buffer_append_byte(text, '}');
}

static void write_pointer(Buffer *text, Bytes pointer) {
    append_string_member(text, pointer, "text");
    Bytes string = json_text_member(pointer, "string");
    if (string.size)
        buffer_append_byte(text, ' ');
    append_printable(text, string);
}

static void write_value(Buffer *text, Bytes value, int depth) {
    Bytes kind = json_text_member(value, "@kind");
    if (!value.size || bytes_equal(value, "null"))
        buffer_append_byte(text, '?');
    else if (bytes_equal(kind, "\"pointer\""))
        write_pointer(text, value);
    else if (kind.size)
        buffer_append_text(text, "...");
    else if (value.data[0] == '{' || value.data[0] == '[')
        write_items(text, value, depth);
    else if (value.data[0] == '"')
        append_unquoted(text, value);
    else
        append_printable(text, value);
}

static bool is_unset(Bytes value, int depth) {
    Bytes item;
    for (size_t cursor = 0; json_text_next(value, &cursor, NULL, &item);)
        if (depth == MAX_SHOWN_DEPTH || !is_unset(item, depth + 1))
            return bytes_equal(json_text_member(value, "@kind"), "\"cut\"");
    return !value.size || strchr("n[{", value.data[0]);
}

// Prints a variable or heap block unless the step before had it, at its address, just the same.
static void write_if_changed(Printer *printer, Bytes item, uint64_t depth) {
    Buffer *line = &printer->scratch;
    buffer_free(line);
    uint64_t address = number_member(item, "address");
    buffer_format(line, "%" PRIu64 " %" PRIu64 " ", depth, address);
    size_t identity_size = line->size;
    if (json_text_member(item, "name").size) {
        // It comes into scope before its line runs, and would look like the work of the line above.
        if (is_unset(json_text_member(item, "value"), 0))
            return;
        append_string_member(line, item, "name");
    } else {
        append_string_member(line, item, "type");
        buffer_format(line, " at 0x%" PRIx64 " (allocated on line %" PRIu64 ")", address,
                      number_member(item, "line"));
    }
    buffer_append_text(line, " = ");
    Bytes string = json_text_member(item, "text");
    if (string.size > 2)
        append_printable(line, string);
    else
        write_value(line, json_text_member(item, "value"), 0);
    if (line->failed)
        return;
    char *key = arena_copy(&printer->now.arena, line->data, line->size);
    map_put(&printer->now.arena, &printer->now.shown, key, line->size, key);
    if (!map_get(&printer->before.shown, key, line->size))
        buffer_format(printer->text, CHANGE_INDENT "%s\n", key + identity_size);
}

static void write_changed(Printer *printer, Bytes list, uint64_t depth) {
    Bytes item;
    for (size_t cursor = 0; json_text_next(list, &cursor, NULL, &item);)
        write_if_changed(printer, item, depth);
}

// Returns the innermost frame.
static Bytes write_changes(Printer *printer, Bytes step) {
    arena_release(&printer->before.arena);
    printer->before = printer->now;
    printer->now = (State){0};
    Bytes frames = json_text_member(step, "frames"), frame, innermost = bytes_of("");
    write_changed(printer, json_text_member(step, "globals"), 0);
    for (size_t cursor = 0; json_text_next(frames, &cursor, NULL, &frame); innermost = frame)
        write_changed(printer, json_text_member(frame, "variables"), number_member(frame, "depth"));
    write_changed(printer, json_text_member(step, "heap"), 0);
    return innermost;
}

static void write_instruction(Buffer *text, Bytes step) {
    size_t start = text->size;
    buffer_format(text, "%5" PRIu64 "  ", number_member(step, "pc"));
    append_string_member(text, step, "op");
    buffer_append_byte(text, ' ');
    append_string_member(text, step, "operands");
    buffer_format(text, "%*s stack ", (int)(36 - min_u64(text->size - start, 36)), "");
    write_value(text, json_text_member(step, "stack"), 0);
    buffer_format(text, "  line %" PRIu64, number_member(step, "line"));
}

static void write_call(Printer *printer, Bytes step) {
    Bytes frames = json_text_member(step, "frames"), frame = bytes_of("");
    for (size_t cursor = 0; json_text_next(frames, &cursor, NULL, &frame);)
        continue;
    buffer_format(printer->text, "%8" PRIu64 "  call ", number_member(step, "step"));
    append_string_member(printer->text, frame, "function");
    buffer_append_byte(printer->text, '\n');
    write_changes(printer, step);
}

// A step holds the state before its line, so what differs in it is the work of the line above.
static void write_step(Printer *printer, Bytes step) {
    Buffer *text = printer->text;
    Bytes event = json_text_member(step, "event");
    if (bytes_equal(event, "\"call\"")) {
        write_call(printer, step);
        return;
    }
    Bytes frame = write_changes(printer, step);
    buffer_format(text, "%8" PRIu64 "  ", number_member(step, "step"));
    if (bytes_equal(event, "\"return\"")) {
        append_string_member(text, frame, "function");
        Bytes result = json_text_member(step, "return_value");
        buffer_append_text(text, result.size ? " returns " : " returns");
        if (result.size)
            write_value(text, result, 0);
    } else if (bytes_equal(event, "\"fault\"")) {
        append_string_member(text, json_text_member(step, "fault"), "message");
    } else if (bytes_equal(event, "\"instruction\"")) {
        write_instruction(text, step);
    } else {
        append_source_line(text, &printer->source, step);
    }
    buffer_append_byte(text, '\n');
}

void write_trace_text(Buffer *text, const Task *task, const Outcome *outcome) {
    Bytes trace = outcome->run.trace_json, step;
    if (trace.size > MAX_TRACE_BYTES)
        return;
    Printer printer = {.text = text, .source.task = task};
    Bytes steps = json_text_member(trace, "steps");
    for (size_t cursor = 0; json_text_next(steps, &cursor, NULL, &step);)
        write_step(&printer, step);
    uint64_t next = number_member(trace, "next");
    if (next)
        buffer_format(text,
                      "The run has %" PRIu64 " steps; the trace goes on from step %" PRIu64 ".\n",
                      number_member(trace, "total_steps"), next);
    source_lines_free(&printer.source);
    arena_release(&printer.before.arena);
    arena_release(&printer.now.arena);
    buffer_free(&printer.scratch);
}
