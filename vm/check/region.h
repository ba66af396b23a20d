// Address space that reads as zero, and is made writable from its start as it is needed.
#pragma once

#include "base/common.h"

typedef struct {
    char *start;
    uint64_t reserved_bytes, writable_bytes;
} Region;

bool region_reserve(Region *region, uint64_t bytes);
// Makes at least the first `bytes` writable.
bool region_grow(Region *region, uint64_t bytes);
// Makes the pages around a range writable, for a region that is not used from its start.
bool region_open(Region *region, uint64_t offset, uint64_t bytes);
void region_release(Region *region);
