// Finds, splits and joins runs of heap pages. Free runs wait in bins by size.
#include "vm/libc/heap_runs.h"

#include "vm/libc/state.h"

#include <stdlib.h>
#include <sys/mman.h>

enum { EXACT_BINS = 64, FIRST_PAGE_CAPACITY = 4096, RUNS_TRIED_FIRST = 8 };

static _Noreturn void fault_records(Machine *machine) {
    machine_fault(machine, FAULT_MEMORY_LIMIT, "the heap's records outgrew their memory");
}

uint64_t heap_room(const Machine *machine) {
    const Heap *heap = &machine->libc->heap;
    uint64_t taken = machine->program->static_bytes + heap->file_bytes +
                     (uint64_t)heap->top_page * HEAP_PAGE_BYTES;
    uint64_t limit = machine->options.limits.heap_bytes;
    return limit - min_u64(limit, taken);
}

// Mapped rather than allocated, so that the entries inside a large block are never touched.
static void grow_page_table(Machine *machine, Heap *heap, uint64_t page_count) {
    size_t capacity = align_up(page_count + page_count / 2, FIRST_PAGE_CAPACITY);
    size_t size = capacity * sizeof(HeapPage);
    void *pages =
        heap->pages
            ? mremap(heap->pages, heap->page_capacity * sizeof(HeapPage), size, MREMAP_MAYMOVE)
            : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED)
        fault_records(machine);
    heap->pages = pages;
    heap->page_capacity = capacity;
}

void runs_release_records(Heap *heap) {
    if (heap->pages)
        munmap(heap->pages, heap->page_capacity * sizeof(HeapPage));
    free(heap->runs);
}

static bool raise_top(Machine *machine, Heap *heap, uint64_t page_count) {
    uint64_t top = heap->top_page + page_count;
    if (page_count > heap_room(machine) / HEAP_PAGE_BYTES ||
        !memory_grow(&machine->memory, heap->start + top * HEAP_PAGE_BYTES))
        return false;
    if (top > heap->page_capacity)
        grow_page_table(machine, heap, top);
    heap->top_page = top;
    heap->fresh_page = max_u64(heap->fresh_page, top);
    return true;
}

void run_link(Heap *heap, uint32_t *list, uint32_t index) {
    heap->runs[index].previous = 0;
    heap->runs[index].next = *list;
    heap->runs[*list].previous = index;
    *list = index;
}

void run_unlink(Heap *heap, uint32_t *list, uint32_t index) {
    const Run *run = &heap->runs[index];
    *(run->previous ? &heap->runs[run->previous].next : list) = run->next;
    heap->runs[run->next].previous = run->previous;
}

static void place_run(Heap *heap, uint32_t index, uint32_t first_page, uint32_t page_count) {
    heap->runs[index].first_page = first_page;
    heap->runs[index].page_count = page_count;
    heap->pages[first_page].run = heap->pages[first_page + page_count - 1].run = index;
}

static uint32_t new_run(Machine *machine, Heap *heap, uint32_t first_page, uint32_t page_count) {
    uint32_t index = heap->unused_runs;
    if (index) {
        heap->unused_runs = heap->runs[index].next;
    } else {
        // Run 0 ends lists and is never used.
        index = heap->run_count + 1;
        if (index >= heap->run_capacity) {
            Run *runs = reallocarray(heap->runs, index * 2 + 16, sizeof *runs);
            if (!runs)
                fault_records(machine);
            heap->runs = runs;
            heap->run_capacity = index * 2 + 16;
        }
        heap->run_count++;
    }
    heap->runs[index].kind = RUN_BLOCK;
    place_run(heap, index, first_page, page_count);
    return index;
}

static void retire_run(Heap *heap, uint32_t index) {
    heap->runs[index].kind = RUN_UNUSED;
    heap->runs[index].next = heap->unused_runs;
    heap->unused_runs = index;
}

// Small sizes have a bin each; above them there are eight for each doubling.
static uint32_t bin_for(uint32_t page_count) {
    if (page_count < EXACT_BINS)
        return page_count;
    uint32_t magnitude = 31 - __builtin_clz(page_count);
    return EXACT_BINS + (magnitude - 6) * 8 + (page_count >> (magnitude - 3) & 7);
}

