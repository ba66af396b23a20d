// A submission with its tests, and reading one from the fields of /judge.
#pragma once

#include "api/judge/compare.h"
#include "api/run_request.h"

enum { MAX_TESTS = 1000 };

typedef struct {
    Task task; // the submission's, with this test's input, arguments and limits
    Bytes expected;
} JudgeTest;

typedef struct {
    Task submission;
    JudgeTest *tests;
    uint32_t test_count;
    Comparison comparison;
    bool has_checker;
    Task checker;
    bool stops_on_failure;
    // All of the above points into these two, or into something that lasts longer.
    Arena arena;
    json_t *json;
} JudgeRequest;

// Keeps a reference to `json`. NULL after a problem.
JudgeRequest *read_judge_request(json_t *json, const Policy *policy, Problem *problem);
void judge_request_destroy(JudgeRequest *request);
