// Copying blocks. Values that leave the blocks concerned are first put in variables, so that
// edges can be rewired freely; build_ssa then mends the form.
#pragma once

#include "vm/jit/jit.h"

// In no block yet.
Node *copy_node(Unit *unit, const Node *node);
void mark_loop(const Unit *unit, const Loop *loop, uint32_t mark);
// For the blocks that have this mark.
void demote_values(Unit *unit, uint32_t mark);
// Replaces the jump that ends `predecessor` with a copy of the demoted block that it goes to.
void copy_into_predecessor(Unit *unit, Block *predecessor);
// Copies a demoted loop's blocks to run before it, as its first round. Each node's `copy` is set.
void copy_first_round(Unit *unit, const Loop *loop);
// Adds so many copies of a demoted loop's blocks to it, to run in turn.
void repeat_rounds(Unit *unit, const Loop *loop, uint32_t copies);
// Gives a block to each edge that copying has left without one.
void split_shared_edges(Unit *unit);

// Nodes that will become instructions, up to `limit` and one more.
uint32_t block_size(const Block *block, uint32_t limit);
// Likewise, and more than the limit if most rounds make a call.
uint32_t quick_loop_size(const Unit *unit, const Loop *loop, uint32_t limit);
