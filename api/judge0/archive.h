// Unpacking Judge0's `additional_files`, a zip archive, in memory.
#pragma once

#include "base/buffer.h"
#include "compiler/compile.h"

#define MAX_UNPACKED_BYTES (64 * MIB)

typedef VECTOR(InputFile) InputFiles;

// Adds the archive's files, none of them compiled, to `files`, up to `most_files` in all. A name
// that is there already keeps its contents. False with the reason in `error`.
bool unpack_archive(Arena *arena, Bytes archive, uint64_t most_files, InputFiles *files,
                    Buffer *error);
const InputFile *find_input_file(const InputFiles *files, const char *name);
