// Each field is its name, a NUL, its size in decimal, a NUL, its bytes and a NUL.
#include "api/judge0/record.h"

#include <stdlib.h>
#include <string.h>

void record_add(Buffer *record, const char *name, Bytes value) {
    buffer_format(record, "%s%c%zu%c", name, '\0', value.size, '\0');
    buffer_append(record, value.data, value.size);
    buffer_append_byte(record, '\0');
}

void record_add_text(Buffer *record, const char *name, const char *format, ...) {
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&text, format, arguments);
    va_end(arguments);
    record_add(record, name, buffer_bytes(&text));
    record->failed |= text.failed;
    buffer_free(&text);
}

static const char *take_string(Bytes *rest) {
    const char *string = rest->data, *end = rest->size ? memchr(string, '\0', rest->size) : NULL;
    if (!end)
        return NULL;
    *rest = (Bytes){end + 1, rest->size - (size_t)(end + 1 - string)};
    return string;
}

Bytes record_field(Bytes record, const char *name) {
    const char *field, *size_text;
    while ((field = take_string(&record)) && (size_text = take_string(&record))) {
        size_t size = strtoull(size_text, NULL, 10);
        if (size >= record.size || record.data[size] != '\0')
            break;
        if (strcmp(field, name) == 0)
            return (Bytes){record.data, size};
        record = (Bytes){record.data + size + 1, record.size - size - 1};
    }
    return (Bytes){NULL, 0};
}

double record_number(Bytes record, const char *name) {
    const char *text = record_field(record, name).data;
    return !text ? 0 : strcmp(text, "true") == 0 ? 1 : strtod(text, NULL);
}
