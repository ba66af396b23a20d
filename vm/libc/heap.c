// Blocks of the heap: small ones in spans of one size class, large ones as runs of pages.
#include "vm/libc/heap_cache.h"
#include "vm/libc/heap_runs.h"

#include <inttypes.h>

enum {
    SPAN_BYTES = 16 * 1024,
    FEWEST_SPAN_SLOTS = 8,
    REFILL_BLOCKS = 32,
    // Keeps an overrun of the last global away from errno and argv.
    STATIC_GAP_BYTES = 256,
};

void heap_begin(Machine *machine) {
    Heap *heap = &machine->libc->heap;
    heap->reserved_next = align_up(machine->program->data_end, BLOCK_ALIGNMENT) + STATIC_GAP_BYTES;
    heap->reserved_end = UINT32_MAX;
}

void heap_release(Heap *heap) {
    runs_release_records(heap);
    *heap = (Heap){0};
}

static void open_heap(Machine *machine, Heap *heap) {
    heap->lists = ARENA_NEW(&machine->arena, HeapLists);
    heap->reserved_end = align_up(heap->reserved_next, HEAP_PAGE_BYTES);
    heap->start = heap->reserved_end;
}

// Odd, for the same reason as CLASS_STAGGER.
static uint64_t pages_for(uint64_t size) {
    return (min_u64(size, 4 * GIB) + BLOCK_SLACK + HEAP_PAGE_BYTES - 1) / HEAP_PAGE_BYTES | 1;
}

static uint32_t class_bytes(uint32_t size_class) {
    if (size_class <= 64)
        return size_class * BLOCK_ALIGNMENT;
    return ((9 + (size_class - 65) % 8) << (7 + (size_class - 65) / 8)) + CLASS_STAGGER;
}

static void set_span_pages(Heap *heap, uint32_t index, uint32_t size_class) {
    const Run *run = &heap->runs[index];
    HeapPage page = {
        .run = index, .block_bytes = class_bytes(size_class), .size_class = size_class};
    for (uint32_t i = 0; i < run->page_count; i++)
        heap->pages[run->first_page + i] = page;
}

static void return_to_span(Heap *heap, SizeClass *size_class, uint32_t index, uint32_t count) {
    Run *run = &heap->runs[index];
    if (!run->free_slots)
        run_link(heap, &size_class->spans, index);
    run->free_slots += count;
    if (run->free_slots == run->slot_count) {
        run_unlink(heap, &size_class->spans, index);
        set_span_pages(heap, index, 0);
        run_release(heap, index);
    }
}

// The oldest go, so that the latest freed block is still the next one reused.
static void uncache(Heap *heap, SizeClass *size_class, uint32_t count) {
    for (uint32_t first = 0, next = 0; first < count; first = next) {
        uint32_t index = page_of(heap, size_class->cached[next++])->run;
        uint32_t start = run_address(heap, index);
        uint32_t span_bytes = heap->runs[index].page_count * HEAP_PAGE_BYTES;
        while (next < count && size_class->cached[next] - start < span_bytes)
            next++;
        return_to_span(heap, size_class, index, next - first);
    }
    size_class->cached_count -= count;
    memmove(size_class->cached, size_class->cached + count,
            size_class->cached_count * sizeof *size_class->cached);
}

static void empty_caches(Machine *machine, Heap *heap) {
    charge_later(machine, 3000);
    for (uint32_t i = 0; heap->lists && i < SIZE_CLASS_COUNT; i++)
        uncache(heap, &heap->lists->classes[i], heap->lists->classes[i].cached_count);
}

static uint32_t take_pages(Machine *machine, Heap *heap, uint64_t page_count) {
    if (!heap->lists)
        open_heap(machine, heap);
    uint32_t index = run_take(machine, page_count);
    if (index)
        return index;
    empty_caches(machine, heap);
    return run_take(machine, page_count);
}

// Each page has the same comb of slots, shifted to where its first one starts.
static void mark_slots(Heap *heap, const Run *run, uint32_t block_bytes) {
    uint32_t offset = 0, end = run->slot_count * block_bytes;
    uint64_t comb = 0;
    for (uint32_t tooth = 0; tooth < HEAP_PAGE_BYTES; tooth += block_bytes)
        comb |= live_bit(tooth);
    for (uint32_t page = 0; offset < end; page++) {
        uint32_t page_end = (page + 1) * HEAP_PAGE_BYTES;
        uint64_t slots = offset < page_end ? comb * live_bit(offset) : 0;
        if (end < page_end)
            slots &= live_bit(end) - 1;
        heap->pages[run->first_page + page].slots = slots;
        offset += __builtin_popcountll(slots) * block_bytes;
    }
}

