// The HTTP side of jobs. A handler hands an operation to the queue and replies when it is done.
#include "server/jobs/routes.h"

#include "api/base64.h"
#include "api/judge/request.h"
#include "base/text.h"
#include "server/jobs/jobs.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_WAIT_SECONDS = 60 };

typedef struct {
    Job job;
    Operation operation;
    Problem problem;
} JobCall;

static void release_call(void *call) {
    job_free(&((JobCall *)call)->job);
}

static JobCall *begin_call(Exchange *exchange) {
    JobCall *call = ARENA_NEW(exchange_arena(exchange), JobCall);
    exchange_set_state(exchange, call, release_call);
    return call;
}

static void perform(Exchange *exchange, OperationKind kind, void (*done)(Operation *operation)) {
    JobCall *call = exchange_state(exchange);
    call->operation.kind = kind;
    call->operation.jobs = &call->job;
    call->operation.count = 1;
    call->operation.done = done;
    call->operation.context = exchange;
    queue_perform(exchange_server(exchange)->jobs->queue, &call->operation);
}

static bool refuse_if_failed(const Operation *operation) {
    if (operation->status == OPERATION_OK)
        return false;
    Problem problem = problem_of_operation(operation);
    reply_problem(operation->context, &problem);
    return true;
}

// A form or a bare body may hold bytes that JSON cannot; those move to the field's base64 twin.
static void encode_if_binary(json_t *object, const char *name, const char *twin) {
    const json_t *value = json_object_get(object, name);
    Bytes bytes = {json_string_value(value), json_string_length(value)};
    if (!bytes.data || utf8_is_valid(bytes))
        return;
    Buffer text = {0};
    append_base64(&text, bytes);
    if (!text.failed && json_object_set_new(object, twin, json_stringn(text.data, text.size)) == 0)
        json_object_del(object, name);
    buffer_free(&text);
}

static int append_piece(const char *data, size_t size, void *buffer) {
    buffer_append(buffer, data, size);
    return ((Buffer *)buffer)->failed ? -1 : 0;
}

// The clock is fixed now, so that running the job a second time gives the same result.
static void store_fields(JobCall *call, json_t *fields, int64_t clock) {
    json_object_set_new(fields, "clock", json_integer(clock));
    encode_if_binary(fields, "source", "source_base64");
    encode_if_binary(fields, "stdin", "stdin_base64");
    const json_t *files = json_object_get(fields, "files");
    for (size_t i = 0; i < json_array_size(files); i++)
        encode_if_binary(json_array_get(files, i), "content", "content_base64");
    if (json_dump_callback(fields, append_piece, &call->job.request, JSON_COMPACT) == 0)
        return;
    if (call->job.request.failed)
        refuse(&call->problem, 503, "the service is out of memory");
    else
        refuse(&call->problem, 400, "a job's `args`, `defines` and file names must be UTF-8");
}

static void check_request(Exchange *exchange) {
    JobCall *call = exchange_state(exchange);
    const Policy *policy = &exchange_server(exchange)->settings->policy;
    json_t *fields = exchange_fields(exchange, &call->problem);
    if (fields && call->job.kind == JOB_JUDGE) {
        JudgeRequest *request = read_judge_request(fields, policy, &call->problem);
        if (request)
            store_fields(call, fields, request->submission.run.clock);
        judge_request_destroy(request);
    } else if (fields) {
        Task task;
        if (read_run_request(&(Fields){fields, "", exchange_arena(exchange), &call->problem},
                             policy, NULL, &task))
            store_fields(call, fields, task.run.clock);
    }
}

static void on_submitted(Operation *operation) {
    Exchange *exchange = operation->context;
    if (refuse_if_failed(operation))
        return;
    const char *id = operation->jobs->id;
    reply_header(exchange, "Location", arena_format(exchange_arena(exchange), "/jobs/%s", id));
    reply_header(exchange, "Preference-Applied", "respond-async");
    reply_json(exchange, 202, json_pack("{ss}", "id", id));
}

static void store_request(Exchange *exchange) {
    JobCall *call = exchange_state(exchange);
    if (call->problem.status) {
        reply_problem(exchange, &call->problem);
        return;
    }
    job_assign_id(&call->job);
    perform(exchange, OPERATION_SUBMIT, on_submitted);
}

bool prefers_job(const Exchange *exchange) {
    return exchange_header_has(exchange, "Prefer", "respond-async");
}

void submit_job(Exchange *exchange, JobKind kind) {
    begin_call(exchange)->job.kind = kind;
    exchange_work(exchange, exchange_body(exchange).size, check_request, store_request);
}

static void refuse_unknown_job(Exchange *exchange) {
    reply_refusal(exchange, 404, "there is no such job; it may have expired or been deleted");
}

// True after a reply. Judge0's submissions have routes, and rules, of their own.
static bool refuse_unless_found(const Operation *operation) {
    const Job *job = operation->jobs;
    if (refuse_if_failed(operation))
        return true;
    if (job->exists && (job->kind == JOB_RUN || job->kind == JOB_JUDGE))
        return false;
    refuse_unknown_job(operation->context);
    return true;
}

static void on_fetched(Operation *operation) {
    static const char *const states[] = {"queued", "running", "done"};
    if (refuse_unless_found(operation))
        return;
    const Job *job = operation->jobs;
    Bytes result = job->state == JOB_DONE ? buffer_bytes(&job->result) : bytes_of("null");
    Buffer json = {0};
    buffer_format(&json, "{\"id\":\"%s\",\"state\":\"%s\",\"result\":", job->id,
                  states[min_u64(job->state, JOB_DONE)]);
    buffer_append(&json, result.data,
                  result.size - (result.size && result.data[result.size - 1] == '\n'));
    buffer_append_text(&json, "}\n");
    job_free(operation->jobs);
    reply_buffer(operation->context, 200, JSON_TYPE, &json);
}

static JobCall *begin_call_for_id(Exchange *exchange) {
    JobCall *call = begin_call(exchange);
    if (job_set_id(&call->job, bytes_of(exchange_parameter(exchange))))
        return call;
    refuse_unknown_job(exchange);
    return NULL;
}

static void get_job(Exchange *exchange) {
    const char *wait = exchange_query(exchange, "wait");
    char *end = NULL;
    double seconds = wait ? strtod(wait, &end) : 0;
    if (wait && (end == wait || *end || !(seconds >= 0))) {
        reply_refusal(exchange, 400, "`wait` must be a number of seconds");
        return;
    }
    JobCall *call = begin_call_for_id(exchange);
    if (!call)
        return;
    call->operation.wait_ms =
        (uint64_t)((seconds < MAX_WAIT_SECONDS ? seconds : MAX_WAIT_SECONDS) * 1000);
    perform(exchange, OPERATION_FETCH, on_fetched);
}

static void on_removed(Operation *operation) {
    if (!refuse_if_failed(operation))
        reply_buffer(operation->context, 204, NULL, &(Buffer){0});
}

static void on_found_for_removal(Operation *operation) {
    if (!refuse_unless_found(operation))
        perform(operation->context, OPERATION_REMOVE, on_removed);
}

static void delete_job(Exchange *exchange) {
    if (begin_call_for_id(exchange))
        perform(exchange, OPERATION_FETCH, on_found_for_removal);
}

const Route job_routes[] = {
    {.method = "GET", .path = "/jobs/{id}", .handle = get_job},
    {.method = "DELETE", .path = "/jobs/{id}", .handle = delete_job},
    {0},
};
