// Lays out the zygote's memory so that a worker costs little.
//
// A small run's time goes mostly to page tables: a fork copies an entry for each small page, each
// first touch faults, and an exit undoes it all. Under a hypervisor that is several times the work
// of compiling. So what every worker reads or writes lies in three huge pages: the code, the
// built-in headers and the start of the heap. Without huge pages it is only slower.
#pragma once

#include "compiler/compile.h"

// Goes on in `rest`, which must not return, on a stack that shares its page tables with the rest of
// the process. Returns only if there is no memory for that.
void layout_stack(void (*rest)(void *), void *argument);
// Zeroed memory that a fork leaves out. NULL without memory.
void *layout_uninherited(size_t size);
void layout_code(void);
// The compiler is read-only afterwards. NULL without memory.
Compiler *layout_compiler(void);
// The last step before the first fork: later allocations begin in a huge page of their own.
void layout_heap(void);
