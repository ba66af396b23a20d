// From a guest's FILE pointer to its stream, quickly for the standard ones.
#pragma once

#include "vm/libc/state.h"

static inline uint64_t stream_handle(uint32_t slot) {
    return FIRST_HANDLE + (uint64_t)slot * HANDLE_STRIDE;
}

static inline Stream *stream_for(Machine *machine, uint64_t handle) {
    Stream *standard = machine->libc->streams.standard;
    if (handle == stream_handle(STREAM_IN))
        return &standard[STREAM_IN];
    return handle == stream_handle(STREAM_OUT) ? &standard[STREAM_OUT]
                                               : stream_find(machine, handle);
}

// The stream that the guest's `stdin` or `stdout` names now.
static inline Stream *current_stream(Machine *machine, uint32_t slot) {
    Streams *streams = &machine->libc->streams;
    uint64_t handle;
    memcpy(&handle, streams->variables[slot], sizeof handle);
    return LIKELY(handle == stream_handle(slot)) ? &streams->standard[slot]
                                                 : stream_find(machine, handle);
}
