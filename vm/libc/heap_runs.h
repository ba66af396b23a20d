// Runs of heap pages: the allocator's lower layer, which splits and joins them.
#pragma once

#include "vm/libc/heap.h"

// A RUN_BLOCK of so many pages, or 0 at the heap limit. Taking or splitting may move heap->runs
// and heap->pages.
uint32_t run_take(Machine *machine, uint64_t page_count);
void run_release(Heap *heap, uint32_t index);
// Grows the run into the free pages after it, if there are enough.
bool run_extend(Machine *machine, uint32_t index, uint64_t page_count);
// Cuts the run after so many pages, and returns the rest as a run of its own.
uint32_t run_split(Machine *machine, uint32_t index, uint32_t page_count);

void run_link(Heap *heap, uint32_t *list, uint32_t index);
void run_unlink(Heap *heap, uint32_t *list, uint32_t index);
void runs_release_records(Heap *heap);

// Bytes that static data, the heap and files may still grow by.
uint64_t heap_room(const Machine *machine);

static inline uint32_t run_address(const Heap *heap, uint32_t index) {
    return heap->start + heap->runs[index].first_page * HEAP_PAGE_BYTES;
}
