// Version ranges as npm writes them: "*", "10.x", "^10.1.0", ">=9 <11", "9 - 10", "9 || 10".
#pragma once

#include "base/common.h"

typedef struct {
    uint64_t parts[3];
} Version;

// A range that cannot be read holds nothing.
bool version_is_in_range(Version version, const char *range);
