// Running a job of any kind that has a program: from its stored request to its stored result.
#pragma once

#include "server/jobs/job.h"
#include "server/server.h"

typedef struct Execution Execution;

// Comes once, later, from the loop. Unless the pool's queue was full, the job has its result.
typedef void ExecutionCallback(void *context, bool was_run);

// The job's request is away until the callback. NULL without memory.
Execution *execution_start(Server *server, Job *job, Priority priority, ExecutionCallback *callback,
                           void *context);
// The callback then never comes, and the job is not touched again.
void execution_cancel(Execution *execution);

// Gives the job a result that says that the service could not run it.
void fail_job(Job *job, const char *reason);
