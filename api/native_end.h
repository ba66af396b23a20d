// How a run would have ended as a native process, for services that speak of signals.
#pragma once

#include "sandbox/task.h"

// The signal that would have killed it, or 0 if it exited or did not start.
int native_signal(const Outcome *outcome);
// "SIGSEGV"
const char *native_signal_name(int signal);
// One line on a fault or a limit, with its place in the source.
void write_end_message(Buffer *text, const Outcome *outcome);
