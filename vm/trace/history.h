// What lies below each frame. That stays the same all its life, so it is kept from step to step and
// a step costs the same however deep the stack is.
#pragma once

#include "vm/check/checker.h"

typedef struct {
    uint64_t cycles_ahead; // charged for the callers' blocks, but not yet run
    uint32_t depth;        // frames of the user's below it
    uint32_t user_caller;  // the nearest of those, or NO_INDEX
} Ancestry;

typedef struct {
    VECTOR(Ancestry) frames;
    uint64_t **cycles_to_block_end; // for each function and instruction; made on first need
} CallHistory;

static inline bool is_users_frame(const Frame *frame) {
    return !frame->routine->function->is_library;
}

// Brings `frames` up to date: one entry for each of the checker's.
void update_history(Checker *checker, CallHistory *history);
// Blocks are paid for in advance; a step shows only what has run. Needs the history up to date.
uint64_t cycles_so_far(Checker *checker, CallHistory *history, Step step);
uint32_t count_user_frames(Checker *checker, CallHistory *history);
