// Memory in huge pages, where one fault does the work of 512.
#pragma once

#include "base/common.h"

#define HUGE_PAGE_BYTES (2 * MIB)

// Private, zeroed, and starting where a huge page would. `flags` are added to mmap's. NULL if the
// kernel refuses.
char *map_aligned(size_t size, int protection, int flags);
// Likewise, writable, and in huge pages if the kernel has them.
char *map_huge_pages(size_t size);
// For a block from malloc that is about to be filled. Does nothing to a small one.
void prefer_huge_pages(void *block, size_t size);
