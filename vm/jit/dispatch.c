// Finds the state of a dispatch loop: the program counter of an interpreter, say, on which each
// round's `switch` depends. A branch that sets it is better left one. The processor has to guess
// the switch anyway, and a conditional move would hide the best clue to it and delay the answer.
#include "vm/jit/jit.h"

enum { SEARCH_DEPTH = 7 };

static void mark(Unit *unit, NodeList *found, Node *node) {
    if (node->steers_switch)
        return;
    node->steers_switch = true;
    PUSH(unit, found, node);
}

static void find_carried_values(Unit *unit, NodeList *found, const Loop *loop, Node *value,
                                int depth) {
    if (is_invariant(loop, value))
        return;
    if (value->op == IR_PHI && value->block == loop->header)
        mark(unit, found, value);
    else if (depth > 0 && value->input_count <= INLINE_INPUTS)
        for (uint32_t i = 0; i < value->input_count; i++)
            find_carried_values(unit, found, loop, resolved(value->inputs[i]), depth - 1);
}

void mark_dispatch_state(Unit *unit) {
    NodeList found = {0};
    FOR_EACH (block, unit->blocks)
        if (block->loop && block->last->op == IR_SWITCH)
            find_carried_values(unit, &found, block->loop, resolved(block->last->inputs[0]),
                                SEARCH_DEPTH);
    FOR_EACH (node, found) {
        for (uint32_t i = 0; i < node->input_count; i++) {
            Node *input = resolved(node->inputs[i]);
            if ((input->op == IR_PHI || input->op == IR_ADD) &&
                input->block->loop == node->block->loop)
                mark(unit, &found, input);
        }
    }
}
