// Bump allocation under a byte limit, released all at once.
#include "base/arena.h"

#include "base/pages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { ALIGNMENT = 16, SMALLEST_CHUNK = 8 * KIB, FIRST_CAPACITY = 4 };
// Touching one huge page costs what about fifty small ones do, so an arena that has outgrown
// those goes on in huge pages.
enum { LARGEST_SMALL_ARENA = 256 * KIB };

struct ArenaChunk {
    ArenaChunk *previous;
    size_t mapped_bytes; // 0 if it came from malloc
    _Alignas(ALIGNMENT) char bytes[];
};

static _Noreturn void exhausted(const Arena *arena) {
    if (arena->on_exhausted)
        longjmp(*arena->on_exhausted, 1);
    abort();
}

// Weak, so there only under AddressSanitizer, which then sees an overrun of any one block.
void __asan_poison_memory_region(const volatile void *start, size_t size) __attribute__((weak));
void __asan_unpoison_memory_region(const volatile void *start, size_t size) __attribute__((weak));

static ArenaChunk *map_chunk(size_t size) {
    size = align_up(size, HUGE_PAGE_BYTES);
    ArenaChunk *chunk = (ArenaChunk *)map_huge_pages(size);
    if (chunk)
        chunk->mapped_bytes = size;
    return chunk;
}

static ArenaChunk *new_chunk(size_t size, bool zeroed) {
    // The sanitizers follow only memory from malloc.
    if (size > HUGE_PAGE_BYTES / 2 && !__asan_poison_memory_region)
        return map_chunk(sizeof(ArenaChunk) + size);
    ArenaChunk *chunk = zeroed ? calloc(1, sizeof *chunk + size) : malloc(sizeof *chunk + size);
    if (chunk)
        chunk->mapped_bytes = 0;
    return chunk;
}

static bool wants_huge_pages(const Arena *arena) {
    if (&arena_bytes_from_malloc)
        return arena->reserved_bytes >= arena_bytes_from_malloc;
    return max_u64(arena->reserved_bytes, arena->expected_bytes) >= LARGEST_SMALL_ARENA;
}

static size_t next_chunk_size(const Arena *arena) {
    bool has_room =
        !arena->limit_bytes || arena->reserved_bytes + HUGE_PAGE_BYTES <= arena->limit_bytes;
    if (wants_huge_pages(arena) && has_room)
        return HUGE_PAGE_BYTES - sizeof(ArenaChunk);
    return min_u64(max_u64(arena->reserved_bytes, SMALLEST_CHUNK), LARGEST_SMALL_ARENA);
}

static char *add_chunk(Arena *arena, size_t size, bool zeroed) {
    if (arena->limit_bytes && arena->reserved_bytes + size > arena->limit_bytes)
        exhausted(arena);
    ArenaChunk *chunk = new_chunk(size, zeroed);
    if (!chunk)
        exhausted(arena);
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    arena->reserved_bytes += size;
    return chunk->bytes;
}

static inline void *take_block(Arena *arena, size_t size) {
    size = align_up(size ? size : 1, ALIGNMENT);
    if (UNLIKELY(size > (uintptr_t)arena->end - (uintptr_t)arena->next)) {
        size_t chunk_size = next_chunk_size(arena);
        if (size > chunk_size / 2)
            return add_chunk(arena, size, true);
        arena->next = add_chunk(arena, chunk_size, false);
        arena->end = arena->next + chunk_size;
    }
    char *block = arena->next;
    arena->next += size;
    return memset(block, 0, size);
}

void *arena_alloc(Arena *arena, size_t size) {
    if (size > SIZE_MAX / 4)
        exhausted(arena);
    if (LIKELY(!__asan_poison_memory_region))
        return take_block(arena, size);
    size_t padded = align_up(size + 1, ALIGNMENT);
    char *block = take_block(arena, padded);
    __asan_poison_memory_region(block + size, padded - size);
    return block;
}

void *arena_alloc_array(Arena *arena, size_t count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow(count, size, &total))
        exhausted(arena);
    return arena_alloc(arena, total);
}

char *arena_copy(Arena *arena, const void *data, size_t size) {
    char *copy = arena_alloc(arena, size + 1);
    if (size)
        memcpy(copy, data, size);
    return copy;
}

char *arena_string(Arena *arena, const char *text) {
    return arena_copy(arena, text, strlen(text));
}

char *arena_vformat(Arena *arena, const char *format, va_list arguments) {
    va_list measuring;
    va_copy(measuring, arguments);
    int length = vsnprintf(NULL, 0, format, measuring);
    va_end(measuring);
    if (length < 0)
        exhausted(arena);
    char *text = arena_alloc(arena, (size_t)length + 1);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

void *arena_grow_vector(Arena *arena, const void *items, uint32_t *capacity, size_t item_size) {
    if (*capacity > UINT32_MAX / 2)
        exhausted(arena);
    uint32_t grown = *capacity ? *capacity * 2 : FIRST_CAPACITY;
    void *moved = arena_alloc_array(arena, grown, item_size);
    if (items)
        memcpy(moved, items, *capacity * item_size);
    *capacity = grown;
    return moved;
}

void arena_release(Arena *arena) {
    while (arena->chunks) {
        ArenaChunk *previous = arena->chunks->previous;
        if (arena->chunks->mapped_bytes)
            munmap(arena->chunks, arena->chunks->mapped_bytes);
        else
            free(arena->chunks);
        arena->chunks = previous;
    }
    arena->next = arena->end = NULL;
    arena->reserved_bytes = 0;
}

void arena_restart_in(Arena *arena, void *block, size_t size) {
    arena_release(arena);
    if (__asan_unpoison_memory_region)
        __asan_unpoison_memory_region(block, size);
    arena->next = block;
    arena->end = arena->next + size;
}
