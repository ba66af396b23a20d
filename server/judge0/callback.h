// A submission's callback as a job of its own, so that it outlives a crash like any other.
#pragma once

#include "api/judge0/render.h"
#include "server/jobs/job.h"

typedef struct {
    const char *url;
    Bytes json;
} Callback;

Judge0View view_of_job(const Job *job);
// For a submission that has its result. False, leaving `callback` alone, if it wants none.
bool make_callback_job(const Job *submission, Job *callback);
Callback read_callback_job(const Job *callback);
