// Giving up everything that a worker does not need.
#pragma once

#include "sandbox/worker/filter.h"

#include <sys/types.h>

// What the zygote can give up once, for all its workers. Returns the step that failed, with errno
// set, or NULL.
const char *confine_zygote(void);
// In a new worker: leaves it `socket`, as CHANNEL_FD, and the filter's calls.
bool confine_worker(pid_t zygote, int socket, const struct sock_fprog *filter);
// Under the filter, once the task is known and before any of it is parsed.
bool confine_memory(uint64_t bytes);
