// The daemon's handle on one worker, which it expects to lie, stall or die at any moment.
#pragma once

#include "sandbox/pool/zygote_link.h"
#include "sandbox/task.h"

typedef struct WorkerLink WorkerLink;

typedef struct {
    // The observer's. NULL if the worker was lost through no fault of its task, which can be tried
    // again.
    Outcome *outcome;
    bool misbehaved; // it crashed, broke the filter or broke the protocol
    int wait_status; // when it ended by itself; else NEVER_STARTED
} WorkerEnd;

// Called once, from the loop, after which the link is gone.
typedef void WorkerObserver(void *context, WorkerEnd end);

// NULL when descriptors have run out.
WorkerLink *worker_start(uv_loop_t *loop, ZygoteLink *zygote, OrderKind kind,
                         WorkerObserver *observer, void *context);
bool worker_is_ready(const WorkerLink *worker);
// As the kernel counts it; 0 if /proc does not say.
uint64_t worker_resident_bytes(const WorkerLink *worker);
// The worker need not be ready yet. The task has to last until the end.
void worker_assign(WorkerLink *worker, const Task *task);
// Kills the worker without calling the observer.
void worker_discard(WorkerLink *worker);
