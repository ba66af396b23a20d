// The life of an exchange: headers, body, handler, reply, log line.
#include "server/http/internal.h"

#include "base/text.h"
#include "sandbox/record.h"
#include "server/log.h"
#include "server/metrics.h"

#include <inttypes.h>
#include <string.h>
#include <sys/random.h>

// Parsing or writing this much takes a few milliseconds.
#define INLINE_WORK_BYTES (256 * KIB)

// As nginx logs a client that left before its reply.
enum { CLIENT_LEFT = 499 };

static void choose_id(Exchange *exchange) {
    const char *given = exchange_header(exchange, "X-Request-Id");
    const char *plain = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._-";
    if (given && *given && !given[strspn(given, plain)] && strlen(given) < sizeof exchange->id) {
        snprintf(exchange->id, sizeof exchange->id, "%s", given);
        return;
    }
    uint64_t number;
    if (getrandom(&number, sizeof number, GRND_NONBLOCK) != sizeof number)
        number = exchange->start_ns;
    snprintf(exchange->id, sizeof exchange->id, "%016" PRIx64, number);
}

static Exchange *open_exchange(Http *http, struct MHD_Connection *transport, const char *method,
                               const char *path) {
    Exchange *exchange = NEW_RECORD(Exchange);
    Arena *arena = &exchange->arena;
    exchange->http = http;
    exchange->transport = transport;
    exchange->connection =
        MHD_get_connection_info(transport, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    exchange->connection->exchange = exchange;
    exchange->start_ns = uv_hrtime();
    exchange->method = arena_string(arena, method);
    exchange->path = arena_string(arena, path);
    exchange->match = find_route(method, path);
    Bytes parameter = exchange->match.parameter;
    exchange->parameter = arena_copy(arena, parameter.data ?: "", parameter.size);
    choose_id(exchange);
    http->statistics.exchanges++;
    connection_allow(http, exchange->connection, http->server->settings->request_seconds);
    return exchange;
}

bool exchange_hold(Exchange *exchange, uint64_t bytes) {
    uint64_t *total = &exchange->http->statistics.held_bytes;
    bool is_small = exchange->held_bytes + bytes <= 3 * SMALL_MESSAGE_BYTES;
    // Alone among the large ones, it gets what it needs, or it could never be served.
    bool is_alone = *total - exchange->held_bytes <= MIB;
    if (!is_small && !is_alone && *total + bytes > exchange->http->server->settings->request_memory)
        return false;
    exchange->held_bytes += bytes;
    *total += bytes;
    return true;
}

static void drop_body(Exchange *exchange) {
    buffer_free(&exchange->body);
    exchange->http->statistics.held_bytes -= exchange->held_bytes;
    exchange->held_bytes = 0;
}

static void take_body(Exchange *exchange, const char *data, size_t size) {
    if (exchange->refusal.status)
        return;
    uint64_t most = exchange->http->server->settings->max_body;
    buffer_append(&exchange->body, data, size);
    // Held twice: as it came, and parsed.
    if (exchange->body.size > most)
        refuse(&exchange->refusal, 413, "the body is larger than %" PRIu64 " bytes", most);
    else if (exchange->body.failed || !exchange_hold(exchange, 2 * size))
        refuse(&exchange->refusal, 503, "the service has no memory to spare for this body now");
    if (exchange->refusal.status)
        drop_body(exchange);
}

static enum MHD_Result send_reply(Exchange *exchange) {
    if (!exchange->response)
        return MHD_NO;
    connection_allow(exchange->http, exchange->connection,
                     exchange->http->server->settings->request_seconds);
    return MHD_queue_response(exchange->transport, (unsigned)exchange->status, exchange->response);
}

// A small body is read even when it is refused, so that the connection can be used again.
static enum MHD_Result take_headers(Exchange *exchange) {
    admit_request(exchange);
    bool is_worth_reading = announced_body_bytes(exchange) <= SMALL_MESSAGE_BYTES &&
                            !exchange_header(exchange, "Expect");
    if (!exchange->refusal.status || is_worth_reading)
        return MHD_YES;
    exchange->is_handled = true;
    exchange->connection->has_unread_body = true;
    reply_problem(exchange, &exchange->refusal);
    return send_reply(exchange);
}

static void handle(Exchange *exchange) {
    exchange->is_handled = true;
    connection_allow(exchange->http, exchange->connection, 0);
    if (exchange->refusal.status)
        reply_problem(exchange, &exchange->refusal);
    else if (is_preflight(exchange))
        answer_preflight(exchange);
    else
        exchange->match.route->handle(exchange);
}

// Called with the headers, with each piece of the body, at the body's end, and after a resumption.
enum MHD_Result on_request(void *http, struct MHD_Connection *transport, const char *path,
                           const char *method, const char *version, const char *data, size_t *size,
                           void **slot) {
    (void)version;
    Exchange *exchange = *slot;
    if (!exchange)
        return take_headers(*slot = open_exchange(http, transport, method, path));
    if (*size) {
        take_body(exchange, data, *size);
        *size = 0;
        return MHD_YES;
    }
    if (!exchange->is_handled)
        handle(exchange);
    if (exchange->is_abandoned)
        return MHD_NO;
    if (exchange->status)
        return send_reply(exchange);
    exchange->is_suspended = true;
    MHD_suspend_connection(transport);
    return MHD_YES;
}

void exchange_resume(Exchange *exchange) {
    if (!exchange->is_suspended)
        return;
    exchange->is_suspended = false;
    MHD_resume_connection(exchange->transport);
    http_wake(exchange->http);
}

bool exchange_can_be_abandoned(const Exchange *exchange) {
    return exchange->is_suspended && exchange->abandon && !exchange->work;
}

// The route stands for the path, because a path can hold a job's id, which is its only key.
static void log_request(const Exchange *exchange, const char *route, int status, double seconds) {
    Buffer line = {0};
    log_open_line(&line, status >= 500 ? "warning" : "info");
    buffer_format(&line, ",\"id\":\"%s\",\"client\":\"%s\",\"method\":", exchange->id,
                  exchange->client);
    append_json_string(&line, (Bytes){exchange->method, strnlen(exchange->method, 16)});
    buffer_format(&line,
                  ",\"route\":\"%s\",\"status\":%d,\"bytes_in\":%zu,\"bytes_out\":%zu,\"ms\":%.2f",
                  route, status, exchange->body.size, exchange->reply_bytes, seconds * 1000);
    if (exchange->note) {
        buffer_append_text(&line, ",\"result\":");
        append_json_string(&line, bytes_of(exchange->note));
    }
    log_close_line(&line);
}

void on_request_end(void *context, struct MHD_Connection *transport, void **slot,
                    enum MHD_RequestTerminationCode reason) {
    (void)transport, (void)reason;
    Http *http = context;
    Exchange *exchange = *slot;
    if (!exchange)
        return;
    const Server *server = http->server;
    const char *route = exchange->match.route ? exchange->match.route->path : "unknown";
    int status = exchange->status ?: CLIENT_LEFT;
    double seconds = (double)(uv_hrtime() - exchange->start_ns) / 1e9;
    metrics_count_request(server->metrics, route, status, seconds);
    if (!server->settings->quiet)
        log_request(exchange, route, status, seconds);

    if (exchange->release)
        exchange->release(exchange->state);
    if (exchange->response)
        MHD_destroy_response(exchange->response);
    exchange->connection->exchange = NULL;
    connection_allow(http, exchange->connection, server->settings->idle_seconds);
    http->statistics.exchanges--;
    drop_body(exchange);
    json_decref(exchange->fields);
    arena_release(&exchange->arena);
    free(exchange);
    *slot = NULL;
}

void exchange_set_state(Exchange *exchange, void *state, void (*release)(void *state)) {
    exchange->state = state;
    exchange->release = release;
}

void *exchange_state(const Exchange *exchange) {
    return exchange->state;
}

void exchange_on_abandon(Exchange *exchange, Handler *abandon) {
    exchange->abandon = abandon;
}

static void do_work(uv_work_t *request) {
    Exchange *exchange = request->data;
    exchange->work(exchange);
}

static void end_work(uv_work_t *request, int status) {
    (void)status;
    Exchange *exchange = request->data;
    exchange->work = NULL;
    exchange->after_work(exchange);
}

void exchange_work(Exchange *exchange, size_t size, Handler *work, Handler *then) {
    if (size <= INLINE_WORK_BYTES) {
        work(exchange);
        then(exchange);
        return;
    }
    exchange->work = work;
    exchange->after_work = then;
    exchange->work_request.data = exchange;
    uv_queue_work(exchange->http->server->loop, &exchange->work_request, do_work, end_work);
}
