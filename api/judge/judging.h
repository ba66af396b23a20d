// Judging a submission on the pool: one compilation, then a fresh worker for every test and for
// every run of the checker. An expected output goes to no worker but the checker's.
#pragma once

#include "api/judge/request.h"
#include "sandbox/pool.h"

typedef struct Judging Judging;

typedef struct {
    uv_loop_t *loop;
    Pool *pool;
    Priority priority; // of the compilation; tests always give way to single runs
    void (*progress)(void *context, uint32_t settled_tests); // may be NULL
    // Comes once, from the loop, and may take the contents of `json`. The judging is then over.
    void (*done)(void *context, const char *verdict, Buffer *json);
    void *context;
} JudgingOptions;

// Takes the request, whatever happens. NULL when the pool's queue is full.
Judging *judging_start(JudgeRequest *request, const JudgingOptions *options);
// Before `done`, which then never comes.
void judging_cancel(Judging *judging);
