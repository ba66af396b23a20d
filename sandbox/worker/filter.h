// The system calls that a worker may make.
#pragma once

#include "base/common.h"

#include <linux/filter.h>

// Builds the filter once, so that each worker only has to load it. False with errno set.
bool filter_build(struct sock_fprog *program);
bool filter_load(const struct sock_fprog *program);
