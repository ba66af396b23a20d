// The daemon's side of the sandbox: a queue of tasks, each run by a fresh, confined process.
// Everything here belongs to the thread that runs the loop.
#pragma once

#include "sandbox/task.h"

#include <uv.h>

typedef struct Pool Pool;
typedef struct Ticket Ticket;

typedef struct {
    const char *worker_path; // NULL: cloche-worker beside this program, or in ../libexec/cloche/
    uint32_t workers;        // tasks that run at once
    uint32_t spares;         // processes kept ready
    uint32_t queue_limit;    // single tasks that may wait
    uint64_t memory_bytes;   // for all running workers together; 0 for no bound
} PoolOptions;

// Batch tasks give way to single ones without being starved, and leave one worker free for them.
// They are never refused, so submit them a few at a time (PoolStatistics.workers is a good window).
typedef enum { PRIORITY_SINGLE, PRIORITY_BATCH, PRIORITY_COUNT } Priority;

// Proves that a forbidden call kills a worker. NULL, with the reason in `error`, if it cannot.
Pool *pool_create(uv_loop_t *loop, const PoolOptions *options, Buffer *error);
// Ends every process. No callback is made. The loop has to run once more, to close the handles.
void pool_destroy(Pool *pool);

// Owns the outcome, which is never NULL. It may submit and cancel tasks.
typedef void TaskCallback(void *context, Outcome *outcome);

// Copies `task`, but what that points to has to last until the callback or pool_cancel. The
// callback comes once, from the loop, never from inside this call. NULL when the queue is full.
Ticket *pool_submit(Pool *pool, const Task *task, Priority priority, TaskCallback *callback,
                    void *context);
// Drops a task whose callback has not come, killing its worker. The callback then never comes.
void pool_cancel(Pool *pool, Ticket *ticket);
// For commands: submits the task and runs the loop until it is done.
Outcome *pool_run(Pool *pool, const Task *task);

typedef struct {
    uint32_t workers, running, ready, queued;
    uint64_t outcomes[STATUS_COUNT];
    uint64_t cancelled, evicted, worker_failures, zygote_starts;
    bool is_healthy; // workers can be started
    bool is_blind;   // their memory cannot be read, so each task reserves all that it may need
} PoolStatistics;

PoolStatistics pool_statistics(const Pool *pool);
