// What the library and the loader tell checked mode. Call these only if machine->checker is set.
#pragma once

#include "vm/machine.h"

typedef enum { ACCESS_READ, ACCESS_READ_RAW, ACCESS_WRITE } Access;

// Sets machine->checker. Static data is in place by then: this gives each global an identity and
// tags the pointers that relocations wrote.
void checker_begin(Machine *machine);
// Adds leaks and the trace to the result, and frees the checker. Never jumps to `stop`.
void checker_end(Machine *machine);

// Faults unless the range is inside the pointer's object. A write marks it as set.
void checker_access(Machine *machine, uint64_t pointer, uint64_t size, Access access);
// Checks both ranges, and carries over which bytes are set.
void checker_move(Machine *machine, uint64_t to, uint64_t from, uint64_t size);
// Checks a string of `size` bytes, with its NUL if that was looked at, in a string's words.
void checker_string(Machine *machine, uint64_t pointer, uint64_t size);

// Each returns the pointer to give the program, with the new object's identity in its upper half.
uint64_t checker_allocated(Machine *machine, uint32_t address, uint64_t size, bool is_zeroed);
// Memory that the library owns (argv, errno, a struct tm): set, never a leak, not to be freed.
uint64_t checker_library_object(Machine *machine, uint32_t address, uint64_t size,
                                const char *name);
// Faults unless `pointer` is a live heap block, and returns the size that was asked for.
uint64_t checker_block_size(Machine *machine, uint64_t pointer);
// Faults likewise, then ends the block's life. The allocator may reuse the address at once.
void checker_freed(Machine *machine, uint64_t pointer);
// For `realloc` in place: ends the block's life and begins a new one at the same address. What was
// set stays set.
uint64_t checker_resized(Machine *machine, uint64_t pointer, uint64_t size);
