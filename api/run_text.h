// An outcome as text for people: in a terminal, or in a text/plain reply.
#pragma once

#include "sandbox/task.h"

// The output, then everything else that there is to say.
void write_run_text(Buffer *text, const Task *task, const Outcome *outcome);

// Text that a program may have chosen, with all that could steer a terminal written as \xNN.
void append_printable(Buffer *text, Bytes bytes);
// The fault with its backtrace, the leaks, or the service's failure. Nothing after a clean exit.
void write_fault_text(Buffer *text, const Outcome *outcome);
void write_trace_text(Buffer *text, const Task *task, const Outcome *outcome);
void write_profile_text(Buffer *text, const Task *task, const Outcome *outcome);
