// Copying blocks. Values that leave the blocks concerned are first put in variables, so that
// edges can be rewired freely; build_ssa then mends the form.
#pragma once

#include "vm/jit/jit.h"

// For the blocks that have this mark.
void demote_values(Unit *unit, uint32_t mark);
// Replaces the jump that ends `predecessor` with a copy of the demoted block that it goes to.
void copy_into_predecessor(Unit *unit, Block *predecessor);
// Copies a demoted loop's blocks to run before it, as its first round. Each node's `copy` is set.
void copy_first_round(Unit *unit, const Loop *loop);
// Gives a block to each edge that copying has left without one.
void split_shared_edges(Unit *unit);

// Nodes that will become instructions, up to `limit` and one more.
uint32_t block_size(const Block *block, uint32_t limit);
