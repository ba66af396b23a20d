// Pieces that the readable trace and profile share. Their JSON is valid, but of any shape.
#pragma once

#include "sandbox/task.h"

uint64_t number_member(Bytes object, const char *name);
// `string` is a JSON string with its quotes.
void append_unquoted(Buffer *text, Bytes string);
void append_string_member(Buffer *text, Bytes object, const char *name);

// The lines of the task's files, indexed when first asked for. Start with only `task` set.
typedef struct {
    const Task *task;
    struct LineIndex *files;
    Arena arena;
} SourceLines;

// "main.c:3  return n * 7;", for an object that has `file` and `line`.
void append_source_line(Buffer *text, SourceLines *source, Bytes place);
void source_lines_free(SourceLines *source);
