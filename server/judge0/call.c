// State, errors and replies for the handlers of Judge0's routes.
#include "server/judge0/call.h"

#include "base/text.h"
#include "server/jobs/jobs.h"
#include "server/judge0/callback.h"

#include <gnutls/crypto.h>
#include <inttypes.h>
#include <string.h>

#define NOT_UTF8(what)                                                             \
    "{\"error\":\"some attributes for " what " cannot be converted to UTF-8, use " \
    "base64_encoded=true query parameter\""

void refuse_as_judge0(Exchange *exchange, const Problem *problem) {
    Buffer json = {0};
    if (problem->status == 401 || problem->status == 403) {
        reply_buffer(exchange, problem->status, NULL, &json);
        return;
    }
    buffer_append_text(&json,
                       problem->status == 404 ? "{\"status\":404,\"error\":" : "{\"error\":");
    append_json_string(&json, bytes_of(problem->detail));
    buffer_append_text(&json, "}\n");
    reply_buffer(exchange, problem->status, JSON_TYPE, &json);
}

bool query_is_true(const Exchange *exchange, const char *name) {
    const char *value = exchange_query(exchange, name);
    return value && strcmp(value, "true") == 0;
}

// Digests have one length, so the time taken says nothing about the secret.
static bool is_same_secret(const char *given, const char *secret) {
    unsigned char given_digest[32], secret_digest[32];
    return gnutls_hash_fast(GNUTLS_DIG_SHA256, given, strlen(given), given_digest) == 0 &&
           gnutls_hash_fast(GNUTLS_DIG_SHA256, secret, strlen(secret), secret_digest) == 0 &&
           gnutls_memcmp(given_digest, secret_digest, sizeof given_digest) == 0;
}

bool is_admin(const Exchange *exchange) {
    const char *secret = exchange_server(exchange)->settings->admin_token;
    const char *given =
        exchange_header(exchange, "X-Auth-User") ?: exchange_query(exchange, "X-Auth-User");
    return secret && secret[0] && given && is_same_secret(given, secret);
}

bool authorize(Exchange *exchange) {
    if (is_admin(exchange))
        return true;
    reply_refusal(exchange, 403, "X-Auth-User is not the admin token");
    return false;
}

bool check_batch_size(Problem *problem, size_t size) {
    if (size == 0)
        return refuse(problem, 400, "there should be at least one submission in a batch");
    return size <= JUDGE0_BATCH_SIZE ||
           refuse(problem, 400,
                  "number of submissions in a batch should be less than or equal to %d",
                  JUDGE0_BATCH_SIZE);
}

static void free_jobs(Judge0Call *call) {
    for (uint32_t i = 0; i < call->job_count; i++)
        job_free(&call->jobs[i]);
}

static void release_call(void *state) {
    Judge0Call *call = state;
    free_jobs(call);
    json_decref(call->answers);
    buffer_free(&call->operation.tallies);
    buffer_free(&call->reply);
}

Judge0Call *begin_judge0_call(Exchange *exchange, uint32_t job_count) {
    Judge0Call *call = ARENA_NEW(exchange_arena(exchange), Judge0Call);
    call->jobs = ARENA_ARRAY(exchange_arena(exchange), Job, job_count + 1);
    call->job_count = job_count;
    call->is_base64 = query_is_true(exchange, "base64_encoded");
    exchange_set_state(exchange, call, release_call);
    Buffer invalid = {0};
    call->fields = read_judge0_fields(exchange_query(exchange, "fields"), &invalid);
    if (!invalid.size)
        return call;
    reply_refusal(exchange, 400, "invalid fields: [%s]", invalid.data);
    buffer_free(&invalid);
    return NULL;
}

static void on_operation_done(Operation *operation) {
    Exchange *exchange = operation->context;
    if (operation->status == OPERATION_OK) {
        ((Judge0Call *)exchange_state(exchange))->after_operation(exchange);
        return;
    }
    Problem problem = problem_of_operation(operation);
    reply_problem(exchange, &problem);
}

