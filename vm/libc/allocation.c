// malloc and its family, over the heap and in step with checked mode.
#include "vm/libc/heap_cache.h"

enum { HOST_PAGE_BYTES = 4096 };

static __attribute__((noinline)) uint64_t refuse(Machine *machine) {
    machine->heap_was_refused = true;
    set_errno(machine, ENOMEM);
    return 0;
}

static inline uint64_t hand_over(Machine *machine, uint32_t address, uint64_t size,
                                 bool is_zeroed) {
    if (UNLIKELY(!address))
        return refuse(machine);
    return UNLIKELY(machine->checker) ? checker_allocated(machine, address, size, is_zeroed)
                                      : address;
}

__attribute__((noinline)) uint64_t guest_malloc(Machine *machine, uint64_t size) {
    return hand_over(machine, heap_allocate(machine, size), size, false);
}

uint64_t guest_calloc(Machine *machine, uint64_t size, uint64_t alignment) {
    const Heap *heap = &machine->libc->heap;
    uint64_t used_pages = heap->fresh_page;
    uint32_t address = alignment <= BLOCK_ALIGNMENT
                           ? heap_allocate(machine, size)
                           : heap_allocate_aligned(machine, size, alignment);
    // Fresh pages are zero already, but for an overrun from the block before them.
    uint64_t dirty_end = heap->start + used_pages * HEAP_PAGE_BYTES + LARGEST_SMALL_BLOCK;
    if (address && address < dirty_end) {
        uint64_t dirty_bytes = min_u64(size, dirty_end - address);
        machine_charge(machine, bulk_cycles(dirty_bytes));
        memset(memory_at(&machine->memory, address), 0, dirty_bytes);
    }
    return hand_over(machine, address, size, true);
}

__attribute__((noinline)) void guest_free(Machine *machine, uint64_t pointer) {
    if (!pointer)
        return;
    if (UNLIKELY(machine->checker)) {
        checker_freed(machine, pointer);
        pointer = (uint32_t)pointer;
    }
    heap_free(machine, pointer);
}

uint64_t guest_realloc(Machine *machine, uint64_t pointer, uint64_t size) {
    if (!pointer)
        return guest_malloc(machine, size);
    if (!size) {
        guest_free(machine, pointer);
        return 0;
    }
    uint64_t held = machine->checker ? checker_block_size(machine, pointer) : UINT64_MAX;
    uint64_t usable = heap_usable_size(machine, machine->checker ? (uint32_t)pointer : pointer);
    uint32_t address = 0;
    if (!heap_resize(machine, pointer, size)) {
        address =
            size > usable ? heap_allocate_growing(machine, size) : heap_allocate(machine, size);
        if (!address && size > usable)
            return refuse(machine);
    }
    if (!address)
        return machine->checker ? checker_resized(machine, pointer, size) : pointer;
    uint64_t moved = hand_over(machine, address, size, false), kept = min_u64(usable, size);
    machine_charge(machine, 40 + bulk_cycles(kept));
    guest_move(machine, moved, pointer, min_u64(kept, held));
    guest_free(machine, pointer);
    return moved;
}

static uint64_t product_or_most(uint64_t a, uint64_t b) {
    uint64_t product;
    return __builtin_mul_overflow(a, b, &product) ? UINT64_MAX : product;
}

static uint64_t allocate_aligned(Machine *machine, uint64_t alignment, uint64_t size) {
    // glibc rounds an alignment up to a power of two.
    uint64_t power = BLOCK_ALIGNMENT;
    while (power < min_u64(alignment, 4 * GIB))
        power *= 2;
    return hand_over(machine, heap_allocate_aligned(machine, size, power), size, false);
}

static __attribute__((noinline)) void allocate_into(Machine *machine, uint64_t size, Slot *result) {
    result->u64 = guest_malloc(machine, size);
}

// These two make only tail calls, so that their usual cases save no registers.
BUILTIN(malloc) {
    Heap *heap = &machine->libc->heap;
    SizeClass *size_class = class_in_stock(heap, arguments[0].u64);
    if (LIKELY(size_class && !machine->checker))
        result->u64 = take_cached(heap, size_class);
    else
        allocate_into(machine, arguments[0].u64, result);
}

