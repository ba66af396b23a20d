#include "base/pages.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

char *map_aligned(size_t size, int protection, int flags) {
    char *mapped =
        mmap(NULL, size + HUGE_PAGE_BYTES, protection, MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0);
    if (mapped == MAP_FAILED)
        return NULL;
    size_t lead = align_up((uintptr_t)mapped, HUGE_PAGE_BYTES) - (uintptr_t)mapped;
    if (lead)
        munmap(mapped, lead);
    munmap(mapped + lead + size, HUGE_PAGE_BYTES - lead);
    return mapped + lead;
}

char *map_huge_pages(size_t size) {
    char *start = map_aligned(size, PROT_READ | PROT_WRITE, 0);
    if (start)
        madvise(start, size, MADV_HUGEPAGE);
    return start;
}

void prefer_huge_pages(void *block, size_t size) {
    if (!block || size < HUGE_PAGE_BYTES)
        return;
    // All of its pages, so that the block stays one mapping, which realloc can move without
    // copying.
    uintptr_t start = (uintptr_t)block & -(uintptr_t)getpagesize();
    madvise((void *)start, (uintptr_t)block + malloc_usable_size(block) - start, MADV_HUGEPAGE);
}