static void add_to_bin(Heap *heap, uint32_t index) {
    uint32_t bin = bin_for(heap->runs[index].page_count);
    heap->runs[index].kind = RUN_FREE;
    run_link(heap, &heap->lists->bins[bin], index);
    heap->lists->filled_bins[bin / 64] |= 1ULL << bin % 64;
}

static void remove_from_bin(Heap *heap, uint32_t index) {
    uint32_t bin = bin_for(heap->runs[index].page_count);
    heap->runs[index].kind = RUN_BLOCK;
    run_unlink(heap, &heap->lists->bins[bin], index);
    if (!heap->lists->bins[bin])
        heap->lists->filled_bins[bin / 64] &= ~(1ULL << bin % 64);
}

static uint32_t search_own_bin(Machine *machine, Heap *heap, uint32_t page_count, uint32_t tries) {
    uint32_t index = heap->lists->bins[bin_for(page_count)];
    for (; index && tries; index = heap->runs[index].next, tries--) {
        if (heap->runs[index].page_count >= page_count)
            return index;
        charge_later(machine, 30);
    }
    return 0;
}

static uint32_t search_larger_bins(const Heap *heap, uint32_t page_count) {
    for (uint32_t bin = bin_for(page_count) + 1; bin < RUN_BIN_COUNT; bin = (bin | 63) + 1) {
        uint64_t filled = heap->lists->filled_bins[bin / 64] >> bin % 64;
        if (filled)
            return heap->lists->bins[bin + __builtin_ctzll(filled)];
    }
    return 0;
}

uint32_t run_split(Machine *machine, uint32_t index, uint32_t page_count) {
    Heap *heap = &machine->libc->heap;
    uint32_t first_page = heap->runs[index].first_page, total = heap->runs[index].page_count;
    uint32_t rest = new_run(machine, heap, first_page + page_count, total - page_count);
    place_run(heap, index, first_page, page_count);
    return rest;
}

static void take_from_free_run(Machine *machine, Heap *heap, uint32_t index, uint32_t page_count) {
    remove_from_bin(heap, index);
    if (heap->runs[index].page_count > page_count)
        add_to_bin(heap, run_split(machine, index, page_count));
}

uint32_t run_take(Machine *machine, uint64_t page_count) {
    Heap *heap = &machine->libc->heap;
    if (page_count > MAX_HEAP_BYTES / HEAP_PAGE_BYTES)
        return 0;
    charge_later(machine, 60);
    uint32_t index = search_own_bin(machine, heap, page_count, RUNS_TRIED_FIRST);
    if (!index)
        index = search_larger_bins(heap, page_count);
    if (!index && raise_top(machine, heap, page_count))
        return new_run(machine, heap, heap->top_page - page_count, page_count);
    if (!index)
        index = search_own_bin(machine, heap, page_count, UINT32_MAX);
    if (index)
        take_from_free_run(machine, heap, index, page_count);
    return index;
}

// The free run that holds the page, which is the first or last of its run; or 0.
static uint32_t free_run_at(const Heap *heap, uint32_t page) {
    uint32_t index = page < heap->top_page ? heap->pages[page].run : 0;
    return index && heap->runs[index].kind == RUN_FREE ? index : 0;
}

void run_release(Heap *heap, uint32_t index) {
    uint32_t first = heap->runs[index].first_page, end = first + heap->runs[index].page_count;
    uint32_t before = free_run_at(heap, first - 1), after = free_run_at(heap, end);
    if (before) {
        first = heap->runs[before].first_page;
        remove_from_bin(heap, before);
        retire_run(heap, before);
    }
    if (after) {
        end += heap->runs[after].page_count;
        remove_from_bin(heap, after);
        retire_run(heap, after);
    }
    if (end == heap->top_page) {
        heap->top_page = first;
        retire_run(heap, index);
    } else {
        place_run(heap, index, first, end - first);
        add_to_bin(heap, index);
    }
}

bool run_extend(Machine *machine, uint32_t index, uint64_t page_count) {
    Heap *heap = &machine->libc->heap;
    uint32_t first = heap->runs[index].first_page, end = first + heap->runs[index].page_count;
    uint64_t added = page_count - heap->runs[index].page_count;
    uint32_t after = free_run_at(heap, end);
    if (after && heap->runs[after].page_count >= added) {
        take_from_free_run(machine, heap, after, added);
        retire_run(heap, after);
    } else if (end != heap->top_page || !raise_top(machine, heap, added)) {
        return false;
    }
    place_run(heap, index, first, page_count);
    return true;
}
