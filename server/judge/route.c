// Judges a submission while its client waits, or hands it to the queue.
#include "api/judge/judging.h"
#include "server/jobs/jobs.h"
#include "server/jobs/routes.h"

typedef struct {
    Problem problem;
    JudgeRequest *request; // until the judging takes it
    Pass pass;
    Judging *judging;
} JudgeCall;

static void release_call(void *call) {
    judge_request_destroy(((JudgeCall *)call)->request);
}

static void read_request(Exchange *exchange) {
    JudgeCall *call = exchange_state(exchange);
    json_t *fields = exchange_fields(exchange, &call->problem);
    if (fields)
        call->request = read_judge_request(fields, &exchange_server(exchange)->settings->policy,
                                           &call->problem);
}

static void on_judged(void *exchange, const char *verdict, Buffer *json) {
    gate_leave(&((JudgeCall *)exchange_state(exchange))->pass);
    reply_note(exchange, verdict);
    reply_buffer(exchange, 200, JSON_TYPE, json);
}

static void abandon(Exchange *exchange) {
    JudgeCall *call = exchange_state(exchange);
    if (call->judging)
        judging_cancel(call->judging);
    gate_leave(&call->pass);
}

static void start_judging(void *exchange) {
    JudgeCall *call = exchange_state(exchange);
    const Server *server = exchange_server(exchange);
    call->judging = judging_start(call->request, &(JudgingOptions){.loop = server->loop,
                                                                   .pool = server->pool,
                                                                   .priority = PRIORITY_SINGLE,
                                                                   .done = on_judged,
                                                                   .context = exchange});
    call->request = NULL;
    if (call->judging)
        return;
    gate_leave(&call->pass);
    reply_refusal(exchange, 503,
                  "too many runs are waiting: try again, or send `Prefer: respond-async`");
}

static void wait_for_room(Exchange *exchange) {
    JudgeCall *call = exchange_state(exchange);
    if (!call->request) {
        reply_problem(exchange, &call->problem);
        return;
    }
    exchange_on_abandon(exchange, abandon);
    gate_enter(&exchange_server(exchange)->jobs->gate, &call->pass, JUDGING_BYTES, start_judging,
               exchange);
}

static void post_judge(Exchange *exchange) {
    if (prefers_job(exchange)) {
        submit_job(exchange, JOB_JUDGE);
        return;
    }
    exchange_set_state(exchange, ARENA_NEW(exchange_arena(exchange), JudgeCall), release_call);
    exchange_work(exchange, exchange_body(exchange).size, read_request, wait_for_room);
}

const Route judge_routes[] = {
    {.method = "POST", .path = "/judge", .handle = post_judge},
    {0},
};
