// A growing run of bytes on the heap.
#pragma once

#include "base/common.h"

#include <stdarg.h>

// A zeroed Buffer is empty. Once anything was appended, a NUL follows the contents.
typedef struct {
    char *data;
    size_t size, capacity;
    // Memory ran out and later appends were dropped, so one test at the end is enough.
    bool failed;
} Buffer;

// Grows the buffer by `size` unset bytes and returns them, or NULL when memory ran out.
char *buffer_extend(Buffer *buffer, size_t size);
// Makes room for this many more bytes, without touching it. False if the buffer has failed.
bool buffer_reserve(Buffer *buffer, size_t size);
void buffer_append(Buffer *buffer, const void *data, size_t size);
void buffer_append_byte(Buffer *buffer, char byte);
void buffer_append_text(Buffer *buffer, const char *text);
void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
void buffer_vformat(Buffer *buffer, const char *format, va_list arguments);
void buffer_truncate(Buffer *buffer, size_t size);
void buffer_free(Buffer *buffer);

static inline Bytes buffer_bytes(const Buffer *buffer) {
    return (Bytes){buffer->data ? buffer->data : "", buffer->size};
}
