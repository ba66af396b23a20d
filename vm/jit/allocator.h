// The register allocator's state. It goes through the blocks once, in their order, and knows at
// each node which value is in which register; a live value that is in none is in its stack slot.
// So a value can change places anywhere, and moves on the edges reconcile the blocks.
#pragma once

#include "vm/jit/liveness.h"

typedef struct {
    uint32_t holders[REGISTER_COUNT]; // ids
    RegisterSet occupied;
    RegisterSet dirty; // the value may not be in its slot as well
} RegisterFile;

typedef struct {
    Unit *unit;
    Liveness live;
    RegisterFile file;
    RegisterFile **entries, **exits; // by block; entries only of joins
    // By id: the register that the value was last in, and how often it is stored in its slot.
    int8_t *last_register;
    float *store_frequency;
    NodeList stores;
    Move *moves; // room for those of any one edge
    const Block *block;
} Allocator;

#define FOR_EACH_REGISTER(reg, set)               \
    for (RegisterSet reg##_left = (set), reg = 0; \
         reg##_left && ((reg = __builtin_ctzll(reg##_left)), true); reg##_left &= reg##_left - 1)

static inline Lifetime *lifetime_of(const Allocator *allocator, const Node *value) {
    return &allocator->live.lifetimes[value->id];
}

static inline Location slot_of(const Allocator *allocator, const Node *value) {
    return FIRST_SLOT + (Location)lifetime_of(allocator, value)->web;
}

// NOWHERE if it is in none.
Location register_in(const RegisterFile *file, const Node *value);
void occupy(Allocator *allocator, Location reg, const Node *value, bool is_dirty);
void vacate(RegisterFile *file, RegisterSet registers);
// The one of these that is usually taken first. There has to be one.
Location first_of(RegisterSet registers);
// The register that the phis which the value flows into have or want, or NOWHERE.
Location partner_register(const Allocator *allocator, const Node *value);
// Stores a value in its slot, and notes that for place_stores.
void add_store(Allocator *allocator, Node *before, Location from, Node *value);

// Sets allocator->file for the start of the block, and gives its phis their locations.
void enter_block(Allocator *allocator, Block *block);
// Adds the moves that the jump at the end of the block needs.
void reconcile_edge(Allocator *allocator, Block *block);
