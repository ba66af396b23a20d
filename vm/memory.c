// Maps and protects the guest's window.
#include "vm/memory.h"

#include <sys/mman.h>

#define WINDOW_BYTES (4 * GIB)
// Accesses start below 4 GiB and are at most 64 bytes long, so this catches any overhang.
#define GUARD_BYTES PAGE_BYTES
// The large area starts this far below a huge page, so that a modest array does not cost one.
#define LARGE_AREA_LEAD_BYTES (256 * KIB)
#define SMALL_PAGE_BYTES (4 * KIB)
#define RESERVE_FLAGS (MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE)

// The kernel keeps the lowest addresses unmapped by itself.
#define LOWEST_MAPPED PAGE_BYTES

static bool protect(const Memory *memory, uint32_t start, uint32_t end, int protection) {
    return start >= end || mprotect(memory_at(memory, start), end - start, protection) == 0;
}

static bool reserve_at_zero(void) {
    size_t size = WINDOW_BYTES + GUARD_BYTES - LOWEST_MAPPED;
    void *wanted = (void *)LOWEST_MAPPED;
    void *mapped = mmap(wanted, size, PROT_NONE, RESERVE_FLAGS | MAP_FIXED_NOREPLACE, -1, 0);
    if (mapped != wanted && mapped != MAP_FAILED)
        munmap(mapped, size);
    return mapped == wanted;
}

static bool reserve_anywhere(Memory *memory) {
    memory->base = (uintptr_t)map_aligned(WINDOW_BYTES + GUARD_BYTES, PROT_NONE, MAP_NORESERVE);
    return memory->base != 0;
}

bool memory_create(Memory *memory, bool prefer_zero_base) {
    *memory =
        (Memory){.writable_start = STATIC_BASE, .heap_end = STATIC_BASE, .stack_start = STACK_TOP};
    if (!(prefer_zero_base && reserve_at_zero()) && !reserve_anywhere(memory))
        return false;
    // Small programs stay within the first and last stretch, where small pages are cheaper.
    uint32_t start = STATIC_BASE + HUGE_PAGE_BYTES, end = STACK_TOP - HUGE_PAGE_BYTES;
    madvise(memory_at(memory, start), end - start, MADV_HUGEPAGE);
    return true;
}

void memory_destroy(Memory *memory) {
    uint32_t start = memory->base ? 0 : LOWEST_MAPPED;
    munmap(memory_at(memory, start), WINDOW_BYTES + GUARD_BYTES - start);
}

static uint32_t heap_end_for(uint64_t end) {
    return align_up(end, end > STATIC_BASE + HUGE_PAGE_BYTES ? HUGE_PAGE_BYTES : PAGE_BYTES);
}

static bool set_bounds(Memory *memory, uint32_t heap_end, uint32_t stack_start) {
    const int writable = PROT_READ | PROT_WRITE;
    bool is_done = protect(memory, heap_end, memory->heap_end, PROT_NONE) &&
                   protect(memory, memory->stack_start, stack_start, PROT_NONE) &&
                   protect(memory, memory->heap_end, heap_end, writable) &&
                   protect(memory, stack_start, memory->stack_start, writable);
    if (is_done) {
        memory->heap_end = heap_end;
        memory->stack_start = stack_start;
    }
    return is_done;
}

bool memory_reset(Memory *memory, uint32_t static_end, uint32_t stack_bytes) {
    if (memory->is_used &&
        madvise(memory_at(memory, STATIC_BASE), STACK_TOP - STATIC_BASE, MADV_DONTNEED) != 0)
        return false;
    memory->is_used = true;
    if (!protect(memory, STATIC_BASE, memory->writable_start, PROT_READ | PROT_WRITE))
        return false;
    memory->writable_start = STATIC_BASE;
    // Frames and the large area share the limit, but each has room for all of it.
    uint32_t stack_start =
        STACK_TOP - align_up(2ULL * stack_bytes, HUGE_PAGE_BYTES) - LARGE_AREA_LEAD_BYTES;
    return set_bounds(memory, heap_end_for(static_end), stack_start);
}

void memory_prefault(Memory *memory, uint32_t stack_bytes) {
    const uint32_t first_pages[] = {STATIC_BASE, STATIC_BASE + PAGE_BYTES,
                                    STACK_TOP - SMALL_PAGE_BYTES};
    if (!memory_reset(memory, STATIC_BASE + 2 * PAGE_BYTES, stack_bytes))
        return;
    for (size_t i = 0; i < COUNT_OF(first_pages); i++)
        *(volatile char *)memory_at(memory, first_pages[i]) = 0;
    memory->is_used = false;
}

bool memory_seal(Memory *memory, uint32_t writable_start) {
    memory->writable_start = writable_start;
    return protect(memory, STATIC_BASE, writable_start, PROT_READ);
}

bool memory_grow(Memory *memory, uint64_t end) {
    if (end <= memory->heap_end)
        return true;
    return end <= memory->stack_start - 2 * HUGE_PAGE_BYTES &&
           set_bounds(memory, heap_end_for(end), memory->stack_start);
}
