// Values as bytes. One function describes a structure for both directions, so the writer and the
// reader cannot drift apart. A reader trusts nothing that it reads.
#pragma once

#include "base/arena.h"
#include "base/buffer.h"
#include "sandbox/protocol.h"

enum { MAX_SPLICES = 16 };

// A frame to send. Large byte strings are not copied, and have to outlive it.
typedef struct {
    Buffer copied;
    struct {
        size_t position; // in `copied`
        Bytes bytes;
    } splices[MAX_SPLICES];
    uint32_t splice_count;
} Frame;

typedef struct {
    Frame *frame; // NULL when reading
    Bytes unread;
    Arena *arena;
    bool failed; // sticks, and later reads give zeros and empty strings
} Wire;

Wire wire_begin(Frame *frame);
// Completes the header. False if memory ran out.
bool wire_finish(Wire *wire, FrameKind kind);
// The unbroken stretch of the frame that starts at `offset`; empty at the end.
Bytes frame_stretch(const Frame *frame, size_t offset);

// A number that is at most `most`: writes `value`, or returns what was read.
uint64_t wire_number(Wire *wire, uint64_t value, uint64_t most);
// What is read points into the message.
void wire_bytes(Wire *wire, Bytes *bytes);
// Never NULL when read; a NULL is written as "".
void wire_string(Wire *wire, const char **string);
void wire_optional_string(Wire *wire, const char **string);
// Returns the items: the given ones, or as many zeroed ones as were announced. A writer drops
// those past `most`, and sets `count` to what is left.
void *wire_array(Wire *wire, const void *items, uint32_t *count, uint32_t most, size_t item_size);

// For an integer, enum or bool of any width. A writer does not store to it.
#define WIRE_FIELD(wire, field, most)                                  \
    do {                                                               \
        uint64_t number_ = wire_number(wire, (uint64_t)(field), most); \
        if (!(wire)->frame)                                            \
            (field) = (__typeof__(field))number_;                      \
    } while (0)