BUILTIN(free) {
    Heap *heap = &machine->libc->heap;
    uint64_t pointer = arguments[0].u64;
    if (UNLIKELY(machine->checker || !is_live(heap, pointer) || !put_in_cache(heap, pointer)))
        guest_free(machine, pointer);
}

BUILTIN(calloc) {
    uint64_t size = product_or_most(arguments[0].u64, arguments[1].u64);
    result->u64 = guest_calloc(machine, size, BLOCK_ALIGNMENT);
}

BUILTIN(realloc) {
    result->u64 = guest_realloc(machine, arguments[0].u64, arguments[1].u64);
}

BUILTIN(reallocarray) {
    uint64_t size = product_or_most(arguments[1].u64, arguments[2].u64);
    result->u64 = guest_realloc(machine, arguments[0].u64, size);
}

BUILTIN(aligned_alloc) {
    result->u64 = allocate_aligned(machine, arguments[0].u64, arguments[1].u64);
}

BUILTIN(valloc) {
    result->u64 = allocate_aligned(machine, HOST_PAGE_BYTES, arguments[0].u64);
}

BUILTIN(posix_memalign) {
    uint64_t alignment = arguments[1].u64;
    if (alignment < sizeof(uint64_t) || alignment & (alignment - 1)) {
        result->i64 = EINVAL;
        return;
    }
    uint64_t block = allocate_aligned(machine, alignment, arguments[2].u64);
    if (block)
        guest_store(machine, arguments[0].u64, block, sizeof block);
    result->i64 = block ? 0 : ENOMEM;
}

// Checked mode allows only the bytes that were asked for, so it reports those.
BUILTIN(malloc_usable_size) {
    uint64_t pointer = arguments[0].u64;
    if (pointer && machine->checker)
        result->u64 = checker_block_size(machine, pointer);
    else
        result->u64 = pointer ? heap_usable_size(machine, pointer) : 0;
}

// Reports that nothing went back to the system, which is always so.
BUILTIN(malloc_trim) {
    result->i64 = 0;
}

// For the guest's own library: memory that may be refused without the run counting as starved.
BUILTIN(try_malloc) {
    uint64_t size = arguments[0].u64;
    uint32_t address = heap_allocate(machine, size);
    result->u64 = address ? hand_over(machine, address, size, false) : 0;
}

// For the guest's own library: memory for the rest of the run, which is therefore no leak.
BUILTIN(keep) {
    uint64_t size = arguments[0].u64;
    uint32_t address = heap_allocate(machine, size);
    if (address && machine->checker)
        result->u64 = checker_library_object(machine, address, size, "the environment");
    else
        result->u64 = address ? address : refuse(machine);
}

// For qsort, which sorts pointers best in another way than numbers. It is only a guess, from the
// half of the value that checked mode leaves alone.
BUILTIN(holds_address) {
    uint32_t address;
    memcpy(&address, guest_read_raw(machine, arguments[0].u64, sizeof address), sizeof address);
    result->i64 = memory_readable_bytes(&machine->memory, address) > 0;
}

const Builtin allocation_builtins[] = {
    ROW(malloc, "p:z", 25, 0),
    ROW(free, "v:p", 25, 0),
    ROW(calloc, "p:zz", 45, 0),
    ROW(realloc, "p:pz", 35, 0),
    ROW(reallocarray, "p:pzz", 35, 0),
    ROW(aligned_alloc, "p:zz", 80, 0),
    ALIAS(memalign, aligned_alloc, "p:zz", 80, 0),
    ROW(valloc, "p:z", 80, 0),
    ROW(posix_memalign, "i:pzz", 80, 0),
    ROW(malloc_usable_size, "z:p", 15, BUILTIN_READS_ONLY),
    ROW(malloc_trim, "i:z", 10, BUILTIN_ARITHMETIC),
    ALIAS(__cloche_try_malloc, try_malloc, "p:z", 25, 0),
    ALIAS(__cloche_keep, keep, "p:z", 25, 0),
    ALIAS(__cloche_holds_address, holds_address, "i:p", 12, BUILTIN_READS_ONLY),
    END_OF_TABLE,
};
