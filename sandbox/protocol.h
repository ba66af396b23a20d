// What the daemon, the zygote and the workers say to each other.
//
//   daemon --- control socket --- zygote      orders one way, notices the other
//      |                            | fork
//      +------ a socket each ---- worker      READY <, TASK >, COMPILED <, OUTCOME <
//
// The zygote never sees a task, so a worker starts with nothing of any request in its memory. A
// worker holds no other descriptor than its socket, so it cannot address the zygote.
#pragma once

#include "base/common.h"

// The control socket in the zygote, and a worker's own socket in the worker.
enum { CHANNEL_FD = 3 };

enum { MAX_WORKER_PROCESSES = 4096 };

typedef enum {
    ORDER_START_SPARE, // each start comes with the worker's socket
    ORDER_START,       // its task is waiting, so it does not warm up
    ORDER_START_PROBE, // a worker that makes a forbidden call
    ORDER_END,
    ORDER_END_AND_REPORT,
} OrderKind;

typedef struct {
    uint64_t worker_id;
    uint64_t kind;
} Order;

// The zygote's first message.
typedef struct {
    char version[16];
    char error[240]; // empty when it is ready
} Greeting;

enum { NEVER_STARTED = -1 };

typedef struct {
    uint64_t worker_id;
    int64_t wait_status; // or NEVER_STARTED
} Notice;

typedef enum { EXIT_NOT_CONFINED = 70, EXIT_BAD_TASK, EXIT_NO_MEMORY } WorkerExit;

typedef enum { FRAME_READY = 1, FRAME_TASK, FRAME_COMPILED, FRAME_OUTCOME } FrameKind;

typedef struct {
    uint64_t kind;
    uint64_t size; // of what follows; but in READY, which precedes any task, the worker's pid
} FrameHeader;
