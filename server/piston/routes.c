// Piston's routes, under its own prefix and under that of its public service.
#include "api/piston/execution.h"
#include "base/text.h"
#include "server/exchange.h"

typedef struct {
    json_t *fields;
    Problem problem;
    Task task;
    Ticket *ticket;
    Outcome *outcome, *merged;
    Buffer reply;
} PistonCall;

static void refuse_as_piston(Exchange *exchange, const Problem *problem) {
    Buffer json = {0};
    buffer_append_text(&json, "{\"message\":");
    append_json_string(&json, bytes_of(problem->detail));
    buffer_append_text(&json, "}\n");
    reply_buffer(exchange, problem->status, JSON_TYPE, &json);
}

static void release_call(void *state) {
    PistonCall *call = state;
    json_decref(call->fields);
    outcome_destroy(call->outcome);
    outcome_destroy(call->merged);
    buffer_free(&call->reply);
}

// Whatever the content type: Piston's own Node client sends none.
static void read_request(Exchange *exchange) {
    PistonCall *call = exchange_state(exchange);
    const Settings *settings = exchange_server(exchange)->settings;
    call->fields = parse_json_object(exchange_body(exchange), &call->problem);
    if (call->fields)
        read_piston_request(&(Fields){call->fields, "", exchange_arena(exchange), &call->problem},
                            &settings->policy, settings->wide_limits, &call->task);
}

static void write_reply(Exchange *exchange) {
    PistonCall *call = exchange_state(exchange);
    write_piston_result(&call->reply, call->outcome, call->merged);
}

static void send_reply(Exchange *exchange) {
    PistonCall *call = exchange_state(exchange);
    reply_note(exchange, status_name(call->outcome->run.status));
    reply_buffer(exchange, 200, JSON_TYPE, &call->reply);
}

static void on_outcome(void *context, Outcome *outcome) {
    Exchange *exchange = context;
    PistonCall *call = exchange_state(exchange);
    *(call->outcome ? &call->merged : &call->outcome) = outcome;
    call->ticket = NULL;
    if (!call->merged && piston_needs_merged_run(outcome)) {
        call->task.run.merge_stderr = true;
        call->task.run.explain_crash = false;
        call->ticket = pool_submit(exchange_server(exchange)->pool, &call->task, PRIORITY_SINGLE,
                                   on_outcome, exchange);
    }
    if (!call->ticket) {
        exchange_on_abandon(exchange, NULL);
        exchange_work(exchange, call->outcome->message.size, write_reply, send_reply);
    }
}

static void abandon(Exchange *exchange) {
    pool_cancel(exchange_server(exchange)->pool, ((PistonCall *)exchange_state(exchange))->ticket);
}

static void start_run(Exchange *exchange) {
    PistonCall *call = exchange_state(exchange);
    if (call->problem.status) {
        reply_problem(exchange, &call->problem);
        return;
    }
    call->ticket = pool_submit(exchange_server(exchange)->pool, &call->task, PRIORITY_SINGLE,
                               on_outcome, exchange);
    if (call->ticket)
        exchange_on_abandon(exchange, abandon);
    else
        reply_refusal(exchange, 503, "too many runs are waiting");
}

static void execute(Exchange *exchange) {
    exchange_set_state(exchange, ARENA_NEW(exchange_arena(exchange), PistonCall), release_call);
    exchange_work(exchange, exchange_body(exchange).size, read_request, start_run);
}

static void list_runtimes(Exchange *exchange) {
    reply_json(exchange, 200,
               json_pack("[{ss ss s[s] ss}]", "language", "c", "version", PISTON_C_VERSION,
                         "aliases", "gcc", "runtime", "gcc"));
}

#define PISTON_ROUTE(verb, route_path, handler) \
    { .method = verb, .path = route_path, .handle = handler, .refuse = refuse_as_piston }

const Route piston_routes[] = {
    PISTON_ROUTE("POST", "/api/v2/execute", execute),
    PISTON_ROUTE("GET", "/api/v2/runtimes", list_runtimes),
    PISTON_ROUTE("POST", "/api/v2/piston/execute", execute),
    PISTON_ROUTE("GET", "/api/v2/piston/runtimes", list_runtimes),
    {0},
};
