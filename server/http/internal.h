// What the files of the HTTP layer share.
#pragma once

#include "server/exchange.h"
#include "server/http/http.h"
#include "server/routes.h"

#include <arpa/inet.h>
#include <microhttpd.h>
#include <sys/queue.h>

// Bodies and replies up to this size are never refused for lack of memory, since the limit on
// connections bounds them. So large uploads cannot crowd out ordinary requests.
#define SMALL_MESSAGE_BYTES (64 * KIB)

typedef struct Connection {
    int socket;
    uint64_t deadline_ms; // for the client to finish sending or reading; 0 while it waits for us
    Exchange *exchange;
    bool has_unread_body;
    LIST_ENTRY(Connection) link;
} Connection;

typedef struct Lingerer Lingerer;

typedef struct {
    int socket;
    char url[128];
    bool is_loopback;
} Listener;

struct Http {
    Server *server;
    struct MHD_Daemon *daemon;
    Listener listener;
    Bytes tls_certificate, tls_key;
    uv_poll_t poll;
    uv_check_t runner;
    uv_idle_t spinner;
    uv_timer_t sweeper;
    uint32_t open_handles;
    bool has_work; // for libmicrohttpd
    LIST_HEAD(, Connection) connections;
    LIST_HEAD(, Lingerer) lingerers;
    uint32_t lingerer_count;
    HttpStatistics statistics;
    Arena arena;
};

typedef struct {
    const char *name, *value;
} Header;

struct Exchange {
    Http *http;
    Connection *connection;
    struct MHD_Connection *transport;
    const char *method, *path, *parameter;
    RouteMatch match;
    char id[65], client[INET6_ADDRSTRLEN];
    uint64_t start_ns;
    Problem refusal; // found before the handler was called; the body is then dropped
    Buffer body;
    json_t *fields;
    uint64_t held_bytes;

    bool is_handled, is_suspended, is_abandoned;
    void *state;
    void (*release)(void *state);
    Handler *abandon;
    uv_work_t work_request;
    Handler *work, *after_work; // not NULL while another thread is at work

    VECTOR(Header) headers;
    const char *note;
    int status; // 0 until the reply is made
    size_t reply_bytes;
    struct MHD_Response *response;
    Arena arena;
};

// listener.c
bool listener_open(Listener *listener, const Settings *settings, Buffer *error);

// http.c
// Has libmicrohttpd run before the loop next sleeps.
void http_wake(Http *http);
void connection_allow(Http *http, Connection *connection, uint64_t seconds);

// exchange.c
enum MHD_Result on_request(void *http, struct MHD_Connection *transport, const char *path,
                           const char *method, const char *version, const char *data, size_t *size,
                           void **exchange);
void on_request_end(void *http, struct MHD_Connection *transport, void **exchange,
                    enum MHD_RequestTerminationCode reason);
void exchange_resume(Exchange *exchange);
bool exchange_can_be_abandoned(const Exchange *exchange);
// Counts bytes against --request-memory. False if there is no room.
bool exchange_hold(Exchange *exchange, uint64_t bytes);

// admission.c: sets `refusal` unless the request may go on.
void admit_request(Exchange *exchange);
bool is_preflight(const Exchange *exchange);
void answer_preflight(Exchange *exchange);
// The request's Origin, if that may read the reply.
const char *allowed_origin(const Exchange *exchange);

// request.c
// UINT64_MAX when the body is chunked.
uint64_t announced_body_bytes(const Exchange *exchange);

// linger.c
void linger(Http *http, int socket);
// Ends those whose time is up, or all.
void end_lingering(Http *http, bool ends_all);
