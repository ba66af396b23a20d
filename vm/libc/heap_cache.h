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
    if (heap->used_bytes > heap->peak_bytes)
        heap->peak_bytes = heap->used_bytes;
}

static inline HeapPage *page_of(const Heap *heap, uint64_t address) {
    return &heap->pages[(address - heap->start) / HEAP_PAGE_BYTES];
}

static inline uint64_t live_bit(uint32_t address) {
    return 1ULL << address / BLOCK_ALIGNMENT % 64;
}

static inline bool is_small(uint64_t size) {
    return size <= LARGEST_SMALL_BLOCK - BLOCK_SLACK;
}

static inline bool is_in_even_class(uint64_t size) {
    return size <= LARGEST_EVEN_CLASS - BLOCK_SLACK;
}

static inline uint32_t class_for(uint64_t size) {
    if (LIKELY(is_in_even_class(size)))
        return max_u64(size + BLOCK_SLACK + BLOCK_ALIGNMENT - 1, SMALLEST_BLOCK) / BLOCK_ALIGNMENT;
    uint32_t last = max_u64(size + BLOCK_SLACK - 1 - CLASS_STAGGER, LARGEST_EVEN_CLASS);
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

// NULL unless its cache has a block of this size.
static inline SizeClass *class_in_stock(const Heap *heap, uint64_t size) {
    if (UNLIKELY(!heap->lists) || (UNLIKELY(!is_in_even_class(size)) && !is_small(size)))
        return NULL;
    SizeClass *size_class = &heap->lists->classes[class_for(size)];
    return LIKELY(size_class->cached_count) ? size_class : NULL;
}

static inline uint32_t heap_allocate(Machine *machine, uint64_t size) {
    Heap *heap = &machine->libc->heap;
    SizeClass *size_class = class_in_stock(heap, size);
    return LIKELY(size_class) ? take_cached(heap, size_class) : heap_allocate_slowly(machine, size);
}

static inline bool is_live(const Heap *heap, uint64_t pointer) {
    return (pointer - heap->start) / HEAP_PAGE_BYTES < heap->top_page &&
           pointer % BLOCK_ALIGNMENT == 0 && page_of(heap, pointer)->live & live_bit(pointer);
}

// The block has to be live. False, having done nothing, for a large block or a full cache.
static inline bool put_in_cache(Heap *heap, uint64_t address) {
    HeapPage *page = page_of(heap, address);
    SizeClass *size_class = &heap->lists->classes[page->size_class];
    if (UNLIKELY(!page->block_bytes || size_class->cached_count == CACHED_BLOCKS))
        return false;
    page->live ^= live_bit(address);
    heap->used_bytes -= page->block_bytes;
    size_class->cached[size_class->cached_count++] = address;
    return true;
}

static inline void heap_free(Machine *machine, uint64_t pointer) {
    Heap *heap = &machine->libc->heap;
    if (UNLIKELY(!is_live(heap, pointer) || !put_in_cache(heap, pointer)))
        heap_free_slowly(machine, pointer);
}
