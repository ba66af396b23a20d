// The running service: what every route can reach.
//
// One thread runs a libuv loop that serves all connections and all workers. Nothing may block it:
// slow work goes to exchange_work or uv_queue_work, or to a thread that answers by uv_async_send.
#pragma once

#include "sandbox/pool.h"
#include "server/settings.h"

typedef struct Access Access;
typedef struct Http Http;
typedef struct Jobs Jobs;
typedef struct Metrics Metrics;

typedef struct {
    const Settings *settings;
    uv_loop_t *loop;
    Pool *pool;
    Access *access;
    Metrics *metrics;
    Http *http;
    Jobs *jobs;
    bool is_draining; // asked to stop: finishing what is running, taking nothing new
} Server;

// One line of JSON on stderr, from any thread. `level` is "info", "warning" or "error".
void log_event(const char *level, const char *format, ...) PRINTF_LIKE(2);
