// The allocator, with its older functions.
#pragma once

#include <bits/allocation.h>
#include <stddef.h>
#include <stdio.h>

void *memalign(size_t alignment, size_t size);
size_t malloc_usable_size(void *block);
int malloc_trim(size_t padding);
