// Bump allocation under a byte limit, released all at once.
#include "base/arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 16, SMALLEST_CHUNK = 8 * KIB, LARGEST_CHUNK = MIB, FIRST_CAPACITY = 4 };

struct ArenaChunk {
    ArenaChunk *previous;
    _Alignas(ALIGNMENT) char bytes[];
};

static _Noreturn void exhausted(const Arena *arena) {
    if (arena->on_exhausted)
        longjmp(*arena->on_exhausted, 1);
    abort();
}

static char *add_chunk(Arena *arena, size_t size, bool zeroed) {
    if (arena->limit_bytes && arena->reserved_bytes + size > arena->limit_bytes)
        exhausted(arena);
    ArenaChunk *chunk = zeroed ? calloc(1, sizeof *chunk + size) : malloc(sizeof *chunk + size);
    if (!chunk)
        exhausted(arena);
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    arena->reserved_bytes += size;
    return chunk->bytes;
}

void *arena_alloc(Arena *arena, size_t size) {
    if (size > SIZE_MAX / 4)
        exhausted(arena);
    size = align_up(size ? size : 1, ALIGNMENT);
    if (UNLIKELY(size > (uintptr_t)arena->end - (uintptr_t)arena->next)) {
        size_t chunk_size = min_u64(max_u64(arena->reserved_bytes, SMALLEST_CHUNK), LARGEST_CHUNK);
        if (size > chunk_size / 4)
            return add_chunk(arena, size, true);
        arena->next = add_chunk(arena, chunk_size, false);
        arena->end = arena->next + chunk_size;
    }
    char *block = arena->next;
    arena->next += size;
    return memset(block, 0, size);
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
        free(arena->chunks);
        arena->chunks = previous;
    }
    arena->next = arena->end = NULL;
    arena->reserved_bytes = 0;
}
