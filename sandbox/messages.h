// Tasks and outcomes on the wire.
#pragma once

#include "sandbox/task.h"
#include "sandbox/wire.h"

// The caller frees frame->copied. False if memory ran out.
bool encode_task(Frame *frame, const Task *task);
bool encode_outcome(Frame *frame, const Outcome *outcome);

// The task points into `message` and the arena.
bool decode_task(Arena *arena, Bytes message, Task *task);
// Takes the message, which a hostile worker may have written. NULL unless it is well-formed and a
// possible answer to the task.
Outcome *decode_outcome(const Task *task, Buffer *message);
// No honest answer to the task is longer.
uint64_t max_outcome_bytes(const Task *task);

// Of a listing or a module.
#define MAX_PRODUCT_BYTES (128 * MIB)
