// Judge0's `compiler_options` and `command_line_arguments`. No shell is involved.
#pragma once

#include "api/judge0/archive.h"
#include "sandbox/task.h"

typedef VECTOR(const char *) Words;

// Splits at white space, with a shell's quotes and backslashes but none of its expansions or
// operators. False when a quote is left open.
bool split_words(Arena *arena, const char *text, Words *words);

// Applies gcc's options to the task and marks the files that they name as compiled.
// Returns NULL, or the error as a compiler would print it.
const char *apply_compiler_options(Arena *arena, const Words *options, InputFiles *files,
                                   Task *task);
