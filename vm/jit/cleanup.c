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

typedef enum { UNSEEN, USED, DOUBTED } Standing;

typedef struct {
    uint8_t *standings; // by id
    NodeList doubted, revived;
} Sweep;

static inline void count_inputs(Sweep *sweep, Node *node) {
    resolve_inputs(node);
    for (uint32_t i = 0; i < node->input_count; i++) {
        Node *input = node->inputs[i];
        if (!input)
            continue;
        Standing standing = sweep->standings[input->id];
        sweep->standings[input->id] = USED;
        input->uses = standing == USED ? input->uses + 1 : 1;
        if (standing == DOUBTED)
            sweep->revived.items[sweep->revived.count++] = input;
    }
}

// One walk backwards meets users before their inputs, except round a loop. So a node with no user
// yet is only doubted, and a phi may revive it. Also resolves every input and counts uses.
void remove_dead_code(Unit *unit) {
    Sweep sweep = {SCRATCH(unit, uint8_t, unit->last_id + 1), scratch_list(unit),
                   scratch_list(unit)};
    unit->node_count = 0;
    for (uint32_t i = unit->blocks.count; i-- > 0;) {
        FOR_EACH_NODE_BACKWARDS (node, unit->blocks.items[i]) {
            unit->node_count++;
            if (sweep.standings[node->id] == UNSEEN && !is_needed_for_itself(node)) {
                sweep.standings[node->id] = DOUBTED;
                sweep.doubted.items[sweep.doubted.count++] = node;
                continue;
            }
            if (sweep.standings[node->id] == UNSEEN)
                node->uses = 0;
            sweep.standings[node->id] = USED;
            count_inputs(&sweep, node);
            while (sweep.revived.count)
                count_inputs(&sweep, sweep.revived.items[--sweep.revived.count]);
        }
    }
    FOR_EACH (node, sweep.doubted) {
        if (sweep.standings[node->id] == DOUBTED) {
            remove_node(node);
            unit->node_count--;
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
