// One walk over the blocks that folds, shares equal values, and removes known loads, decided
// branches, trivial phis and repeated stack checks.
#include "vm/jit/aliases.h"

typedef struct {
    Unit *unit;
    ValueTable *values;
    LoadTracker *loads;
    int64_t *checked_depth; // by block: how far below sp the stack is known to be usable
    bool changed_flow;
} Simplifier;

static bool is_entered_forwards(const Block *block) {
    FOR_EACH (predecessor, block->predecessors)
        if (predecessor->index < block->index)
            return true;
    return block->index == 0;
}

static bool is_entered_sideways(const Block *block) {
    FOR_EACH (predecessor, block->predecessors)
        if (predecessor->index >= block->index && !dominates(block, predecessor))
            return true;
    return false;
}

static void keep_only_successor(Simplifier *simplifier, Block *block, Block *kept) {
    FOR_EACH (successor, block->successors)
        if (successor != kept)
            remove_predecessor(successor, predecessor_index(simplifier->unit, successor, block));
    block->successors.count = 0;
    if (kept)
        block->successors.items[block->successors.count++] = kept;
    block->last->op = kept ? IR_JUMP : IR_STOP;
    block->last->input_count = 0;
    simplifier->changed_flow = true;
}

static void simplify_phi(Node *phi) {
    Node *only = NULL;
    resolve_inputs(phi);
    for (uint32_t i = 0; i < phi->input_count; i++) {
        if (phi->inputs[i] == phi || phi->inputs[i] == only)
            continue;
        if (only)
            return;
        only = phi->inputs[i];
    }
    if (only)
        replace_node(phi, only);
}

static void simplify_branch(Simplifier *simplifier, Cursor *at, Node *branch) {
    Node *test = branch->inputs[0];
    if (test->op != IR_COMPARE)
        test = branch->inputs[0] = make_compare_with(at, IF_NOT_EQUAL, test, 0);
    int outcome = is_constant(test) ? test->value != 0 : known_outcome(test, at->block);
    if (outcome >= 0)
        keep_only_successor(simplifier, at->block, at->block->successors.items[!outcome]);
}

static void simplify_switch(Simplifier *simplifier, const Node *node) {
    const Node *index = node->inputs[0];
    if (is_constant(index) && (uint64_t)index->value < node->table->count)
        keep_only_successor(simplifier, node->block,
                            node->block->successors.items[node->table->successors[index->value]]);
}

// Addresses wrap at 32 bits, so any constant part can move to the displacement.
static void simplify_address(Cursor *at, Node *access) {
    Node *address = access->inputs[0];
    if (address->op == IR_ADD && is_constant(address->inputs[1])) {
        access->displacement += (uint32_t)address->inputs[1]->value;
        access->inputs[0] = address->inputs[0];
    } else if (is_constant(address)) {
        access->displacement += (uint32_t)address->value;
        access->inputs[0] = integer(at, IR_I32, 0);
    }
    if (is_constant(access->inputs[0]))
        note_if_mapped(at->unit->jit, access);
}

static void simplify_store(Node *store) {
    Node *value = store->inputs[1];
    if (value->op == IR_EXTEND && value->type == IR_I32 &&
        scalar_info[value->detail].size >= access_bytes(store))
        store->inputs[1] = value->inputs[0];
}

static Node *remainder_from(Cursor *at, Node *quotient) {
    return make_binary(at, IR_SUB, quotient->inputs[0],
                       make_binary(at, IR_MUL, quotient, quotient->inputs[1]));
}

// One division gives both a quotient and its remainder, and faults where the first of them would.
static Node *share_division(Simplifier *simplifier, Cursor *at, const Node *node) {
    bool is_remainder = node->op >= IR_REM;
    Node other = *node;
    other.op += is_remainder ? IR_DIV - IR_REM : IR_REM - IR_DIV;
    Node *earlier = find_value(simplifier->values, &other, node->block);
    if (!earlier || is_constant(node->inputs[1]))
        return NULL;
    if (is_remainder)
        return remainder_from(at, earlier);
    if (earlier->block != node->block || earlier->replacement)
        return NULL;
    Cursor there = cursor_before(simplifier->unit, earlier);
    Node *quotient = add_node(&there, node->op, node->type, node->inputs[0], node->inputs[1]);
    replace_node(earlier, remainder_from(&there, quotient));
    return quotient;
}

