// For the daemon's small records, whose size no request chooses.
#pragma once

#include <stdlib.h>

// Zeroed. A process that cannot get a few hundred bytes cannot report it either, so it ends.
static inline __attribute__((returns_nonnull)) void *allocate_record(size_t size) {
    void *record = calloc(1, size);
    if (!record)
        abort();
    return record;
}

#define NEW_RECORD(Type) ((Type *)allocate_record(sizeof(Type)))
