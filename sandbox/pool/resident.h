// How much memory another process holds.
#pragma once

#include "base/common.h"

// As the kernel counts it; 0 if /proc does not say.
uint64_t resident_bytes(uint64_t pid);
