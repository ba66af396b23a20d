// Modules as bytes: the format of stored bytecode files, described in docs/bytecode.md.
#pragma once

#include "base/buffer.h"
#include "vm/module.h"

void module_write(const Module *module, Buffer *file);
// Puts the header, with its checksum, before a module's body.
void module_file_wrap(Bytes body, Buffer *file);

typedef struct {
    char message[160];
    size_t offset;
} ModuleFileError;

// The module is in `arena` and still has to be verified. NULL, with the reason, for a bad file.
Module *module_read(Arena *arena, Bytes file, ModuleFileError *error);
// Whether the bytes start as a bytecode file does.
bool module_file_has_magic(Bytes file);
