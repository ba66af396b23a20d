// Dispatch loops, such as an interpreter's: each round ends in a `switch` that is hard to guess.
#include "vm/jit/jit.h"

enum { SEARCH_DEPTH = 7, MOST_REPEATED_NODES = 32 };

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

// A branch that sets what the next round's switch depends on is better left a branch. A conditional
// move would hide the best clue to the switch, and delay the answer.
void mark_dispatch_state(Unit *unit) {
    NodeList found = scratch_list(unit);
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

static Block *likely_successor(const Block *block) {
    Block **successors = block->successors.items;
    bool is_second =
        block->last->op == IR_BRANCH && successors[1]->frequency > successors[0]->frequency;
    return final_target(successors[is_second]);
}

// A case that ends in its own copy of the switch saves a jump, and is guessed by its own history.
uint32_t find_way_to_dispatch(Block *from, const Block *next, Block *path[LONGEST_DISPATCH_PATH]) {
    if (!from->loop || from->last->op != IR_JUMP || likely_successor(from) == next)
        return 0;
    Block *block = from;
    for (uint32_t length = 0, nodes = 0; length < LONGEST_DISPATCH_PATH;) {
        block = path[length++] = likely_successor(block);
        for (const Node *node = block->first; node; node = node->next)
            if (++nodes > MOST_REPEATED_NODES)
                return 0;
        if (block->last->op == IR_SWITCH)
            return dominates(block, from) ? length : 0;
        if (block->last->op != IR_JUMP && block->last->op != IR_BRANCH)
            return 0;
    }
    return 0;
}
