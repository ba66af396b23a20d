// The guest's heap. All its records are on the host, where no guest write can reach them.
#pragma once

#include "vm/machine.h"

enum {
    HEAP_PAGE_BYTES = 1024,
    BLOCK_ALIGNMENT = 16,
    LARGEST_SMALL_BLOCK = 8192,
    SIZE_CLASS_COUNT = 89,
    // Added to the larger classes. A matrix whose rows lay a power of two apart would have each
    // column in one set of the processor's caches.
    CLASS_STAGGER = 64,
    CACHED_BLOCKS = 62,
    RUN_BIN_COUNT = 192,
};

typedef struct {
    // A bit for each 16 bytes: where a span's slots start, and where blocks that are in use do.
    uint64_t slots, live;
    uint32_t run; // right in all of a span's pages, and in the first and last of any other run
    uint16_t block_bytes; // in a span; else 0
    uint8_t size_class;
} HeapPage;

typedef enum { RUN_UNUSED, RUN_FREE, RUN_BLOCK, RUN_SPAN } RunKind;

// Pages in a row: free, one large block, or a span of small blocks of one size.
typedef struct {
    uint32_t first_page, page_count;
    uint32_t previous, next; // in a bin, a size class or the unused list; 0 ends a list
    RunKind kind;
    uint16_t slot_count, free_slots; // a cached block does not count as free
} Run;

typedef struct {
    uint32_t spans; // those with a free slot
    uint32_t cached_count;
    uint32_t cached[CACHED_BLOCKS]; // the latest freed is reused first, as glibc does
} SizeClass;

// Made by the first allocation, so that other programs never touch it.
typedef struct {
    SizeClass classes[SIZE_CLASS_COUNT];
    uint32_t bins[RUN_BIN_COUNT]; // free runs by size
    uint64_t filled_bins[RUN_BIN_COUNT / 64];
} HeapLists;

typedef struct {
    HeapLists *lists;
    HeapPage *pages;
    uint32_t start;      // the address of page 0
    uint32_t top_page;   // runs cover every page below it
    uint32_t fresh_page; // none from here on was ever handed out
    uint32_t page_capacity;
    uint64_t used_bytes, peak_bytes; // of live blocks and files
    uint64_t file_bytes;
    Run *runs;
    uint32_t run_count, run_capacity, unused_runs;
    uint64_t reserved_next, reserved_end; // for libc_reserve
} Heap;

void heap_begin(Machine *machine);
void heap_release(Heap *heap);

// These deal in addresses, and return 0 at the heap limit. heap_cache.h has the quick ways in.
uint32_t heap_allocate_slowly(Machine *machine, uint64_t size);
uint32_t heap_allocate_aligned(Machine *machine, uint64_t size, uint64_t alignment);
// With room to spare if there is any, for a block that is likely to grow again.
uint32_t heap_allocate_growing(Machine *machine, uint64_t size);
// These fault unless `pointer` is a live block.
void heap_free_slowly(Machine *machine, uint64_t pointer);
uint32_t heap_usable_size(Machine *machine, uint64_t pointer);
// Whether the live block could take the new size where it is.
bool heap_resize(Machine *machine, uint32_t address, uint64_t size);
// Counts the growth or shrinking of files. False at the heap limit.
bool heap_account_files(Machine *machine, int64_t change_bytes);

// As malloc, realloc and free, with errno and checked mode.
uint64_t guest_malloc(Machine *machine, uint64_t size);
uint64_t guest_calloc(Machine *machine, uint64_t size, uint64_t alignment);
uint64_t guest_realloc(Machine *machine, uint64_t pointer, uint64_t size);
void guest_free(Machine *machine, uint64_t pointer);
