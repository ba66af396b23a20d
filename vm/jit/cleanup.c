// Removes what other passes leave behind: unused nodes, and blocks that need not be apart.
#include "vm/jit/jit.h"

static bool is_needed_for_itself(const Node *node) {
    if (has_trait(node, IS_PURE))
        return false;
    if (node->op == IR_LOAD || is_division(node))
        return may_fault(node);
    return node->op != IR_PHI && node->op != IR_PARAMETER && node->op != IR_TAKE &&
           node->op != IR_GET_SLOT && node->op != IR_DIVIDE_WIDE;
}

// Also resolves every input, counts uses, and numbers the nodes in their order.
void remove_dead_code(Unit *unit) {
    Node **pending = SCRATCH(unit, Node *, unit->node_count + 1);
    bool *is_live = SCRATCH(unit, bool, unit->node_count + 1);
    uint32_t count = 0;
    is_live[0] = true;
    FOR_EACH (block, unit->blocks) {
        for (Node *node = block->first; node; node = node->next) {
            node->uses = 0;
            if (is_needed_for_itself(node)) {
                is_live[node->id] = true;
                pending[count++] = node;
            }
        }
    }
    while (count) {
        Node *node = pending[--count];
        resolve_inputs(node);
        for (uint32_t i = 0; i < node->input_count; i++) {
            Node *input = node->inputs[i];
            if (!input)
                continue;
            input->uses++;
            if (!is_live[input->id]) {
                is_live[input->id] = true;
                pending[count++] = input;
            }
        }
    }
    unit->node_count = 0;
    FOR_EACH (block, unit->blocks) {
        FOR_EACH_NODE (node, block) {
            if (is_live[node->id])
                node->id = ++unit->node_count;
            else
                remove_node(node);
        }
    }
}

static void absorb_successor(Unit *unit, Block *block) {
    Block *next = block->successors.items[0];
    remove_node(block->last);
    spend_work(unit->jit, next->successors.count);
    FOR_EACH_NODE (node, next) {
        spend_work(unit->jit, 1);
        if (node->op == IR_PHI)
            node->replacement = node->inputs[0];
        else
            insert_node(block, NULL, node);
    }
    block->is_cold |= next->is_cold;
    block->successors = next->successors;
    FOR_EACH (successor, next->successors)
        replace_predecessor(unit, successor, next, block);
    next->successors = (BlockList){0};
    next->first = next->last = NULL;
}

bool absorb_successors(Unit *unit, Block *block) {
    bool changed = false;
    while (block->last && block->last->op == IR_JUMP && block->successors.items[0] != block &&
           block->successors.items[0]->predecessors.count == 1) {
        absorb_successor(unit, block);
        changed = true;
    }
    return changed;
}
