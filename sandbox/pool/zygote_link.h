// The daemon's handle on one zygote process.
#pragma once

#include "base/buffer.h"
#include "sandbox/protocol.h"

#include <sys/queue.h>
#include <uv.h>

typedef struct ZygoteLink ZygoteLink;
typedef enum { ZYGOTE_STARTING, ZYGOTE_READY, ZYGOTE_DEAD } ZygoteState;

// Called from the loop when the state has changed.
typedef void ZygoteObserver(void *context);

// The caller holds one reference. NULL, with the reason in `error`, if it cannot be started.
ZygoteLink *zygote_start(uv_loop_t *loop, const char *path, ZygoteObserver *observer, void *context,
                         Buffer *error);
void zygote_retain(ZygoteLink *zygote);
// The last release ends the process and all its workers.
void zygote_release(ZygoteLink *zygote);
ZygoteState zygote_state(const ZygoteLink *zygote);
// Whether /proc hides it, as it then does its workers.
bool zygote_is_hidden(const ZygoteLink *zygote);
// Why it is dead.
const char *zygote_error(const ZygoteLink *zygote);
// For a zygote that has stopped obeying. Its state changes later, from the loop.
void zygote_kill(ZygoteLink *zygote);

// Takes the socket, and returns the new worker's id.
uint64_t zygote_start_worker(ZygoteLink *zygote, OrderKind kind, int socket);
void zygote_end_worker(ZygoteLink *zygote, uint64_t worker_id);

// A question about how a worker ended.
typedef struct Inquest {
    uint64_t worker_id;
    // Called once, from the loop. The status is NEVER_STARTED too if the zygote dies first.
    void (*conclude)(void *context, int wait_status);
    void *context;
    LIST_ENTRY(Inquest) link;
} Inquest;

// Ends the worker too. The zygote is not dead.
void zygote_open_inquest(ZygoteLink *zygote, Inquest *inquest);
void zygote_drop_inquest(Inquest *inquest);
