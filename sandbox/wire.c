#include "sandbox/wire.h"

#include "base/text.h"

#include <string.h>

#define SPLICE_FROM_BYTES (32 * KIB)

Wire wire_begin(Frame *frame) {
    *frame = (Frame){0};
    buffer_append(&frame->copied, &(FrameHeader){0}, sizeof(FrameHeader));
    return (Wire){.frame = frame};
}

bool wire_finish(Wire *wire, FrameKind kind) {
    Frame *frame = wire->frame;
    if (frame->copied.failed)
        return false;
    FrameHeader header = {kind, frame->copied.size - sizeof header};
    for (uint32_t i = 0; i < frame->splice_count; i++)
        header.size += frame->splices[i].bytes.size;
    memcpy(frame->copied.data, &header, sizeof header);
    return true;
}

Bytes frame_stretch(const Frame *frame, size_t offset) {
    size_t position = 0;
    for (uint32_t i = 0; i < frame->splice_count; i++) {
        size_t before = frame->splices[i].position - position;
        if (offset < before)
            return (Bytes){frame->copied.data + position + offset, before - offset};
        offset -= before;
        position += before;
        Bytes spliced = frame->splices[i].bytes;
        if (offset < spliced.size)
            return (Bytes){spliced.data + offset, spliced.size - offset};
        offset -= spliced.size;
    }
    position += offset;
    return (Bytes){frame->copied.data + position, frame->copied.size - position};
}

static Bytes take(Wire *wire, size_t size) {
    if (size > wire->unread.size)
        wire->failed = true;
    if (wire->failed)
        return bytes_of("");
    Bytes taken = {wire->unread.data, size};
    wire->unread.data += size;
    wire->unread.size -= size;
    return taken;
}

uint64_t wire_number(Wire *wire, uint64_t value, uint64_t most) {
    if (wire->frame) {
        buffer_append(&wire->frame->copied, &value, sizeof value);
        return value;
    }
    Bytes taken = take(wire, sizeof value);
    value = 0;
    memcpy(&value, taken.data, taken.size);
    if (value > most)
        wire->failed = true;
    return wire->failed ? 0 : value;
}

void wire_bytes(Wire *wire, Bytes *bytes) {
    size_t size = wire_number(wire, bytes->size, SIZE_MAX);
    Frame *frame = wire->frame;
    if (!frame) {
        *bytes = take(wire, size);
    } else if (size >= SPLICE_FROM_BYTES && frame->splice_count < MAX_SPLICES) {
        frame->splices[frame->splice_count].position = frame->copied.size;
        frame->splices[frame->splice_count++].bytes = *bytes;
    } else if (size) {
        buffer_append(&frame->copied, bytes->data, size);
    }
}

// The NUL travels too, so that a reader can use the string where it lies.
void wire_string(Wire *wire, const char **string) {
    const char *text = wire->frame && *string ? *string : "";
    Bytes bytes = {text, strlen(text) + 1};
    wire_bytes(wire, &bytes);
    if (wire->frame)
        return;
    if (!bytes.size || strnlen(bytes.data, bytes.size) != bytes.size - 1)
        wire->failed = true;
    *string = wire->failed ? "" : bytes.data;
}

void wire_optional_string(Wire *wire, const char **string) {
    if (wire_number(wire, *string != NULL, 1))
        wire_string(wire, string);
}

void *wire_array(Wire *wire, const void *items, uint32_t *count, uint32_t most, size_t item_size) {
    // Every item takes at least one number, so a false count cannot cost much memory.
    uint64_t possible = min_u64(most, wire->unread.size / sizeof(uint64_t));
    *count = (uint32_t)wire_number(wire, min_u64(*count, most), possible);
    if (wire->frame)
        return (void *)items;
    return *count ? arena_alloc_array(wire->arena, *count, item_size) : NULL;
}
