// How much of the machine this process may use, in a container or not.
#pragma once

#include "base/common.h"

typedef struct {
    uint64_t processors, memory_bytes;
} Resources;

Resources available_resources(void);
// Lowers them to the limits of a control group, of either version, and of its ancestors.
// `membership` is the text of /proc/self/cgroup, and `root` is where the groups are mounted.
void apply_control_groups(Resources *resources, const char *membership, const char *root);
