#include "api/text_parts.h"

#include "api/run_text.h"
#include "base/text.h"
#include "sandbox/json_text.h"

#include <inttypes.h>
#include <jansson.h>
#include <string.h>

enum { MAX_SHOWN_LINE_BYTES = 120, PLACE_COLUMNS = 12 };

typedef struct LineIndex {
    VECTOR(uint32_t) starts;
} LineIndex;

void append_printable(Buffer *text, Bytes bytes) {
    for (size_t i = 0, size; i < bytes.size; i += size) {
        uint32_t code_point = 0;
        size = utf8_decode(bytes.data + i, bytes.size - i, &code_point);
        bool is_control = code_point < ' ' || (code_point >= 0x7f && code_point < 0xa0);
        if (!is_control || code_point == '\n' || code_point == '\t') {
            buffer_append(text, bytes.data + i, size);
        } else {
            buffer_format(text, "\\x%02x", (unsigned char)bytes.data[i]);
            size = 1;
        }
    }
}

uint64_t number_member(Bytes object, const char *name) {
    Bytes digits = json_text_member(object, name);
    uint64_t value = 0;
    for (size_t i = 0; i < digits.size && digits.data[i] >= '0' && digits.data[i] <= '9'; i++)
        value = value * 10 + (uint64_t)(digits.data[i] - '0');
    return value;
}

static json_t *decode_string(Bytes string) {
    bool is_string = string.size && string.data[0] == '"';
    return is_string ? json_loadb(string.data, string.size, JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL)
                     : NULL;
}

void append_unquoted(Buffer *text, Bytes string) {
    json_t *decoded = decode_string(string);
    append_printable(text, (Bytes){json_string_value(decoded), json_string_length(decoded)});
    json_decref(decoded);
}

void append_string_member(Buffer *text, Bytes object, const char *name) {
    append_unquoted(text, json_text_member(object, name));
}

static Bytes line_of(SourceLines *source, uint32_t file_number, uint64_t line) {
    Bytes content = source->task->compile.files[file_number].content;
    if (!source->files)
        source->files = ARENA_ARRAY(&source->arena, LineIndex, source->task->compile.file_count);
    LineIndex *index = &source->files[file_number];
    if (!index->starts.count) {
        bool has_mark = content.size >= 3 && memcmp(content.data, "\xef\xbb\xbf", 3) == 0;
        VECTOR_PUSH(&source->arena, &index->starts, has_mark ? 3 : 0);
        // A NUL means UTF-16 or a binary format, whose lines cannot be shown as they are.
        size_t size = memchr(content.data, '\0', content.size) ? 0 : content.size;
        for (size_t i = 0; i < size; i++)
            if (content.data[i] == '\n' || i + 1 == size)
                VECTOR_PUSH(&source->arena, &index->starts, (uint32_t)i + 1);
    }
    if (!line || line >= index->starts.count)
        return bytes_of("");
    const char *start = content.data + index->starts.items[line - 1];
    const char *end = content.data + index->starts.items[line];
    while (start < end && strchr(" \t", *start))
        start++;
    while (start < end && strchr(" \t\r\n", end[-1]))
        end--;
    return (Bytes){start, min_u64((size_t)(end - start), MAX_SHOWN_LINE_BYTES)};
}

void append_source_line(Buffer *text, SourceLines *source, Bytes place) {
    size_t start = text->size;
    uint64_t line = number_member(place, "line");
    append_string_member(text, place, "file");
    buffer_format(text, ":%" PRIu64, line);
    json_t *name = decode_string(json_text_member(place, "file"));
    const CompileOptions *options = &source->task->compile;
    for (uint32_t i = 0; name && i < options->file_count; i++) {
        if (strcmp(options->files[i].name, json_string_value(name)) != 0)
            continue;
        Bytes shown = line_of(source, i, line);
        size_t width = min_u64(text->size - start, PLACE_COLUMNS);
        if (shown.size)
            buffer_format(text, "%*s  ", (int)(PLACE_COLUMNS - width), "");
        append_printable(text, shown);
        break;
    }
    json_decref(name);
}

void source_lines_free(SourceLines *source) {
    arena_release(&source->arena);
}
