// Bump allocation under a byte limit, released all at once.
#pragma once

#include "base/common.h"

#include <setjmp.h>
#include <stdarg.h>

typedef struct ArenaChunk ArenaChunk;

// A zeroed Arena is empty and has no limit.
typedef struct {
    char *next, *end;
    ArenaChunk *chunks;
    size_t reserved_bytes;
    size_t limit_bytes;
    size_t expected_bytes; // a guess, which can save the faults of starting small
    // Allocation never returns NULL: it jumps here. Whoever sizes allocations by untrusted input
    // sets this; without it, exhaustion aborts.
    jmp_buf *on_exhausted;
} Arena;

// A program whose malloc gives huge pages may define this: how far each arena grows by malloc.
extern const size_t arena_bytes_from_malloc __attribute__((weak));

// Zeroed, and aligned for any type.
void *arena_alloc(Arena *arena, size_t size) __attribute__((returns_nonnull));
void *arena_alloc_array(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
// A copy with a NUL after it.
char *arena_copy(Arena *arena, const void *data, size_t size);
char *arena_string(Arena *arena, const char *text);
char *arena_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2);
char *arena_vformat(Arena *arena, const char *format, va_list arguments);
// Frees everything. The arena keeps its limit and can be used again.
void arena_release(Arena *arena);
// Frees everything, and allocates from the caller's block until that is full.
void arena_restart_in(Arena *arena, void *block, size_t size);

#define ARENA_NEW(arena, Type) ((Type *)arena_alloc(arena, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_alloc_array(arena, count, sizeof(Type)))

// A growing array in an arena. A zeroed one is empty; pushing may move the items.
#define VECTOR(Type)              \
    struct {                      \
        Type *items;              \
        uint32_t count, capacity; \
    }

void *arena_grow_vector(Arena *arena, const void *items, uint32_t *capacity, size_t item_size)
    __attribute__((returns_nonnull));

// The item is evaluated first, so that it may itself push to the vector.
#define VECTOR_PUSH(arena, vector, ...)                                                         \
    do {                                                                                        \
        __typeof__(*(vector)->items) pushed_ = (__VA_ARGS__);                                   \
        if (!(vector)->items || (vector)->count == (vector)->capacity)                          \
            (vector)->items =                                                                   \
                arena_grow_vector(arena, (vector)->items, &(vector)->capacity, sizeof pushed_); \
        (vector)->items[(vector)->count++] = pushed_;                                           \
    } while (0)
