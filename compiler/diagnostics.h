// The files of one compilation, and the errors, warnings and notes reported against them.
#pragma once

#include "compiler/compile.h"

// Position.file counts a request's files from 0. From here on it counts the built-in ones.
enum { FIRST_BUILT_IN_FILE = 0x8000 };
enum { MAX_ERRORS = 20, MAX_WARNINGS = 100 };

typedef struct {
    Diagnostic diagnostic; // its column counts characters
    Bytes source_line;     // empty where there is none to show
    uint32_t column_bytes;
} Report;

// Zero it and set `arena`.
typedef struct {
    Arena *arena;
    VECTOR(ModuleFile) files;
    VECTOR(Report) reports;
    // Reports past MAX_ERRORS or MAX_WARNINGS are counted and dropped, with their notes.
    uint32_t error_count, warning_count;
    bool warnings_are_errors;
    bool is_dropping_notes;
} Diagnostics;

// The number for Position.file. `text` is decoded (compiler/source.h). Neither is copied.
uint16_t diagnostics_add_file(Diagnostics *diagnostics, const char *name, Bytes text);
const char *diagnostics_file_name(const Diagnostics *diagnostics, uint16_t file);

// Columns count bytes. A position with line 0 is about its file as a whole.
void report_error(Diagnostics *diagnostics, Position position, const char *format, ...)
    PRINTF_LIKE(3);
void report_warning(Diagnostics *diagnostics, Position position, const char *format, ...)
    PRINTF_LIKE(3);
// Adds to the error or warning before it.
void report_note(Diagnostics *diagnostics, Position position, const char *format, ...)
    PRINTF_LIKE(3);
void report_list(Diagnostics *diagnostics, Severity severity, Position position, const char *format,
                 va_list arguments);

// Every report as a compiler prints it, with its source line and a caret.
Bytes diagnostics_text(const Diagnostics *diagnostics);

// No further error would be shown, so a front end may as well stop.
static inline bool diagnostics_are_full(const Diagnostics *diagnostics) {
    return diagnostics->error_count >= MAX_ERRORS;
}

static inline bool position_is_built_in(Position position) {
    return position.file >= FIRST_BUILT_IN_FILE;
}
