// POST /run
#include "server/exchange.h"

#include "api/run_result.h"
#include "api/run_text.h"
#include "server/jobs/routes.h"

#include <inttypes.h>

typedef struct {
    Problem problem;
    Task task;
    bool wants_text;
    Ticket *ticket;
    Outcome *outcome;
    Buffer reply;
} Run;

static void write_reply(Exchange *exchange) {
    Run *run = exchange_state(exchange);
    if (run->wants_text) {
        write_run_text(&run->reply, &run->task, run->outcome);
    } else {
        write_run_result(&run->reply, &run->task, run->outcome);
        buffer_append_byte(&run->reply, '\n');
    }
}

static void send_reply(Exchange *exchange) {
    Run *run = exchange_state(exchange);
    Arena *arena = exchange_arena(exchange);
    const RunResult *result = &run->outcome->run;
    reply_note(exchange, status_name(result->status));
    reply_header(exchange, "X-Cloche-Status", status_name(result->status));
    reply_header(exchange, "X-Cloche-Cycles", arena_format(arena, "%" PRIu64, result->cycles));
    if (result->status == STATUS_EXITED)
        reply_header(exchange, "X-Cloche-Exit-Code", arena_format(arena, "%d", result->exit_code));
    outcome_destroy(run->outcome);
    reply_buffer(exchange, 200, run->wants_text ? TEXT_TYPE : JSON_TYPE, &run->reply);
}

static void on_outcome(void *context, Outcome *outcome) {
    Exchange *exchange = context;
    Run *run = exchange_state(exchange);
    run->outcome = outcome;
    exchange_on_abandon(exchange, NULL);
    if (outcome->failure)
        log_event("error", "a run failed: %.200s", outcome->failure);
    exchange_work(exchange, outcome->message.size, write_reply, send_reply);
}

static void cancel(Exchange *exchange) {
    const Run *run = exchange_state(exchange);
    pool_cancel(exchange_server(exchange)->pool, run->ticket);
}

static void parse(Exchange *exchange) {
    Run *run = exchange_state(exchange);
    Fields fields = {exchange_fields(exchange, &run->problem), "", exchange_arena(exchange),
                     &run->problem};
    if (fields.object)
        read_run_request(&fields, &exchange_server(exchange)->settings->policy, NULL, &run->task);
    run->task.run.merge_stderr = run->wants_text;
}

static void submit(Exchange *exchange) {
    Run *run = exchange_state(exchange);
    if (run->problem.status) {
        reply_problem(exchange, &run->problem);
        return;
    }
    run->ticket = pool_submit(exchange_server(exchange)->pool, &run->task, PRIORITY_SINGLE,
                              on_outcome, exchange);
    if (run->ticket)
        exchange_on_abandon(exchange, cancel);
    else
        reply_refusal(exchange, 503, "every worker is busy and the queue is full");
}

static void handle_run(Exchange *exchange) {
    if (prefers_job(exchange)) {
        submit_job(exchange, JOB_RUN);
        return;
    }
    Run *run = ARENA_NEW(exchange_arena(exchange), Run);
    run->wants_text = exchange_header_has(exchange, "Accept", "text/plain") &&
                      !exchange_header_has(exchange, "Accept", JSON_TYPE);
    exchange_set_state(exchange, run, NULL);
    exchange_work(exchange, exchange_body(exchange).size, parse, submit);
}

const Route run_routes[] = {
    {"POST", "/run", handle_run, false, NULL},
    {0},
};
