// Which memory accesses may touch the same bytes. An access through a pointer that was computed
// from a global or a frame object is taken to stay within it, as C requires.
#pragma once

#include "vm/jit/fold.h"

// The lowest bits are for globals and then objects whose address goes nowhere else, and the rest
// for regions that escape. The last stands for the heap, where errno is too.
#define PRIVATE_OBJECTS 0x00000000ff000000ULL
#define ESCAPED_MEMORY 0xffffffff00000000ULL
#define HEAP_MEMORY (1ULL << 63)
#define ALL_MEMORY UINT64_MAX

static inline AliasSet aliases_of(const Jit *jit, const Node *access) {
    return jit->regions.items[access->region].aliases;
}

static inline uint32_t access_bytes(const Node *access) {
    return scalar_info[access->detail].size;
}

static inline bool is_same_place(const Node *a, const Node *b) {
    return a->inputs[0] == b->inputs[0] && a->displacement == b->displacement;
}

// Marks an access safe if it can only be to static data.
void note_if_mapped(const Jit *jit, Node *access);
AliasSet writes_of(const Jit *jit, const Node *node);
bool may_overwrite(const Jit *jit, const Node *write, const Node *load);
// What each block writes, by index; and what each loop does.
AliasSet *writes_of_blocks(Unit *unit);
AliasSet *writes_of_loops(Unit *unit, const AliasSet *by_block);
// What loading the stored bytes as `scalar` gives. They are of the same size.
Node *as_loaded(Cursor *at, Node *stored, Scalar scalar);

// Finds loads whose value is known, while simplify goes through the blocks in their order.
typedef struct LoadTracker LoadTracker;

LoadTracker *track_loads(Unit *unit);
void track_block(LoadTracker *tracker, const Block *block);
void track_write(LoadTracker *tracker, Node *node);
// NULL if the load has to stay.
Node *known_load(LoadTracker *tracker, Cursor *at, Node *load);
