// The durable queue as the loop sees it: operations that answer later, and jobs to run.
// The database is only ever touched from a thread of libuv's pool, one batch at a time.
#pragma once

#include "server/jobs/job.h"

#include <uv.h>

typedef struct Queue Queue;
typedef struct Claim Claim;

// A job that this process holds the lease of.
struct Claim {
    Job jobs[2]; // the job itself, then room for one that follows from it
    void *runner_state;

    // The queue's own.
    Queue *queue;
    Claim *next;
    Operation finish;
    uint64_t bytes;
    bool is_finished;
};

typedef struct {
    const char *location;
    bool opens_now; // so that a wrong location stops the start
    uint64_t lease_ms, keep_ms, limit;
    uint32_t slots[LANE_COUNT]; // jobs to hold at once
    // Starts a job, which ends in queue_finish, possibly before this returns.
    void (*start)(void *context, Claim *claim);
    // Gives up a job that has not finished. The claim is freed afterwards.
    void (*cancel)(void *context, Claim *claim);
    void *context;
} QueueOptions;

// NULL with the reason in `error`.
Queue *queue_create(uv_loop_t *loop, const QueueOptions *options, Buffer *error);
// Gives unfinished jobs back, takes no more, and answers those who wait for one.
void queue_drain(Queue *queue);
// Runs the loop until all is written, so not from inside it.
void queue_destroy(Queue *queue);

// The operation and its jobs have to last until `done`, which comes once, later, from the loop.
void queue_perform(Queue *queue, Operation *operation);
// Stores the result in jobs[0], and queues jobs[1] if it has an id. Tries until that has worked.
void queue_finish(Claim *claim);

typedef struct {
    uint64_t queued; // on all replicas, as of the last second
    uint64_t running, finished;
    bool is_failing;
} QueueStatistics;

QueueStatistics queue_statistics(const Queue *queue);