static bool add_span(Machine *machine, Heap *heap, uint32_t size_class) {
    uint32_t block_bytes = class_bytes(size_class);
    uint32_t page_count = max_u64(SPAN_BYTES, FEWEST_SPAN_SLOTS * block_bytes) / HEAP_PAGE_BYTES;
    uint32_t index = run_take(machine, page_count);
    if (!index) {
        // Near the limit, a span for as little as one block.
        page_count = pages_for(block_bytes - BLOCK_SLACK);
        index = take_pages(machine, heap, page_count);
        if (!index)
            return false;
    }
    Run *run = &heap->runs[index];
    run->kind = RUN_SPAN;
    run->slot_count = run->free_slots = page_count * HEAP_PAGE_BYTES / block_bytes;
    set_span_pages(heap, index, size_class);
    mark_slots(heap, run, block_bytes);
    run_link(heap, &heap->lists->classes[size_class].spans, index);
    charge_later(machine, 10 * page_count);
    return true;
}

// Caches a span's lowest free slots, to be handed out in rising order. The cache is empty, so
// every slot that is not live is free.
static bool refill(Machine *machine, Heap *heap, uint32_t class_index) {
    SizeClass *size_class = &heap->lists->classes[class_index];
    if (!size_class->spans && !add_span(machine, heap, class_index))
        return false;
    uint32_t index = size_class->spans;
    Run *run = &heap->runs[index];
    uint32_t count = min_u64(run->free_slots, REFILL_BLOCKS);
    uint32_t *next = size_class->cached + count;
    for (uint32_t page = run->first_page; next > size_class->cached; page++) {
        uint32_t start = heap->start + page * HEAP_PAGE_BYTES;
        uint64_t free_slots = heap->pages[page].slots & ~heap->pages[page].live;
        for (; next > size_class->cached && free_slots; free_slots &= free_slots - 1)
            *--next = start + __builtin_ctzll(free_slots) * BLOCK_ALIGNMENT;
    }
    size_class->cached_count = count;
    run->free_slots -= count;
    if (!run->free_slots)
        run_unlink(heap, &size_class->spans, index);
    return true;
}

static uint32_t hand_out_run(Heap *heap, uint32_t index) {
    if (!index)
        return 0;
    heap->pages[heap->runs[index].first_page].live = 1;
    count_use(heap, (int64_t)heap->runs[index].page_count * HEAP_PAGE_BYTES);
    return run_address(heap, index);
}

uint32_t heap_allocate_slowly(Machine *machine, uint64_t size) {
    Heap *heap = &machine->libc->heap;
    if (!is_small(size))
        return hand_out_run(heap, take_pages(machine, heap, pages_for(size)));
    if (!heap->lists)
        open_heap(machine, heap);
    uint32_t class_index = class_for(size);
    return refill(machine, heap, class_index)
               ? take_cached(heap, &heap->lists->classes[class_index])
               : 0;
}

static void trim_run(Machine *machine, uint32_t index, uint32_t page_count) {
    Heap *heap = &machine->libc->heap;
    if (heap->runs[index].page_count > page_count)
        run_release(heap, run_split(machine, index, page_count));
}

uint32_t heap_allocate_aligned(Machine *machine, uint64_t size, uint64_t alignment) {
    Heap *heap = &machine->libc->heap;
    if (size > MAX_HEAP_BYTES || alignment > MAX_HEAP_BYTES)
        return 0;
    // Spans start on a page, so a class that is a multiple of the alignment is enough.
    uint64_t rounded = align_up(size + BLOCK_SLACK, alignment);
    if (alignment <= CLASS_STAGGER || rounded <= LARGEST_EVEN_CLASS)
        return heap_allocate(machine, rounded - BLOCK_SLACK);
    uint32_t index = take_pages(machine, heap, pages_for(size) + (alignment - 1) / HEAP_PAGE_BYTES);
    if (!index)
        return 0;
    uint64_t address = run_address(heap, index);
    uint32_t lead_pages = (align_up(address, alignment) - address) / HEAP_PAGE_BYTES;
    if (lead_pages) {
        uint32_t lead = index;
        index = run_split(machine, lead, lead_pages);
        run_release(heap, lead);
    }
    trim_run(machine, index, pages_for(size));
    return hand_out_run(heap, index);
}

uint32_t heap_allocate_growing(Machine *machine, uint64_t size) {
    Heap *heap = &machine->libc->heap;
    uint32_t index = is_small(size) ? 0 : run_take(machine, pages_for(size) * 9 / 8);
    return index ? hand_out_run(heap, index) : heap_allocate(machine, size);
}

