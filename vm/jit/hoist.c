// Moves out of loops what gives the same value on every round and cannot fault.
#include "vm/jit/aliases.h"

enum { MAX_LEVELS = 8 };

static bool can_move(const Node *node) {
    return has_trait(node, IS_PURE) ||
           ((node->op == IR_LOAD || is_division(node)) && node->is_safe);
}

static bool has_inputs_outside(const Node *node, const Loop *loop) {
    for (uint32_t i = 0; i < node->input_count; i++)
        if (!is_invariant(loop, node->inputs[i]))
            return false;
    return true;
}

static bool is_cheap(const Node *node) {
    return node->op <= IR_NOT || node->op == IR_EXTEND || node->op == IR_LOAD;
}

// Where a call runs on most rounds, a value would have to be fetched from the stack anyway.
static bool *find_calling_loops(Unit *unit) {
    bool *calls = SCRATCH(unit, bool, unit->loops.count);
    FOR_EACH (block, unit->blocks) {
        if (!block->loop || 2 * block->frequency < block->loop->header->frequency)
            continue;
        FOR_EACH_NODE (node, block)
            calls[block->loop->index] |= has_trait(node, IS_CALL);
    }
    return calls;
}

static uint32_t count_entries(const Loop *loop) {
    uint32_t count = 0;
    FOR_EACH (predecessor, loop->header->predecessors)
        count += !loop_contains(loop, predecessor);
    return count;
}

static void add_preheader(Unit *unit, const Loop *loop, uint32_t entries) {
    Block *header = loop->header, *preheader = new_block(unit);
    FOR_EACH_PHI (phi, header)
        insert_node(preheader, NULL, new_node(unit, IR_PHI, phi->type, entries));
    for (uint32_t i = header->predecessors.count; i-- > 0;) {
        Block *entry = header->predecessors.items[i];
        if (loop_contains(loop, entry))
            continue;
        Node *merged = preheader->first;
        FOR_EACH_PHI (phi, header) {
            merged->inputs[preheader->predecessors.count] = phi->inputs[i];
            merged = merged->next;
        }
        remove_predecessor(header, i);
        entry->successors.count = 0;
        add_edge(unit, entry, preheader);
    }
    Node *merged = preheader->first;
    FOR_EACH_PHI (phi, header) {
        phi->inputs[phi->input_count++] = merged;
        merged = merged->next;
    }
    end_with_jump(unit, preheader, header);
}

void add_preheaders(Unit *unit) {
    uint32_t block_count = unit->blocks.count;
    FOR_EACH (loop, unit->loops) {
        uint32_t entries = count_entries(loop);
        if (entries > 1)
            add_preheader(unit, loop, entries);
    }
    if (unit->blocks.count > block_count)
        analyze_flow(unit);
}

void hoist_invariants(Unit *unit) {
    if (!unit->loops.count)
        return;
    add_preheaders(unit);
    const AliasSet *writes = writes_of_loops(unit, writes_of_blocks(unit));
    const bool *calls = find_calling_loops(unit);
    FOR_EACH (block, unit->blocks) {
        for (Node *node = block->loop ? block->first : NULL, *next; node; node = next) {
            next = node->next;
            if (!can_move(node) || (calls[block->loop->index] && is_cheap(node)))
                continue;
            AliasSet reads = node->op == IR_LOAD ? aliases_of(unit->jit, node) : 0;
            Block *best = block;
            const Loop *loop = block->loop;
            for (int i = 0; loop && i < MAX_LEVELS; i++, loop = loop->parent) {
                if (!has_inputs_outside(node, loop) || (writes[loop->index] & reads))
                    break;
                if (loop->header->dominator->frequency < best->frequency)
                    best = loop->header->dominator;
            }
            if (best == block)
                continue;
            remove_node(node);
            insert_node(best, best->last, node);
        }
    }
}
