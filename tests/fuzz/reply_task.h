// The task that a fuzzed reply answers, from one byte of choices.
#pragma once

#include "sandbox/task.h"

static inline Task reply_task(uint8_t choices) {
    Task task = {.compile_only = choices & 1, .wants_listing = choices & 2};
    task.run = (RunOptions){.limits = DEFAULT_LIMITS, .profile = choices & 4, .check = choices & 8};
    task.run.limits.cycles = 1000000;
    task.run.interactive = true;
    task.run.trace = (TraceOptions){.level = (choices >> 4) % 3, .steps = 3};
    task.run.check |= task.run.trace.level != TRACE_OFF;
    return task;
}
