// An outcome as text for people: in a terminal, or in a text/plain reply.
#pragma once

#include "sandbox/task.h"

// The fault with its backtrace, the leaks, or the service's failure. Nothing after a clean exit.
void write_fault_text(Buffer *text, const Outcome *outcome);
void write_trace_text(Buffer *text, const Task *task, const Outcome *outcome);
void write_profile_text(Buffer *text, const Task *task, const Outcome *outcome);
