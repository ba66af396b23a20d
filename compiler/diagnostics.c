// Collects reports, and prints them with their source lines.
#include "compiler/diagnostics.h"

#include "base/embedded.h"
#include "base/text.h"

extern const EmbeddedFile guest_files[];

enum { LONGEST_MESSAGE = 1000, LONGEST_SHOWN_LINE = 200, MAX_REPORTS = 400 };

uint16_t diagnostics_add_file(Diagnostics *diagnostics, const char *name, Bytes text) {
    VECTOR_PUSH(diagnostics->arena, &diagnostics->files, (ModuleFile){name, text});
    return diagnostics->files.count - 1;
}

static ModuleFile file_of(const Diagnostics *diagnostics, uint16_t file) {
    if (file >= FIRST_BUILT_IN_FILE) {
        const EmbeddedFile *embedded = &guest_files[file - FIRST_BUILT_IN_FILE];
        const char *slash = strchr(embedded->name, '/');
        return (ModuleFile){slash ? slash + 1 : embedded->name, embedded_bytes(embedded)};
    }
    return file < diagnostics->files.count ? diagnostics->files.items[file]
                                           : (ModuleFile){"", {"", 0}};
}

const char *diagnostics_file_name(const Diagnostics *diagnostics, uint16_t file) {
    return file_of(diagnostics, file).name;
}

static Bytes find_line(Bytes text, uint32_t line) {
    for (size_t start = 0; line && start < text.size; line--) {
        const char *end = memchr(text.data + start, '\n', text.size - start);
        size_t size = end ? (size_t)(end - text.data) - start : text.size - start;
        if (line == 1)
            return (Bytes){text.data + start, size};
        start += size + 1;
    }
    return (Bytes){"", 0};
}

// A byte that is not UTF-8 counts as one character.
static size_t character_size(Bytes text, size_t offset) {
    uint32_t code_point;
    size_t size = utf8_decode(text.data + offset, text.size - offset, &code_point);
    return size ? size : 1;
}

static uint32_t column_in_characters(Bytes line, uint32_t column_bytes) {
    uint32_t column = column_bytes;
    for (size_t i = 0, size; i + 1 < column_bytes && i < line.size; i += size) {
        size = character_size(line, i);
        column -= size - 1;
    }
    return column;
}

static bool count_report(Diagnostics *diagnostics, Severity severity) {
    if (severity == SEVERITY_ERROR)
        diagnostics->is_dropping_notes = diagnostics->error_count++ >= MAX_ERRORS;
    else if (severity == SEVERITY_WARNING)
        diagnostics->is_dropping_notes = diagnostics->warning_count++ >= MAX_WARNINGS;
    else if (diagnostics->reports.count >= MAX_REPORTS)
        return false;
    return !diagnostics->is_dropping_notes;
}

void report_list(Diagnostics *diagnostics, Severity severity, Position position, const char *format,
                 va_list arguments) {
    if (severity == SEVERITY_WARNING && diagnostics->warnings_are_errors)
        severity = SEVERITY_ERROR;
    if (!count_report(diagnostics, severity))
        return;
    const char *message = arena_vformat(diagnostics->arena, format, arguments);
    if (strlen(message) > LONGEST_MESSAGE)
        message = arena_format(diagnostics->arena, "%.*s...", LONGEST_MESSAGE, message);
    ModuleFile file = file_of(diagnostics, position.file);
    Bytes line = find_line(file.text, position.line);
    Diagnostic diagnostic = {severity, message, file.name, position.line,
                             column_in_characters(line, position.column)};
    VECTOR_PUSH(diagnostics->arena, &diagnostics->reports,
                (Report){diagnostic, line, position.column});
}

void report_error(Diagnostics *diagnostics, Position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_list(diagnostics, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
}

void report_warning(Diagnostics *diagnostics, Position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_list(diagnostics, SEVERITY_WARNING, position, format, arguments);
    va_end(arguments);
}

void report_note(Diagnostics *diagnostics, Position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_list(diagnostics, SEVERITY_NOTE, position, format, arguments);
    va_end(arguments);
}

// Control characters could drive the reader's terminal.
static void append_printable(Buffer *buffer, Bytes text) {
    for (size_t i = 0; i < text.size; i++) {
        unsigned char byte = text.data[i];
        buffer_append_byte(buffer, (byte < ' ' && byte != '\t') || byte == 0x7f ? '?' : byte);
    }
}

static size_t character_start(Bytes text, size_t offset) {
    for (int i = 0; i < 3 && offset && offset < text.size && (text.data[offset] & 0xc0) == 0x80;
         i++)
        offset--;
    return offset;
}

static void append_excerpt(Buffer *buffer, const Report *report) {
    Bytes line = report->source_line;
    size_t caret = min_u64(report->column_bytes ? report->column_bytes - 1 : 0, line.size);
    size_t start = 0;
    if (caret >= LONGEST_SHOWN_LINE)
        start = character_start(line, caret - LONGEST_SHOWN_LINE / 2);
    size_t end = character_start(line, min_u64(line.size, start + LONGEST_SHOWN_LINE));
    size_t line_start = buffer->size;
    buffer_format(buffer, "%5u", report->diagnostic.line);
    int margin = (int)(buffer->size - line_start);
    buffer_append_text(buffer, " | ");
    append_printable(buffer, (Bytes){line.data + start, end - start});
    if (report->column_bytes) {
        buffer_format(buffer, "\n%*s | ", margin, "");
        for (size_t i = start; i < caret; i += character_size(line, i))
            buffer_append_byte(buffer, line.data[i] == '\t' ? '\t' : ' ');
        buffer_append_byte(buffer, '^');
    }
    buffer_append_byte(buffer, '\n');
}

static void append_report(Buffer *buffer, const Report *report) {
    const Diagnostic *diagnostic = &report->diagnostic;
    append_printable(buffer, bytes_of(*diagnostic->file ? diagnostic->file : "cloche"));
    if (diagnostic->line)
        buffer_format(buffer, ":%u", diagnostic->line);
    if (diagnostic->line && diagnostic->column)
        buffer_format(buffer, ":%u", diagnostic->column);
    buffer_format(buffer, ": %s: ", severity_name(diagnostic->severity));
    append_printable(buffer, bytes_of(diagnostic->message));
    buffer_append_byte(buffer, '\n');
    if (report->source_line.size)
        append_excerpt(buffer, report);
}

Bytes diagnostics_text(const Diagnostics *diagnostics) {
    if (!diagnostics->reports.count)
        return (Bytes){"", 0};
    Buffer buffer = {0};
    for (uint32_t i = 0; i < diagnostics->reports.count; i++)
        append_report(&buffer, &diagnostics->reports.items[i]);
    Bytes text = buffer_bytes(&buffer);
    text.data = arena_copy(diagnostics->arena, text.data, text.size);
    buffer_free(&buffer);
    return text;
}