void perform_judge0_operation(Exchange *exchange, OperationKind kind, uint32_t count,
                              Handler *then) {
    Judge0Call *call = exchange_state(exchange);
    call->after_operation = then;
    call->operation = (Operation){.kind = kind,
                                  .jobs = call->jobs,
                                  .count = count,
                                  .wants_requests = judge0_fields_need_request(call->fields),
                                  .offset = call->page ? (call->page - 1) * call->per_page : 0,
                                  .done = on_operation_done,
                                  .context = exchange};
    queue_perform(exchange_server(exchange)->jobs->queue, &call->operation);
}

static bool write_job(Judge0Call *call, const Job *job) {
    Judge0View view = view_of_job(job);
    return write_judge0_submission(&call->reply, &view, call->fields, call->is_base64);
}

static void write_one(Exchange *exchange) {
    Judge0Call *call = exchange_state(exchange);
    if (write_job(call, call->jobs))
        return;
    buffer_truncate(&call->reply, 0);
    buffer_append_text(&call->reply, NOT_UTF8("this submission"));
    if (call->status == 200)
        call->status = 400;
    else
        buffer_format(&call->reply, ",\"token\":\"%s\"", call->jobs->id);
    buffer_append_byte(&call->reply, '}');
}

static void write_page_number(Buffer *json, const char *name, uint64_t page, bool exists) {
    buffer_format(json, ",\"%s\":", name);
    if (exists)
        buffer_format(json, "%" PRIu64, page);
    else
        buffer_append_text(json, "null");
}

static void write_meta(Judge0Call *call) {
    uint64_t total = (uint64_t)call->operation.total;
    uint64_t pages = call->per_page ? max_u64(1, (total + call->per_page - 1) / call->per_page) : 1;
    buffer_format(&call->reply, ",\"meta\":{\"current_page\":%" PRIu64, call->page);
    write_page_number(&call->reply, "next_page", call->page + 1, call->page < pages);
    write_page_number(&call->reply, "prev_page", call->page - 1, call->page > 1);
    buffer_format(&call->reply, ",\"total_pages\":%" PRIu64 ",\"total_count\":%" PRIu64 "}", pages,
                  total);
}

static void write_all(Exchange *exchange) {
    Judge0Call *call = exchange_state(exchange);
    const char *separator = "";
    buffer_append_text(&call->reply, "{\"submissions\":[");
    for (uint32_t i = 0; i < call->job_count; i++) {
        const Job *job = &call->jobs[i];
        bool is_there = job->exists && job->kind == JOB_JUDGE0;
        if (!is_there && call->page)
            continue;
        buffer_format(&call->reply, "%s%s", separator, is_there ? "" : "null");
        separator = ",";
        if (is_there && !write_job(call, job)) {
            buffer_truncate(&call->reply, 0);
            buffer_append_text(&call->reply, NOT_UTF8("one or more submissions") "}");
            call->status = 400;
            return;
        }
    }
    buffer_append_byte(&call->reply, ']');
    if (call->page)
        write_meta(call);
    buffer_append_byte(&call->reply, '}');
}

// Only the reply counts towards the service's memory while a slow client reads it.
static void send_reply(Exchange *exchange) {
    Judge0Call *call = exchange_state(exchange);
    free_jobs(call);
    reply_buffer(exchange, call->status, JSON_TYPE, &call->reply);
}

static void reply_with(Exchange *exchange, int status, Handler *write) {
    Judge0Call *call = exchange_state(exchange);
    size_t size = 0;
    for (uint32_t i = 0; i < call->job_count; i++)
        size += call->jobs[i].request.size + call->jobs[i].result.size;
    call->status = status;
    exchange_work(exchange, size, write, send_reply);
}

void reply_submission(Exchange *exchange, int status) {
    reply_with(exchange, status, write_one);
}

void reply_submissions(Exchange *exchange) {
    reply_with(exchange, 200, write_all);
}
