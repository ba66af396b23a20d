// The classes and cases of Unicode's characters, which scripts/unicode_tables.py writes.
#pragma once

#include "base/common.h"

enum { UNICODE_END = 0x110000, UNICODE_TRAIT_BITS = 11 };

// Each range is its first character above its traits, and lasts until the next. From the lowest
// bit: upper, lower, alpha, space, print, graph, blank, cntrl and punct, then two bits of width.
extern const uint32_t unicode_ranges[];
extern const size_t unicode_range_count;

// Every `stride`th character from `first` to `last` changes by the same amount.
typedef struct {
    uint32_t first, last, stride;
    int32_t change;
} CaseRun;

// Ascending, and ended by a stride of 0.
extern const CaseRun unicode_to_lower[], unicode_to_upper[];
