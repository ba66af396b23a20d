// One HTTP request and its reply, as a route's handler sees them.
//
// A handler is called once the whole body is in. It replies at once, or returns and replies later
// from the loop. After the reply, the exchange and all that it owns must not be touched.
#pragma once

#include "server/server.h"

typedef struct Exchange Exchange;
typedef void Handler(Exchange *exchange);

// Each part defines a table of these, ending with a NULL method; routes.c lists the tables.
typedef struct {
    const char *method; // GET answers HEAD too
    // "/run". One "{name}" matches a segment, and a final "*" all the rest: exchange_parameter.
    // The first route that matches is taken.
    const char *path;
    Handler *handle;
    bool is_public; // needs no token, and is not rate-limited
    // Replies to a problem in another service's manner. NULL for problem+json.
    void (*refuse)(Exchange *exchange, const Problem *problem);
} Route;

Server *exchange_server(const Exchange *exchange);
// Lasts as long as the exchange.
Arena *exchange_arena(Exchange *exchange);
const char *exchange_path(const Exchange *exchange);
const char *exchange_parameter(const Exchange *exchange);
// NULL when absent.
const char *exchange_header(const Exchange *exchange, const char *name);
const char *exchange_query(const Exchange *exchange, const char *name);
// Whether a header such as Prefer or Accept lists `word`.
bool exchange_header_has(const Exchange *exchange, const char *name, const char *word);
Bytes exchange_body(const Exchange *exchange);

// The body, be it JSON, a form or bare source, together with the query, as the fields of /run.
// The exchange owns the object. Bytes that are not UTF-8 arrive in the field's _base64 twin. NULL
// after a problem.
json_t *exchange_fields(Exchange *exchange, Problem *problem);

// The handler's own state. `release` (or NULL) is called when the exchange ends, however it ends.
void exchange_set_state(Exchange *exchange, void *state, void (*release)(void *state));
void *exchange_state(const Exchange *exchange);
// `abandon` is called if the client leaves, or the service gives up, before the reply. It cancels
// whatever would have replied; the exchange then ends. Without one (NULL), the exchange waits.
void exchange_on_abandon(Exchange *exchange, Handler *abandon);
// Calls `work`, on another thread if `size` bytes are too many for the loop, then `then` on the
// loop. `work` may read the request, use the arena and call exchange_fields, but not reply. The
// exchange is not abandoned in between.
void exchange_work(Exchange *exchange, size_t size, Handler *work, Handler *then);

// Before the reply. Both strings are copied. A header that is set here replaces the default one
// (Content-Security-Policy, Cache-Control, Access-Control-Allow-Origin).
void reply_header(Exchange *exchange, const char *name, const char *value);
// A word for the log line, such as the run's status. Never anything that the client wrote.
void reply_note(Exchange *exchange, const char *result);

// Takes the buffer's contents and leaves it empty. `type` may be NULL when there is no body.
void reply_buffer(Exchange *exchange, int status, const char *type, Buffer *body);
// For bytes that last as long as the process.
void reply_static(Exchange *exchange, int status, const char *type, Bytes body);
// Takes the reference.
void reply_json(Exchange *exchange, int status, json_t *body);
// 429 and 503 get a Retry-After.
void reply_problem(Exchange *exchange, const Problem *problem);
void reply_refusal(Exchange *exchange, int status, const char *format, ...) PRINTF_LIKE(3);

#define JSON_TYPE "application/json"
#define TEXT_TYPE "text/plain; charset=utf-8"
