// Turns the charges of cycles into as few instructions as will keep the count exact.
//
// At each node a fixed number of cycles is pending: used, but not yet taken from the fuel
// register. A charge only adds to that number. Code is needed where paths with different numbers
// meet, and where the fuel is tested: on each way round a loop, and before calls. A fault adds the
// number of its site.
#include "vm/jit/jit.h"

// A large function could run long on its way out of a deep recursion.
enum { LARGEST_UNTESTED_RETURN = 2000 };

typedef struct {
    int64_t pending; // on entry
    bool is_fixed;
    Node *test;
} Entry;

static Node *add_spending(Unit *unit, Node *before, IrOp op, int64_t cycles) {
    if (op == IR_SPEND && cycles == 0)
        return NULL;
    Cursor at = cursor_before(unit, before);
    Node *node = add_node(&at, op, IR_VOID, NULL, NULL);
    node->value = cycles;
    return node;
}

static bool has_code(const Node *node) {
    return node->op != IR_PHI && node->op != IR_CHARGE && node->op != IR_JUMP;
}

// The cycles of a block that has no code, or -1.
static int64_t cycles_if_empty(const Block *block) {
    int64_t cycles = 0;
    FOR_EACH_NODE (node, block) {
        if (has_code(node))
            return -1;
        cycles += node->op == IR_CHARGE ? node->value : 0;
    }
    return block->is_cycle_entry ? -1 : cycles;
}

// Code on an edge that has none yet would cost a jump as well, so it is better put before the
// branch. Returns what should be pending there.
static int64_t pending_for_branch(const Block *block, const Entry *entries, int64_t pending) {
    float best_frequency = block->frequency / 6;
    FOR_EACH (successor, block->successors) {
        const Block *target = successor;
        int64_t on_the_way = 0, cycles;
        for (int i = 0;
             i < 4 && !entries[target->index].is_fixed && (cycles = cycles_if_empty(target)) >= 0;
             i++) {
            on_the_way += cycles;
            target = target->successors.items[0];
        }
        if (entries[target->index].is_fixed && successor->frequency > best_frequency) {
            best_frequency = successor->frequency;
            pending = entries[target->index].pending - on_the_way;
        }
    }
    return pending;
}

// A test reports the line of the first instruction that follows it.
static Origin first_origin(const Block *block) {
    for (int i = 0; i < 4; i++, block = block->successors.items[0]) {
        FOR_EACH_NODE (node, block)
            if (node->op == IR_CHARGE || node->op == IR_BRANCH || has_trait(node, IS_CALL))
                return node->origin;
        if (!block->successors.count)
            break;
    }
    return block->last->origin;
}

static bool needs_exact_fuel(const Node *node) {
    return has_trait(node, IS_CALL) && node->op != IR_CALL_MATH &&
           !(node->op == IR_CALL_HOST && node->builtin->flags & BUILTIN_ARITHMETIC);
}

// Returns what is pending at the block's end.
static int64_t place_in_block(Unit *unit, Block *block, Entry *entries) {
    Entry *entry = &entries[block->index];
    int64_t pending = entry->pending;
    bool has_test = block->is_cycle_entry;
    if (block->is_cycle_entry) {
        Origin origin = first_origin(block);
        entry->test = add_spending(unit, first_after_phis(block), IR_TEST_FUEL, 0);
        entry->test->origin = origin;
        pending = 0;
    }
    FOR_EACH_NODE (node, block) {
        if (node->op == IR_CHARGE) {
            pending += node->value;
            remove_node(node);
        } else if (node->op == IR_TEST_FUEL) {
            node->value += pending;
            pending = 0;
        } else if (needs_exact_fuel(node) || node->op == IR_RETURN) {
            bool is_tested = node->op == IR_RETURN ? unit->node_count > LARGEST_UNTESTED_RETURN
                                                   : node->op != IR_CALL || !has_test;
            has_test = true;
            add_spending(unit, node, is_tested ? IR_TEST_FUEL : IR_SPEND, pending);
            pending = 0;
        } else if (node->op == IR_BRANCH) {
            int64_t wanted = pending_for_branch(block, entries, pending);
            add_spending(unit, node, IR_SPEND, pending - wanted);
            // A load that was fused into the branch comes after that.
            pending = wanted;
        }
        node->pending = pending;
    }
    return pending;
}

void place_fuel(Unit *unit) {
    Entry *entries = SCRATCH(unit, Entry, unit->blocks.count);
    int64_t *exits = SCRATCH(unit, int64_t, unit->blocks.count);
    FOR_EACH (block, unit->blocks) {
        int64_t pending = exits[block->index] = place_in_block(unit, block, entries);
        FOR_EACH (successor, block->successors) {
            // An edge that has no code says what is pending where it ends, as early as it can.
            Block *target = successor;
            int64_t arriving = pending, cycles;
            for (int i = 0; i < 4 && !entries[target->index].is_fixed; i++) {
                // A loop is made to suit the way round it, not the way in.
                if (target->is_cycle_entry && target->index > block->index)
                    break;
                entries[target->index].pending = arriving;
                entries[target->index].is_fixed = true;
                if (successor->frequency < block->frequency / 16 ||
                    (cycles = cycles_if_empty(target)) < 0)
                    break;
                arriving += cycles;
                target = target->successors.items[0];
            }
        }
    }
    FOR_EACH (block, unit->blocks) {
        if (entries[block->index].test)
            entries[block->index].test->value = entries[block->index].pending;
        if (block->last->op == IR_JUMP)
            add_spending(unit, block->last, IR_SPEND,
                         exits[block->index] - entries[block->successors.items[0]->index].pending);
    }
}
