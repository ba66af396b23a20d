// POST /submissions and /submissions/batch.
#include "api/judge0/record.h"
#include "api/judge0/submission.h"
#include "server/jobs/jobs.h"
#include "server/judge0/call.h"
#include "server/judge0/callback.h"
#include "server/judge0/routes.h"

#include <string.h>

// Rails takes a submission's fields from the query as readily as from the body.
static void add_query_fields(const Exchange *exchange, json_t *fields) {
    static const char *const names[] = {"source_code", "language_id", "stdin", "expected_output"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *value = exchange_query(exchange, names[i]);
        if (value && !json_object_get(fields, names[i]))
            json_object_set_new(fields, names[i], json_string_nocheck(value));
    }
}

static json_t *read_body(Exchange *exchange, Problem *problem) {
    Bytes body = exchange_body(exchange);
    const char *type = exchange_header(exchange, "Content-Type") ?: "";
    if (strcasestr(type, "multipart/")) {
        refuse(problem, 415, "send the submission as JSON or as a URL-encoded form");
        return NULL;
    }
    bool is_json = body.size && (looks_like_json(body) || strcasestr(type, "json"));
    return is_json ? parse_json_object(body, problem) : parse_urlencoded(body);
}

// A valid submission becomes the next of the call's jobs.
static void add_submission(Exchange *exchange, const json_t *fields) {
    Judge0Call *call = exchange_state(exchange);
    Job *job = &call->jobs[call->operation.count];
    json_t *errors = read_judge0_submission(
        fields, call->is_base64, &exchange_server(exchange)->jobs->judge0, &job->request);
    if (job->request.failed)
        refuse(&call->problem, 503, "the service is out of memory");
    if (errors) {
        job_free(job);
        json_array_append_new(call->answers, errors);
        return;
    }
    job->kind = JOB_JUDGE0;
    job->language = (int64_t)record_number(buffer_bytes(&job->request), "language_id");
    job_assign_id(job);
    call->operation.count++;
    json_array_append_new(call->answers, json_pack("{ss}", "token", job->id));
}

static void read_one(Exchange *exchange) {
    Judge0Call *call = exchange_state(exchange);
    json_t *fields = read_body(exchange, &call->problem);
    if (fields) {
        add_query_fields(exchange, fields);
        add_submission(exchange, fields);
    }
    json_decref(fields);
}

static void read_batch(Exchange *exchange) {
    Judge0Call *call = exchange_state(exchange);
    json_t *fields = parse_json_object(exchange_body(exchange), &call->problem);
    const json_t *list = json_object_get(fields, "submissions");
    if (fields && check_batch_size(&call->problem, json_array_size(list)))
        for (size_t i = 0; i < json_array_size(list); i++)
            add_submission(exchange, json_array_get(list, i));
    json_decref(fields);
}

static void reply_with_result(Exchange *exchange) {
    reply_submission(exchange, 201);
}

// Nothing was acknowledged before the run, so one commit after it is enough.
static void on_executed(void *context, bool was_run) {
    Exchange *exchange = context;
    Judge0Call *call = exchange_state(exchange);
    Job *job = call->jobs;
    exchange_on_abandon(exchange, NULL);
    if (!was_run) {
        reply_refusal(exchange, 503, "queue is full");
        return;
    }
    job->state = JOB_DONE;
    job->finished_ms = (int64_t)uv_now(exchange_server(exchange)->loop);
    reply_note(exchange, judge0_status_name((Judge0Status)job->outcome));
    perform_judge0_operation(exchange, OPERATION_SUBMIT, make_callback_job(job, job + 1) ? 2 : 1,
                             reply_with_result);
}

static void abandon(Exchange *exchange) {
    execution_cancel(((Judge0Call *)exchange_state(exchange))->execution);
}

static void run_now(Exchange *exchange) {
    Judge0Call *call = exchange_state(exchange);
    Server *server = exchange_server(exchange);
    call->jobs->created_ms = (int64_t)uv_now(server->loop);
    call->execution = execution_start(server, call->jobs, PRIORITY_SINGLE, on_executed, exchange);
    if (call->execution)
        exchange_on_abandon(exchange, abandon);
    else
        on_executed(exchange, false);
}

static void reply_with_answer(Exchange *exchange) {
    Judge0Call *call = exchange_state(exchange);
    reply_json(exchange, call->operation.count ? 201 : 422,
               json_incref(json_array_get(call->answers, 0)));
}

static void reply_with_answers(Exchange *exchange) {
    Judge0Call *call = exchange_state(exchange);
    reply_json(exchange, call->operation.count ? 201 : 422, json_incref(call->answers));
}

static void enqueue(Exchange *exchange, Handler *reply) {
    Judge0Call *call = exchange_state(exchange);
    if (call->problem.status)
        reply_problem(exchange, &call->problem);
    else if (call->operation.count)
        perform_judge0_operation(exchange, OPERATION_SUBMIT, call->operation.count, reply);
    else
        reply(exchange);
}

static void start_one(Exchange *exchange) {
    const Judge0Call *call = exchange_state(exchange);
    if (call->operation.count && !call->problem.status && query_is_true(exchange, "wait"))
        run_now(exchange);
    else
        enqueue(exchange, reply_with_answer);
}

static void start_batch(Exchange *exchange) {
    enqueue(exchange, reply_with_answers);
}

// Always on another thread: however small the body, an archive in it may be large once unpacked.
static void create(Exchange *exchange, uint32_t job_count, Handler *read, Handler *start) {
    Judge0Call *call = begin_judge0_call(exchange, job_count);
    if (!call)
        return;
    call->answers = json_array();
    exchange_work(exchange, SIZE_MAX, read, start);
}

void create_submission(Exchange *exchange) {
    create(exchange, 2, read_one, start_one);
}

void create_submission_batch(Exchange *exchange) {
    create(exchange, JUDGE0_BATCH_SIZE, read_batch, start_batch);
}
