// A bound on the memory that work holds beyond its request: unpacked archives, and the reports of
// submissions that are being judged. Work that does not fit waits its turn.
#pragma once

#include "base/common.h"

#include <sys/queue.h>

// What a judging is taken to hold: its module, and its tests' reports with their outputs.
#define JUDGING_BYTES (16 * MIB)

typedef struct Pass Pass;

typedef struct {
    uint64_t capacity_bytes, used_bytes;
    TAILQ_HEAD(, Pass) waiting;
    bool is_admitting;
} Gate;

// A zeroed Pass has not entered.
struct Pass {
    Gate *gate;
    uint64_t bytes;
    bool is_admitted;
    void (*admit)(void *context);
    void *context;
    TAILQ_ENTRY(Pass) link;
};

void gate_init(Gate *gate, uint64_t capacity_bytes);
// Calls `admit` now, or once there is room. Work larger than the whole bound goes in alone.
void gate_enter(Gate *gate, Pass *pass, uint64_t bytes, void (*admit)(void *context),
                void *context);
// Gives up the room, or the place in the line. Harmless on a pass that has not entered.
void gate_leave(Pass *pass);