static Node *equal_value(Simplifier *simplifier, Cursor *at, Node *node) {
    Node *equal = fold(at, node);
    if (!equal)
        equal = find_value(simplifier->values, node, node->block);
    if (!equal && is_division(node))
        equal = share_division(simplifier, at, node);
    if (!equal)
        add_value(simplifier->values, node);
    return equal;
}

static void simplify_node(Simplifier *simplifier, Node *node) {
    Cursor at = cursor_before(simplifier->unit, node);
    int64_t *checked_depth = &simplifier->checked_depth[node->block->index];
    Node *equal = NULL;
    at.values = simplifier->values;
    resolve_inputs(node);
    if (has_trait(node, IS_PURE) || is_division(node)) {
        equal = equal_value(simplifier, &at, node);
    } else if (node->op == IR_LOAD || node->op == IR_MEASURE) {
        if (node->op == IR_LOAD)
            simplify_address(&at, node);
        equal = known_load(simplifier->loads, &at, node);
    } else if (node->op == IR_BRANCH) {
        simplify_branch(simplifier, &at, node);
    } else if (node->op == IR_SWITCH) {
        simplify_switch(simplifier, node);
    } else if (node->op == IR_CHECK_STACK) {
        if (node->value <= *checked_depth && !simplifier->unit->uses_alloca)
            remove_node(node);
        else
            *checked_depth = node->value;
    } else if (node->op == IR_CHARGE && node->previous && node->previous->op == IR_CHARGE) {
        node->previous->value += node->value;
        remove_node(node);
    } else if (node->op == IR_REFUND && is_constant(node->inputs[0])) {
        node->op = IR_CHARGE;
        node->value = -node->inputs[0]->value;
        node->input_count = 0;
    } else {
        if (node->op == IR_STORE) {
            simplify_address(&at, node);
            simplify_store(node);
        }
        track_write(simplifier->loads, node);
    }
    if (equal)
        replace_node(node, equal);
}

static int64_t depth_checked_on_entry(const Simplifier *simplifier, const Block *block) {
    if (!block->dominator || is_entered_sideways(block))
        return 0;
    int64_t depth = INT64_MAX;
    FOR_EACH (predecessor, block->predecessors)
        if (predecessor->index < block->index &&
            simplifier->checked_depth[predecessor->index] < depth)
            depth = simplifier->checked_depth[predecessor->index];
    return depth;
}

static void simplify_block(Simplifier *simplifier, Block *block) {
    bool is_entered = is_entered_forwards(block);
    if (!is_entered && !is_entered_sideways(block)) {
        keep_only_successor(simplifier, block, NULL);
        return;
    }
    simplifier->checked_depth[block->index] = depth_checked_on_entry(simplifier, block);
    track_block(simplifier->loads, block);
    FOR_EACH_NODE (node, block) {
        if (node->op != IR_PHI)
            simplify_node(simplifier, node);
        else if (is_entered && !is_entered_sideways(block))
            simplify_phi(node);
    }
}

void simplify(Unit *unit) {
    Simplifier simplifier = {unit, new_value_table(unit), track_loads(unit),
                             SCRATCH(unit, int64_t, unit->blocks.count), false};
    FOR_EACH (block, unit->blocks)
        simplify_block(&simplifier, block);
    FOR_EACH (block, unit->blocks)
        simplifier.changed_flow |= absorb_successors(unit, block);
    if (simplifier.changed_flow)
        analyze_flow(unit);
    // What comes round a loop is only known now.
    for (uint32_t i = unit->blocks.count; i-- > 0;) {
        Block *block = unit->blocks.items[i];
        for (Node *phi = block->first, *next; block->is_cycle_entry && phi->op == IR_PHI;
             phi = next) {
            next = phi->next;
            simplify_phi(phi);
        }
    }
    remove_dead_code(unit);
}
