// Lays out the zygote's memory so that a worker costs little.
//
// A small run's time goes mostly to page tables: a fork copies an entry for each small page, each
// first touch faults, and an exit undoes it all. Under a hypervisor that is several times the work
// of compiling. So what every worker reads or writes lies in three huge pages: the code, the
// built-in headers and the start of the heap. All of this is optional, and falls back silently.
#pragma once

#include "compiler/compile.h"

void layout_code(void);
// The compiler is read-only afterwards. NULL without memory.
Compiler *layout_compiler(void);
// The last step before the first fork: later allocations begin in a huge page of their own.
void layout_heap(void);
