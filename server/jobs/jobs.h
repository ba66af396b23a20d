// The service's durable jobs: the queue, and what runs the jobs that it hands out.
#pragma once

#include "api/judge0/catalogue.h"
#include "server/jobs/gate.h"
#include "server/jobs/queue.h"
#include "server/server.h"

struct Jobs {
    Server *server;
    Queue *queue;
    Gate gate;
    Judge0Service judge0;
    Buffer default_location;
    json_t *statistics; // the last reply of Judge0's /statistics
    uint64_t statistics_until_ms;
};

// NULL with the reason in `error`.
Jobs *jobs_create(Server *server, Buffer *error);
// Not from inside the loop, and while the pool is still there.
void jobs_destroy(Jobs *jobs);

void write_jobs_metrics(Buffer *text, const Jobs *jobs);
// For an operation that failed.
Problem problem_of_operation(const Operation *operation);
