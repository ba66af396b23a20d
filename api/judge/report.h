// Verdicts, and the JSON of /judge.
#pragma once

#include "api/judge/request.h"

// What is kept of a test once its outcomes are gone.
typedef struct {
    const char *verdict; // NULL until the test is settled
    Buffer json;
} TestReport;

// Whether the program ended well enough for its output to be looked at.
bool ran_cleanly(const Outcome *run);
// `check` is the checker's run, if there was one. Compares the outputs, so it may take a while.
TestReport report_test(const JudgeRequest *request, uint32_t index, const Outcome *run,
                       const Outcome *check);
bool is_accepted(const TestReport *report);

// `compilation` and `checker_compilation` (or NULL) may have failed. Tests from `judged` on are
// skipped. Returns the overall verdict.
const char *write_judge_result(Buffer *json, const JudgeRequest *request,
                               const Outcome *compilation, const Outcome *checker_compilation,
                               const TestReport *reports, uint32_t judged);
// For a request that could not even be started.
void write_judge_failure(Buffer *json, const char *reason);
