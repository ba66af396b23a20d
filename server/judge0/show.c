// Reading, listing and deleting submissions.
#include "base/text.h"
#include "server/judge0/call.h"
#include "server/judge0/callback.h"
#include "server/judge0/routes.h"

#include <stdlib.h>
#include <string.h>

enum { USUAL_PER_PAGE = 20, MOST_PER_PAGE = 1000, LAST_PAGE = 1000000000 };

static Judge0Call *begin_call_for_token(Exchange *exchange) {
    Judge0Call *call = begin_judge0_call(exchange, 1);
    if (!call || job_set_id(call->jobs, bytes_of(exchange_parameter(exchange))))
        return call;
    reply_refusal(exchange, 404, "Not Found");
    return NULL;
}

// If not, this has replied.
static bool was_found(Exchange *exchange) {
    const Job *job = ((Judge0Call *)exchange_state(exchange))->jobs;
    if (job->exists && job->kind == JOB_JUDGE0)
        return true;
    reply_refusal(exchange, 404, "Not Found");
    return false;
}

static void reply_if_found(Exchange *exchange) {
    if (was_found(exchange))
        reply_submission(exchange, 200);
}

void show_submission(Exchange *exchange) {
    if (begin_call_for_token(exchange))
        perform_judge0_operation(exchange, OPERATION_FETCH, 1, reply_if_found);
}

static void delete_if_done(Exchange *exchange) {
    if (!was_found(exchange))
        return;
    Judge0Call *call = exchange_state(exchange);
    Judge0Status status = view_of_job(call->jobs).status;
    call->is_base64 = true;
    if (call->jobs->state == JOB_DONE)
        perform_judge0_operation(exchange, OPERATION_REMOVE, 1, reply_if_found);
    else
        reply_refusal(exchange, 400, "submission cannot be deleted because its status is %d (%s)",
                      status, judge0_status_name(status));
}

void delete_submission(Exchange *exchange) {
    if (authorize(exchange) && begin_call_for_token(exchange))
        perform_judge0_operation(exchange, OPERATION_FETCH, 1, delete_if_done);
}

// A token that cannot be one leaves the id empty, which no job has.
void show_submission_batch(Exchange *exchange) {
    const char *list = exchange_header(exchange, "tokens") ?: exchange_query(exchange, "tokens") ?: "";
    list += strspn(list, " ");
    size_t size = strlen(list), count = 0;
    while (size && (list[size - 1] == ',' || list[size - 1] == ' '))
        size--;
    for (size_t i = 0; i < size; i++)
        count += (i == 0) + (list[i] == ',');
    Problem problem = {0};
    if (!check_batch_size(&problem, count)) {
        reply_problem(exchange, &problem);
        return;
    }
    Judge0Call *call = begin_judge0_call(exchange, (uint32_t)count);
    if (!call)
        return;
    for (size_t i = 0, at = 0; i < count; i++) {
        Bytes token = {list + at, min_u64(strcspn(list + at, ","), size - at)};
        job_set_id(&call->jobs[i], token);
        at += token.size + 1;
    }
    perform_judge0_operation(exchange, OPERATION_FETCH, call->job_count, reply_submissions);
}

static long long query_number(const Exchange *exchange, const char *name, long long usual) {
    const char *text = exchange_query(exchange, name);
    return text ? strtoll(text, NULL, 10) : usual;
}

void list_submissions(Exchange *exchange) {
    if (!authorize(exchange))
        return;
    long long page = query_number(exchange, "page", 1);
    long long per_page = query_number(exchange, "per_page", USUAL_PER_PAGE);
    if (page < 1 || page > LAST_PAGE) {
        reply_refusal(exchange, 400, "invalid page: %lld", page);
        return;
    }
    if (per_page < 0 || per_page > MOST_PER_PAGE) {
        reply_refusal(exchange, 400, "invalid per_page: %lld", per_page);
        return;
    }
    Judge0Call *call = begin_judge0_call(exchange, (uint32_t)per_page);
    if (!call)
        return;
    call->page = (uint64_t)page;
    call->per_page = (uint64_t)per_page;
    perform_judge0_operation(exchange, OPERATION_LIST, call->job_count, reply_submissions);
}
