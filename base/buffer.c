// A growing run of bytes on the heap.
#include "base/buffer.h"

#include "base/pages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 128 };

char *buffer_extend(Buffer *buffer, size_t size) {
    if (buffer->failed || size > SIZE_MAX / 4) {
        buffer->failed = true;
        return NULL;
    }
    if (size >= buffer->capacity - buffer->size) {
        size_t capacity = max_u64(buffer->size + size + 1, buffer->capacity * 2 + FIRST_CAPACITY);
        char *moved = realloc(buffer->data, capacity);
        if (!moved) {
            buffer->failed = true;
            return NULL;
        }
        prefer_huge_pages(moved, capacity);
        buffer->data = moved;
        buffer->capacity = capacity;
    }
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
