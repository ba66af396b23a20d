// What a pointer in a snapshot points at.
#pragma once

#include "vm/trace/snapshot.h"

typedef enum {
    POINTER_NULL,
    POINTER_VALID,
    POINTER_PAST_END,
    POINTER_DANGLING,
    POINTER_INVALID
} PointerState;

typedef struct {
    PointerState state;
    uint64_t address;     // the pointer, without its tag
    const char *text;     // "&scores[2]"
    const char *kind;     // of the place; NULL if there is none
    const char *name;     // NULL if it has none
    const Object *object; // NULL for a function
    uint32_t start;       // of the variable or block
    Path path;
    bool is_to_characters;
} Target;

enum { HEX_BYTES = sizeof "0xffffffffffffffff" };

// "0x" and the number, somewhere in `room`. Traces have too many of these for printf.
const char *hexadecimal(uint64_t number, const char *digits, char room[HEX_BYTES]);

// For a complete snapshot, whose blocks have their types.
Target find_target(Snapshot *snapshot, const Value *pointer);
