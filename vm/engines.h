// The engines. Each calls the entry function with machine->entry_arguments and passes its result
// to machine_exit, so each ends by a jump to machine->stop.
#pragma once

#include "vm/machine.h"

_Noreturn void interpreter_run(Machine *machine);
void interpreter_warm_up(Machine *machine);
void interpreter_release_slots(Machine *machine);

#ifdef __x86_64__
enum { HAS_JIT = true };
#else
enum { HAS_JIT = false };
#endif

// Returns, having run nothing, where there is no JIT or the program is beyond its limits.
void jit_run(Machine *machine);
// Installs the JIT's signal handlers and touches its memory now, rather than in the first run.
void jit_warm_up(Machine *machine);
// Whether an embedder has put other handlers in their place, so that a guest's fault would be its.
bool jit_lost_its_handlers(void);

_Noreturn void checked_run(Machine *machine);
