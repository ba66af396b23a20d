// The listening socket and its connections.
#pragma once

#include "server/server.h"

// NULL with the reason in `error`.
Http *http_start(Server *server, Buffer *error);
// "http://127.0.0.1:8080"
const char *http_url(const Http *http);
bool http_is_loopback_only(const Http *http);

typedef struct {
    uint32_t connections, exchanges;
    uint64_t held_bytes;
} HttpStatistics;

HttpStatistics http_statistics(const Http *http);

// The steps of stopping, in order.
void http_stop_listening(Http *http);
// Answers 503 to the requests that are still waiting.
void http_give_up(Http *http);
// False, having done nothing, while a handler still holds an exchange.
bool http_stop(Http *http);
