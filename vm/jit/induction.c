// How values change from one round of a loop to the next.
#include "vm/jit/jit.h"

enum { MAX_DEPTH = 4 };

static bool search_step(const Loop *loop, const bool *is_steady, const Node *value, uint32_t *step,
                        int depth) {
    *step = 0;
    if (is_invariant(loop, value) || (is_steady && is_steady[value->id]))
        return true;
    if (value->op == IR_PHI && value->block == loop->header && value->input_count == 2) {
        const Node *next = value->inputs[loop_contains(loop, value->block->predecessors.items[1])];
        if (next->op != IR_ADD || next->inputs[0] != value || !is_constant(next->inputs[1]))
            return false;
        *step = (uint32_t)next->inputs[1]->value;
        return true;
    }
    if (depth == MAX_DEPTH || !has_trait(value, IS_PURE) ||
        !search_step(loop, is_steady, value->inputs[0], step, depth + 1))
        return false;
    uint32_t other;
    if (value->op == IR_ADD && search_step(loop, is_steady, value->inputs[1], &other, depth + 1))
        *step += other;
    else if (value->op == IR_SHL && value->type == IR_I32 && is_constant(value->inputs[1]))
        *step <<= value->inputs[1]->value & 31;
    else if (value->op == IR_MUL && is_constant(value->inputs[1]))
        *step *= (uint32_t)value->inputs[1]->value;
    else
        return value->op == IR_TRUNCATE;
    return true;
}

bool find_step(const Loop *loop, const bool *is_steady, const Node *value, uint32_t *step) {
    return search_step(loop, is_steady, value, step, 0);
}
