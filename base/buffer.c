// A growing run of bytes on the heap.
#include "base/buffer.h"

#include "base/pages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 128 };

// Once there, a block grows by realloc, which moves pages without copying them.
static char *move_to_huge_pages(const Buffer *buffer, size_t capacity) {
    char *moved = aligned_alloc(HUGE_PAGE_BYTES, capacity);
    prefer_huge_pages(moved, capacity);
    if (moved && buffer->data) {
        memcpy(moved, buffer->data, buffer->size);
        free(buffer->data);
    }
    return moved;
}

bool buffer_reserve(Buffer *buffer, size_t size) {
    buffer->failed |= size > SIZE_MAX / 4;
    if (buffer->failed || size < buffer->capacity - buffer->size)
        return !buffer->failed;
    size_t capacity = max_u64(buffer->size + size + 1, buffer->capacity * 2 + FIRST_CAPACITY);
    char *moved;
    if (capacity >= HUGE_PAGE_BYTES && buffer->capacity < HUGE_PAGE_BYTES) {
        capacity = align_up(capacity, HUGE_PAGE_BYTES);
        moved = move_to_huge_pages(buffer, capacity);
    } else {
        moved = realloc(buffer->data, capacity);
        prefer_huge_pages(moved, capacity);
    }
    buffer->failed = !moved;
    if (moved) {
        buffer->data = moved;
        buffer->capacity = capacity;
        moved[buffer->size] = '\0';
    }
    return moved;
}

char *buffer_extend(Buffer *buffer, size_t size) {
    if (UNLIKELY(buffer->failed || size >= buffer->capacity - buffer->size) &&
        !buffer_reserve(buffer, size))
        return NULL;
    char *added = buffer->data + buffer->size;
    buffer->size += size;
    added[size] = '\0';
    return added;
}

void buffer_append(Buffer *buffer, const void *data, size_t size) {
    char *added = buffer_extend(buffer, size);
    if (added && size)
        memcpy(added, data, size);
}

void buffer_append_byte(Buffer *buffer, char byte) {
    char *added = buffer_extend(buffer, 1);
    if (added)
        *added = byte;
}

void buffer_append_text(Buffer *buffer, const char *text) {
    buffer_append(buffer, text, strlen(text));
}

void buffer_vformat(Buffer *buffer, const char *format, va_list arguments) {
    char short_text[256];
    va_list first_try;
    va_copy(first_try, arguments);
    int length = vsnprintf(short_text, sizeof short_text, format, first_try);
    va_end(first_try);
    char *added = buffer_extend(buffer, length < 0 ? SIZE_MAX : (size_t)length);
    if (!added)
        return;
    if ((size_t)length < sizeof short_text)
        memcpy(added, short_text, (size_t)length);
    else
        vsnprintf(added, (size_t)length + 1, format, arguments);
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(buffer, format, arguments);
    va_end(arguments);
}

void buffer_truncate(Buffer *buffer, size_t size) {
    if (size < buffer->size) {
        buffer->size = size;
        buffer->data[size] = '\0';
    }
}

void buffer_free(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}
