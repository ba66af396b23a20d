// Making the reply, with the headers that every reply has.
#include "server/http/internal.h"

#include <stdlib.h>
#include <string.h>

static const char exposed_headers[] =
    "Location, Retry-After, X-Request-Id, X-Cloche-Status, X-Cloche-Exit-Code, X-Cloche-Cycles";

void reply_header(Exchange *exchange, const char *name, const char *value) {
    Arena *arena = &exchange->arena;
    VECTOR_PUSH(arena, &exchange->headers,
                (Header){arena_string(arena, name), arena_string(arena, value)});
}

void reply_note(Exchange *exchange, const char *result) {
    exchange->note = arena_string(&exchange->arena, result);
}

static void add_default(struct MHD_Response *response, const char *name, const char *value) {
    if (value && !MHD_get_response_header(response, name))
        MHD_add_response_header(response, name, value);
}

static void add_headers(const Exchange *exchange, const char *type) {
    struct MHD_Response *response = exchange->response;
    const Server *server = exchange_server(exchange);
    for (uint32_t i = 0; i < exchange->headers.count; i++)
        MHD_add_response_header(response, exchange->headers.items[i].name,
                                exchange->headers.items[i].value);
    add_default(response, "Content-Type", type);
    add_default(response, "X-Request-Id", exchange->id);
    // A program's output must never be taken for a page.
    add_default(response, "X-Content-Type-Options", "nosniff");
    add_default(response, "Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
    add_default(response, "Cache-Control", "no-store");
    if (exchange->status == 429 || exchange->status == 503)
        add_default(response, "Retry-After", "1");
    if (server->is_draining)
        add_default(response, "Connection", "close");
    if (server->settings->cors_origins.count)
        MHD_add_response_header(response, "Vary", "Origin");
    const char *origin = allowed_origin(exchange);
    add_default(response, "Access-Control-Allow-Origin", origin);
    add_default(response, "Access-Control-Expose-Headers", origin ? exposed_headers : NULL);
}

static void reply_with(Exchange *exchange, int status, const char *type, Bytes body,
                       enum MHD_ResponseMemoryMode mode) {
    exchange->status = status;
    exchange->reply_bytes = body.size;
    exchange->response = MHD_create_response_from_buffer(body.size, (void *)body.data, mode);
    if (exchange->response)
        add_headers(exchange, type);
    else if (mode == MHD_RESPMEM_MUST_FREE)
        free((void *)body.data);
    exchange_resume(exchange);
}

void reply_static(Exchange *exchange, int status, const char *type, Bytes body) {
    reply_with(exchange, status, type, body, MHD_RESPMEM_PERSISTENT);
}

#define PROBLEM_TYPE "application/problem+json"

void reply_buffer(Exchange *exchange, int status, const char *type, Buffer *body) {
    static const char no_memory[] =
        "{\"type\":\"about:blank\",\"title\":\"Service Unavailable\",\"status\":503,"
        "\"detail\":\"the service has no memory to spare for this reply now\"}\n";
    // A client that reads slowly keeps its reply in our memory.
    if (body->failed ||
        (body->size > SMALL_MESSAGE_BYTES && !exchange_hold(exchange, body->size))) {
        buffer_free(body);
        reply_static(exchange, 503, PROBLEM_TYPE, (Bytes){no_memory, sizeof no_memory - 1});
        return;
    }
    Bytes taken = {body->data, body->size};
    *body = (Buffer){0};
    reply_with(exchange, status, type, taken, MHD_RESPMEM_MUST_FREE);
}

static int append_piece(const char *piece, size_t size, void *text) {
    buffer_append(text, piece, size);
    return 0;
}

void reply_json(Exchange *exchange, int status, json_t *body) {
    Buffer text = {0};
    if (json_dump_callback(body, append_piece, &text, JSON_COMPACT | JSON_ENCODE_ANY) != 0)
        text.failed = true;
    buffer_append_byte(&text, '\n');
    json_decref(body);
    reply_buffer(exchange, status, JSON_TYPE, &text);
}

void reply_problem(Exchange *exchange, const Problem *problem) {
    const Route *route = exchange->match.route;
    if (route && route->refuse) {
        route->refuse(exchange, problem);
        return;
    }
    Buffer json = {0};
    write_problem_json(&json, problem);
    reply_buffer(exchange, problem->status, PROBLEM_TYPE, &json);
}

void reply_refusal(Exchange *exchange, int status, const char *format, ...) {
    Problem problem = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem.detail, sizeof problem.detail, format, arguments);
    va_end(arguments);
    reply_problem(exchange, &problem);
}
