// Keeps a working zygote at hand: proves the first, replaces a dead one, and retires an old one.
#pragma once

#include "sandbox/pool/zygote_link.h"

typedef struct {
    uv_loop_t *loop;
    char *worker_path;
    ZygoteLink *current;   // ready, or NULL
    ZygoteLink *successor; // starting, or NULL
    uint64_t started_ms, start_count;
    uint64_t fork_count; // of the current one
    bool wants_successor;
    Buffer error; // why the last one failed
    ZygoteObserver *observer;
    void *context;
} Nursery;

// Runs the loop until a zygote is ready and its filter has killed a worker. `worker_path` may be
// NULL. From then on the observer hears when `current` changes. On failure, see `error`.
bool nursery_open(Nursery *nursery, uv_loop_t *loop, const char *worker_path,
                  ZygoteObserver *observer, void *context);
void nursery_close(Nursery *nursery);
// Starts a successor if one is due. True if one is still wanted, so that it should be asked again.
bool nursery_tend(Nursery *nursery);