// Whether a block could have started at the address, and none covers it now.
static bool looks_freed(const Heap *heap, uint64_t pointer) {
    uint64_t offset = pointer - heap->start;
    if (offset >= (uint64_t)heap->fresh_page * HEAP_PAGE_BYTES || offset % BLOCK_ALIGNMENT)
        return false;
    const HeapPage *page = page_of(heap, pointer);
    if (page->block_bytes)
        return page->slots & live_bit(pointer);
    for (uint32_t i = 1; i <= heap->run_count; i++)
        if (heap->runs[i].kind == RUN_BLOCK &&
            offset / HEAP_PAGE_BYTES - heap->runs[i].first_page < heap->runs[i].page_count)
            return false;
    return true;
}

static _Noreturn void fault_not_live(Machine *machine, uint64_t pointer) {
    const char *name = running_builtin(machine);
    if (looks_freed(&machine->libc->heap, pointer))
        machine_fault(machine, FAULT_DOUBLE_FREE, "%s was given a block that is already freed",
                      name);
    machine_fault(machine, FAULT_INVALID_FREE,
                  "%s was given 0x%" PRIx64 ", which is not the start of a block from malloc", name,
                  pointer);
}

static HeapPage *live_page(Machine *machine, uint64_t pointer) {
    const Heap *heap = &machine->libc->heap;
    if (!is_live(heap, pointer))
        fault_not_live(machine, pointer);
    return page_of(heap, pointer);
}

static uint32_t block_size(const Heap *heap, const HeapPage *page) {
    return page->block_bytes ? page->block_bytes
                             : heap->runs[page->run].page_count * HEAP_PAGE_BYTES;
}

void heap_free_slowly(Machine *machine, uint64_t pointer) {
    Heap *heap = &machine->libc->heap;
    HeapPage *page = live_page(machine, pointer);
    if (page->block_bytes) {
        uncache(heap, &heap->lists->classes[page->size_class], CACHED_BLOCKS / 2);
        put_in_cache(heap, pointer);
        return;
    }
    charge_later(machine, 60);
    page->live = 0;
    heap->used_bytes -= block_size(heap, page);
    run_release(heap, page->run);
}

uint32_t heap_usable_size(Machine *machine, uint64_t pointer) {
    return block_size(&machine->libc->heap, live_page(machine, pointer)) - BLOCK_SLACK;
}

bool heap_resize(Machine *machine, uint32_t address, uint64_t size) {
    Heap *heap = &machine->libc->heap;
    HeapPage page = *page_of(heap, address);
    uint32_t usable = block_size(heap, &page) - BLOCK_SLACK;
    if (size <= usable && (usable - size <= usable / 4 || usable < 256))
        return true;
    if (page.block_bytes || size < HEAP_PAGE_BYTES)
        return false;
    int64_t pages_before = heap->runs[page.run].page_count, pages = (int64_t)pages_for(size);
    if (pages <= pages_before)
        trim_run(machine, page.run, pages);
    else if (!run_extend(machine, page.run, pages))
        return false;
    count_use(heap, (pages - pages_before) * HEAP_PAGE_BYTES);
    return true;
}

bool heap_account_files(Machine *machine, int64_t change_bytes) {
    Heap *heap = &machine->libc->heap;
    if (change_bytes > (int64_t)heap_room(machine)) {
        empty_caches(machine, heap);
        if (change_bytes > (int64_t)heap_room(machine))
            return false;
    }
    heap->file_bytes += (uint64_t)change_bytes;
    count_use(heap, change_bytes);
    return true;
}

uint64_t libc_reserve(Machine *machine, uint64_t size, const char *name) {
    Heap *heap = &machine->libc->heap;
    uint64_t padded = align_up(min_u64(size, 4 * GIB) + 1, BLOCK_ALIGNMENT);
    if (heap->lists && padded > heap->reserved_end - heap->reserved_next) {
        uint32_t index = take_pages(machine, heap, pages_for(padded));
        if (index) {
            heap->reserved_next = run_address(heap, index);
            heap->reserved_end = heap->reserved_next + pages_for(padded) * HEAP_PAGE_BYTES;
        }
    }
    uint64_t address = heap->reserved_next;
    if (padded > heap->reserved_end - address || !memory_grow(&machine->memory, address + padded))
        machine_fault(machine, FAULT_MEMORY_LIMIT, "there is no memory left for the library");
    heap->reserved_next += padded;
    memset(memory_at(&machine->memory, address), 0, size);
    return machine->checker ? checker_library_object(machine, address, size, name) : address;
}
