// Snapshots as JSON, in each format, and the pieces that the formats share.
#pragma once

#include "base/buffer.h"
#include "vm/trace/snapshot.h"

// Sets `mentioned_types` for each type_id that it writes.
void write_cloche_step(Snapshot *snapshot, bool *mentioned_types, Buffer *json);
// Those types, and the ones that they lead to.
void write_types(const Checker *checker, bool *mentioned_types, Buffer *json);

void write_main_source(const Checker *checker, Buffer *json);
void write_pythontutor_step(Snapshot *snapshot, Buffer *json);

void write_integer(Buffer *json, uint128_t number);
void write_number(Buffer *json, const Value *number);
// Quoted, and cut short if it is absurdly long.
void write_bare_name(Buffer *json, const char *name);

// A trace is mostly short constants, which this copies without a call.
static inline __attribute__((always_inline)) void put_bytes(Buffer *json, const char *bytes,
                                                            size_t size) {
    if (UNLIKELY(size >= json->capacity - json->size)) {
        buffer_append(json, bytes, size);
        return;
    }
    memcpy(json->data + json->size, bytes, size);
    json->size += size;
    json->data[json->size] = '\0';
}

static inline __attribute__((always_inline)) void put_text(Buffer *json, const char *text) {
    put_bytes(json, text, strlen(text));
}

// `prefix` is written as it is: `,"line":`.
static inline __attribute__((always_inline)) void write_field(Buffer *json, const char *prefix,
                                                              uint64_t number) {
    put_text(json, prefix);
    write_integer(json, number);
}

static inline __attribute__((always_inline)) void write_name(Buffer *json, const char *prefix,
                                                             const char *name) {
    put_text(json, prefix);
    write_bare_name(json, name);
}
