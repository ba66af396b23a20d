// Jump threading: a test of a value that some of the paths to it have just set to a constant, as
// after an inlined `return a && b`, is copied into those paths, where simplify decides it.
#include "vm/jit/duplicate.h"

enum { LARGEST_THREADED = 4, MAX_PATHS = 10, MAX_JOINS = 3 };

static bool is_small_join(const Block *block) {
    return block->predecessors.count > 1 && block->predecessors.count <= MAX_PATHS &&
           !block->is_cycle_entry && block_size(block, LARGEST_THREADED) <= LARGEST_THREADED;
}

// Marks the phi's block if a constant comes to it, and the joins that the constant comes through.
static bool mark_constant_paths(const Node *phi, uint32_t mark, int depth) {
    if (phi->op != IR_PHI || depth > MAX_JOINS || !is_small_join(phi->block))
        return false;
    bool has_constant = false;
    for (uint32_t i = 0; i < phi->input_count; i++) {
        const Node *input = phi->inputs[i];
        has_constant |= is_constant(input) || (input->block == phi->block->predecessors.items[i] &&
                                               mark_constant_paths(input, mark, depth + 1));
    }
    if (has_constant)
        phi->block->mark = mark;
    return has_constant;
}

static const Node *tested_value(const Block *block) {
    const Node *test = block->last->op == IR_BRANCH ? block->last->inputs[0] : NULL;
    if (!test || test->op != IR_COMPARE || !is_constant(test->inputs[1]))
        return NULL;
    const Node *value = test->inputs[0];
    if (value->op == IR_EXTEND)
        value = value->inputs[0];
    return value->block == block ? value : NULL;
}

bool thread_jumps(Unit *unit) {
    uint32_t mark = fresh_mark(unit);
    bool has_any = false;
    FOR_EACH (block, unit->blocks) {
        const Node *value = tested_value(block);
        has_any |= value && mark_constant_paths(value, mark, 0);
    }
    if (!has_any)
        return false;
    demote_values(unit, mark);
    FOR_EACH (block, unit->blocks) {
        if (block->mark != mark || block->predecessors.count > 2 * MAX_PATHS)
            continue;
        for (uint32_t i = block->predecessors.count; i-- > 0;) {
            Block *predecessor = block->predecessors.items[i];
            // A join that was copied into all its own paths is no longer reached.
            if (predecessor->last->op == IR_JUMP && predecessor->predecessors.count)
                copy_into_predecessor(unit, predecessor);
        }
    }
    split_shared_edges(unit);
    return true;
}
