// The identities of objects. The upper half of a pointer is a tag: a generation in its top byte,
// over the index of a record. A record is used again, in its next generation, some time after its
// object's life has ended. Tags are the guest's to forge, so a record, never a tag, says what
// memory may be reached.
#pragma once

#include "vm/check/region.h"

typedef enum {
    OBJECT_NONE,
    OBJECT_GLOBAL,  // `origin` is the global's index
    OBJECT_LIBRARY, // an index into Checker.library_names
    OBJECT_FRAME,   // the address of the `object` instruction
    OBJECT_ALLOCA,  // the address of the `alloca` instruction
    OBJECT_HEAP,    // the address of the user's call
    OBJECT_MEMBER,  // the tag of the whole object
} ObjectKind;

typedef struct {
    uint64_t pointer; // to its first byte, with the tag
    // Bytes that may be accessed at once: none when its life has ended. A big object starts with
    // none, and its shadow is filled in as it is used.
    uint32_t ready_bytes;
    uint32_t size;
    uint32_t origin;
    uint32_t ended; // the address of the instruction that ended its life
    uint32_t next;  // while alive, the chain of an object's members; afterwards, the queue
    uint8_t kind;   // ObjectKind
    bool is_alive, starts_set;
} Object;

enum { OBJECT_INDEX_BITS = 24, MAX_OBJECTS = 1 << OBJECT_INDEX_BITS, MEMBER_CACHE_BITS = 10 };

// Records that wait to be used again, oldest first.
typedef struct {
    uint32_t first, last, count;
} ObjectQueue;

typedef struct {
    Region region;
    Object *records; // any index can be read; 0 is never used
    uint32_t count, live_blocks, live_members;
    // Apart, so that calls do not push out what is known of freed blocks.
    ObjectQueue freed_blocks, ended_locals;
    uint32_t member_cache[1 << MEMBER_CACHE_BITS];
} ObjectTable;

typedef struct Checker Checker;

static inline uint32_t pointer_index(uint64_t pointer) {
    return (uint32_t)(pointer >> 32) & (MAX_OBJECTS - 1);
}

static inline uint32_t object_address(const Object *object) {
    return (uint32_t)object->pointer;
}

// Whether the bytes can be accessed with no more ado. The tag is part of both pointers, so a wrong
// generation gives an offset that is far too big.
static inline bool is_ready(const Object *records, uint64_t pointer, uint32_t size) {
    const Object *object = &records[pointer_index(pointer)];
    uint64_t offset = pointer - object->pointer;
    return offset < object->ready_bytes && (size == 1 || offset + size <= object->ready_bytes);
}

// Negative before the object's start.
static inline int64_t object_offset(const Object *object, uint64_t pointer) {
    return (int32_t)((uint32_t)pointer - object_address(object));
}

// Moves the address, wrapping in 32 bits, and keeps the tag.
static inline uint64_t displace_pointer(uint64_t pointer, int64_t bytes) {
    return pointer >> 32 << 32 | (uint32_t)(pointer + (uint64_t)bytes);
}

// The range has to be memory that the guest may use.
Object *object_begin(Checker *checker, ObjectKind kind, uint32_t address, uint32_t size,
                     uint32_t origin, bool starts_set);
void object_end(Checker *checker, Object *object, uint32_t instruction_address);
// Brings ready_bytes up to at least `bytes`, which is within the size.
void object_prepare(Checker *checker, Object *object, uint32_t bytes);
// `pointer`, held to the `size` bytes from there on where that can be tracked.
uint64_t narrow_pointer(Checker *checker, uint64_t pointer, uint32_t size);

// The record that the tag names, alive or not; NULL if there is none or it has been used again.
Object *tagged_object(const Checker *checker, uint64_t pointer);
// Likewise, but a member's whole object where that is still known, and by address without a tag.
Object *whole_object(Checker *checker, uint64_t pointer);
// Whether the tag is one that an object had before its record was used again.
bool has_stale_tag(const Checker *checker, uint64_t pointer);

// The integer that the pointer would be in an unchecked run.
uint64_t pointer_to_integer(const Checker *checker, uint64_t pointer);
// Tags an address that can belong to only one object.
uint64_t integer_to_pointer(Checker *checker, uint64_t value);
