// What the machine needs from the C library, beside builtin_find.
#pragma once

#include "vm/machine.h"

// Sets machine->libc, once static data is in place. The heap starts at program->data_end.
void libc_begin(Machine *machine);
// Puts the output, the written files and the peak heap use in the result, in memory that lasts
// until libc_release. Never jumps to `stop`.
void libc_end(Machine *machine);
// Frees what is not in the machine's arena.
void libc_release(Machine *machine);

// Zeroed guest memory that the library owns, for the rest of the run.
uint64_t libc_reserve(Machine *machine, uint64_t size, const char *name);
// Bytes written to stdout so far.
Bytes libc_output(const Machine *machine);
