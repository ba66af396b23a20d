// A worker's one job: read a task, compile it, run it, and write the outcome.
#pragma once

#include "sandbox/protocol.h"
#include "sandbox/task.h"

// What the zygote prepares and every worker inherits.
typedef struct {
    Compiler *compiler;
    Machine *machine;
    Arena arena;
} Workshop;

bool workshop_open(Workshop *workshop);
// Takes the page faults of a small task before the real one arrives.
void workshop_warm_up(Workshop *workshop);

// These end the process if the daemon has hung up.
void receive_task(Workshop *workshop, Task *task);
void serve_task(Workshop *workshop, const Task *task);
void send_bytes(const void *data, size_t size);
void send_header(FrameKind kind, uint64_t size);
void send_outcome(const Outcome *outcome);
