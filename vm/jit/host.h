// All that the JIT needs from the processor and the kernel that it runs on.
#pragma once

#include "vm/jit/runtime.h"

// Installs the signal handlers, once for the process. NULL where compiled code cannot run.
const Features *prepare_host(void);
// Makes this thread ready to run the runtime's code, or puts it back as it was.
void attach_thread(Runtime *runtime);
void detach_thread(Runtime *runtime);
