// Orders the blocks for emitting: rare ones last, and the way back into a loop just before it.
#include "vm/jit/jit.h"

#define RARE_SHARE 0.02F

static bool is_empty(const Block *block) {
    return first_after_phis(block)->op == IR_JUMP;
}

// Each cycle has a test of the fuel in it, so this ends.
Block *final_target(Block *block) {
    Block *target = block;
    while (is_empty(target))
        target = target->successors.items[0];
    while (block != target) {
        Block *next = block->successors.items[0];
        block->successors.items[0] = target;
        block = next;
    }
    return target;
}

static bool *find_rare_blocks(Unit *unit) {
    bool *is_rare = SCRATCH(unit, bool, unit->blocks.count);
    FOR_EACH (block, unit->blocks) {
        bool rare = block->index > 0;
        FOR_EACH (from, block->predecessors) {
            bool leaves_loop = from->loop && !loop_contains(from->loop, block);
            bool is_unlikely = from->last->op == IR_BRANCH && !leaves_loop &&
                               block->frequency < RARE_SHARE * from->frequency;
            rare &= from->index >= block->index || is_rare[from->index] || is_unlikely;
        }
        is_rare[block->index] = rare;
    }
    return is_rare;
}

// The block at the loop's end, if a branch that leaves the loop otherwise is all that leads to it.
// Placed before the header it needs no jump.
static Block *trailing_latch(const Unit *unit, const Loop *loop) {
    Block *latch = unit->blocks.items[loop->end - 1];
    if (latch->last->op != IR_JUMP || latch->predecessors.count != 1 || latch == loop->header ||
        latch->loop != loop || is_empty(latch))
        return NULL;
    const Block *test = latch->predecessors.items[0];
    FOR_EACH (successor, test->successors)
        if (!loop_contains(loop, successor))
            return latch;
    return NULL;
}

BlockList lay_out_blocks(Unit *unit) {
    BlockList order = {SCRATCH(unit, Block *, unit->blocks.count), 0, unit->blocks.count};
    const bool *is_rare = find_rare_blocks(unit);
    uint32_t placed = fresh_mark(unit);
    for (int wants_rare = 0; wants_rare < 2; wants_rare++) {
        FOR_EACH (block, unit->blocks) {
            if (block->mark == placed || is_rare[block->index] != wants_rare ||
                (block->index && is_empty(block)))
                continue;
            Block *latch = is_loop_header(block) ? trailing_latch(unit, block->loop) : NULL;
            if (latch) {
                latch->mark = placed;
                order.items[order.count++] = latch;
            }
            order.items[order.count++] = block;
        }
    }
    return order;
}
