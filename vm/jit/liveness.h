// What the register allocator knows about values before it starts. A node's id is its position.
#pragma once

#include "vm/jit/jit.h"
#include "vm/jit/registers.h"

typedef struct {
    uint32_t *uses; // positions, ascending; a phi uses its inputs at the ends of the predecessors
    uint32_t use_count;
    uint32_t start, end; // it is not live outside these positions
    // Values that phis join, and that are never live together, share a web and so a stack slot.
    uint32_t web;
    uint32_t dying;        // a bit for each of the node's inputs that it is the last to use
    uint32_t next_clobber; // the position of the next node that overwrites registers; 0 if none
    Node *partner;         // the phi whose register this value would best be in
    int8_t wanted;         // a register that suits its use, or NOWHERE
    bool is_unused;
} Lifetime;

typedef struct LiveValue {
    Node *value;
    struct LiveValue *next;
} LiveValue;

typedef struct {
    Node **nodes;        // by id
    Lifetime *lifetimes; // by id
    LiveValue **live_in; // by block, without its phis
    // By loop: the most values that are live at once, where it matters.
    uint32_t (*pressure)[BANK_COUNT];
    uint32_t web_count;
} Liveness;

Liveness analyze_liveness(Unit *unit);

// The index in `uses` of the first at or after the position; use_count if there is none.
uint32_t first_use_from(const Lifetime *lifetime, uint32_t position);
// Whether the result is best put in the register of this input.
bool overwrites_input(const Node *node, uint32_t input);
// The register that a call passes the input in.
Location argument_register(const Node *call, uint32_t input, ArgumentCounts *used);

typedef struct {
    Location from, to;
    Node *value;
} Move;

Node *add_move(Unit *unit, Node *before, Move move);
// Adds moves that have the effect of doing all these at once.
void add_parallel_moves(Unit *unit, Node *before, Move *moves, uint32_t count);
// Replaces the webs in all locations with offsets in the frame, plus FIRST_SLOT.
void assign_slots(Unit *unit, const Liveness *liveness);
