// Regions on mmap. Read-only pages count against no data limit, so reserving costs nothing.
#include "vm/check/region.h"

#include "vm/memory.h"

#include <sys/mman.h>

#define FIRST_WRITABLE_BYTES (256 * KIB)
#define HUGE_PAGES_FROM_BYTES (2 * MIB)

bool region_reserve(Region *region, uint64_t bytes) {
    bytes = align_up(bytes, PAGE_BYTES);
    void *start = mmap(NULL, bytes, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED)
        return false;
    *region = (Region){.start = start, .reserved_bytes = bytes};
    return true;
}

bool region_open(Region *region, uint64_t offset, uint64_t bytes) {
    uint64_t first = offset & ~(PAGE_BYTES - 1);
    uint64_t end = align_up(offset + bytes, PAGE_BYTES);
    return end <= region->reserved_bytes &&
           mprotect(region->start + first, end - first, PROT_READ | PROT_WRITE) == 0;
}

bool region_grow(Region *region, uint64_t bytes) {
    uint64_t had = region->writable_bytes;
    if (bytes <= had)
        return true;
    if (bytes > region->reserved_bytes)
        return false;
    uint64_t wanted = max_u64(bytes, had + max_u64(had / 2, FIRST_WRITABLE_BYTES));
    wanted = align_up(wanted, had < HUGE_PAGES_FROM_BYTES ? PAGE_BYTES : HUGE_PAGES_FROM_BYTES);
    wanted = min_u64(wanted, region->reserved_bytes);
    if (!region_open(region, had, wanted - had))
        return false;
    // A region that has kept growing is dense, and huge pages spare it most of its page faults.
    if (had >= HUGE_PAGES_FROM_BYTES)
        madvise(region->start + had, wanted - had, MADV_HUGEPAGE);
    region->writable_bytes = wanted;
    return true;
}

void region_release(Region *region) {
    if (region->start)
        munmap(region->start, region->reserved_bytes);
    *region = (Region){0};
}
