// The guest's address space: a 4 GiB window, of which two stretches can be used.
//
//   0              nothing: null pointers
//   FUNCTION_BASE  nothing either, but function addresses point here
//   STATIC_BASE    literals and constants, read-only up to writable_start
//                  other static data, then the heap, up to heap_end
//   stack_start    the large area, growing upwards: big arrays and alloca
//                  frames, growing downwards from STACK_TOP
//
// Page protections always agree with these bounds: the JIT relies on the pages, and the
// interpreters and the library on the bounds.
#pragma once

#include "base/pages.h"

#define PAGE_BYTES (64 * KIB) // a multiple of every host's page size
#define FUNCTION_BASE 0x00400000U
#define FUNCTION_STRIDE 16U
#define STATIC_BASE 0x01000000U
#define STACK_TOP 0xff000000U
#define MAX_HEAP_BYTES (2 * GIB)
#define MAX_STACK_BYTES (512 * MIB)

typedef struct {
    uintptr_t base; // 0 when the window is the process's own lowest 4 GiB
    uint32_t writable_start, heap_end, stack_start;
    bool is_used;
} Memory;

// Reserves the window. `prefer_zero_base` suits a process with one machine, and spares the JIT a
// segment prefix.
bool memory_create(Memory *memory, bool prefer_zero_base);
void memory_destroy(Memory *memory);
// Touches the pages that most programs need, so that a later run does not wait for them.
void memory_prefault(Memory *memory, uint32_t stack_bytes);
// Makes all memory zero, and writable from STATIC_BASE to `static_end` and in the stack.
bool memory_reset(Memory *memory, uint32_t static_end, uint32_t stack_bytes);
// Makes everything below `writable_start` read-only.
bool memory_seal(Memory *memory, uint32_t writable_start);
// Raises heap_end to at least `end`. New memory is zero. The caller enforces the heap limit.
bool memory_grow(Memory *memory, uint64_t end);

static inline char *memory_at(const Memory *memory, uint32_t address) {
    return (char *)(memory->base + address);
}

// Bytes that can be read from `address` on; 0 if none.
static inline uint32_t memory_readable_bytes(const Memory *memory, uint32_t address) {
    if (address >= STATIC_BASE && address < memory->heap_end)
        return memory->heap_end - address;
    return address >= memory->stack_start && address < STACK_TOP ? STACK_TOP - address : 0;
}

static inline uint32_t memory_writable_bytes(const Memory *memory, uint32_t address) {
    return address < memory->writable_start ? 0 : memory_readable_bytes(memory, address);
}

static inline uint64_t function_address(uint32_t index) {
    return FUNCTION_BASE + (uint64_t)index * FUNCTION_STRIDE;
}
