// The heap's usual cases, inline: a small block comes from, or goes to, its size class's cache.
#pragma once

#include "vm/libc/state.h"

enum {
    // glibc keeps this much between blocks, so the same programs fit in the same memory and get
    // away with the same small overruns.
    BLOCK_SLACK = 8,
    SMALLEST_BLOCK = 32,
    LARGEST_EVEN_CLASS = 1024, // classes go up by 16 bytes to here, then by eighths
};

static inline void count_use(Heap *heap, int64_t change_bytes) {
    heap->used_bytes += (uint64_t)change_bytes;
    heap->peak_bytes = max_u64(heap->peak_bytes, heap->used_bytes);
}

static inline HeapPage *page_of(const Heap *heap, uint32_t address) {
    return &heap->pages[(address - heap->start) / HEAP_PAGE_BYTES];
}

static inline uint64_t live_bit(uint32_t address) {
    return 1ULL << address / BLOCK_ALIGNMENT % 64;
}

static inline bool is_small(uint64_t size) {
    return size <= LARGEST_SMALL_BLOCK - BLOCK_SLACK;
}

static inline uint32_t class_for(uint32_t size) {
    uint32_t last = max_u64(size + BLOCK_SLACK, SMALLEST_BLOCK) - 1;
    if (LIKELY(last < LARGEST_EVEN_CLASS))
        return last / BLOCK_ALIGNMENT + 1;
    last = max_u64(last - CLASS_STAGGER, LARGEST_EVEN_CLASS);
    uint32_t magnitude = 31 - __builtin_clz(last);
    return 65 + (magnitude - 10) * 8 + (last >> (magnitude - 3) & 7);
}

static inline uint32_t take_cached(Heap *heap, SizeClass *size_class) {
    uint32_t address = size_class->cached[--size_class->cached_count];
    HeapPage *page = page_of(heap, address);
    page->live |= live_bit(address);
    count_use(heap, page->block_bytes);
    return address;
}

static inline uint32_t heap_allocate(Machine *machine, uint64_t size) {
    Heap *heap = &machine->libc->heap;
    if (LIKELY(is_small(size) && heap->lists)) {
        SizeClass *size_class = &heap->lists->classes[class_for(size)];
        if (LIKELY(size_class->cached_count))
            return take_cached(heap, size_class);
    }
    return heap_allocate_slowly(machine, size);
}

static inline bool is_live(const Heap *heap, uint64_t pointer) {
    return (pointer - heap->start) / HEAP_PAGE_BYTES < heap->top_page &&
           pointer % BLOCK_ALIGNMENT == 0 && page_of(heap, pointer)->live & live_bit(pointer);
}

// False, having done nothing, for a large block or a full cache.
static inline bool put_in_cache(Heap *heap, uint32_t address) {
    HeapPage *page = page_of(heap, address);
    SizeClass *size_class = &heap->lists->classes[page->size_class];
    if (UNLIKELY(!page->block_bytes || size_class->cached_count == CACHED_BLOCKS))
        return false;
    page->live &= ~live_bit(address);
    heap->used_bytes -= page->block_bytes;
    size_class->cached[size_class->cached_count++] = address;
    return true;
}

static inline void heap_free(Machine *machine, uint64_t pointer) {
    Heap *heap = &machine->libc->heap;
    if (UNLIKELY(!is_live(heap, pointer) || !put_in_cache(heap, pointer)))
        heap_free_slowly(machine, pointer);
}
