// What the handlers of Judge0's routes share: one request's state, and Judge0's manner of replying.
#pragma once

#include "api/judge0/render.h"
#include "server/exchange.h"
#include "server/jobs/execution.h"

typedef struct {
    Job *jobs;
    uint32_t job_count;
    Operation operation;
    Handler *after_operation;
    Judge0Fields fields;
    bool is_base64;
    Problem problem;
    json_t *answers; // to a creation: for each submission its errors, or its token
    Execution *execution;
    uint64_t page, per_page;
    int status;
    Buffer reply;
} Judge0Call;

// Reads `fields` and `base64_encoded`, and makes room for the jobs. NULL after a refusal.
Judge0Call *begin_judge0_call(Exchange *exchange, uint32_t job_count);
// On the call's first `count` jobs. A failure is answered here; success goes on with `then`.
void perform_judge0_operation(Exchange *exchange, OperationKind kind, uint32_t count,
                              Handler *then);
// Replies with the call's first job. `status` is also that of a reply that cannot be UTF-8,
// unless it is 200.
void reply_submission(Exchange *exchange, int status);
// Replies with all of its jobs, and with `meta` if it has a page.
void reply_submissions(Exchange *exchange);

void refuse_as_judge0(Exchange *exchange, const Problem *problem);
bool query_is_true(const Exchange *exchange, const char *name);
// Whether X-Auth-User is the operator's --admin-token.
bool is_admin(const Exchange *exchange);
// The same, but when it is not, this has replied.
bool authorize(Exchange *exchange);
// False with a problem when a batch may not have this size.
bool check_batch_size(Problem *problem, size_t size);
