// Turns a branch between two short arms into conditional moves. The dearer arm's cycles are
// charged, and the difference is given back when the other one applies.
#include "vm/jit/convert_stores.h"

enum { MAX_COST = 7, MAX_SELECTS = 3, SEARCH_DEPTH = 5, NOT_CONVERTIBLE = 1000 };

static int cost_of(const Node *node) {
    switch (node->op) {
    case IR_PHI:
    case IR_CHARGE:
    case IR_REFUND:
    case IR_JUMP:
    case IR_TRUNCATE:
    case IR_COMPARE:
        return 0;
    case IR_LOAD:
        return node->is_safe ? 2 : NOT_CONVERTIBLE;
    case IR_MUL:
        return is_constant_of(node->inputs[1], 3) ? 1 : 2;
    case IR_SELECT:
        return 2;
    default:
        return has_trait(node, IS_PURE) && is_integer_type(node->type) && node->op != IR_MUL_HIGH &&
                       node->op != IR_MUL_HIGH_UNSIGNED
                   ? 1
                   : NOT_CONVERTIBLE;
    }
}

static int cost_of_arm(const Block *arm, const ArmStores *stores) {
    int cost = arm->is_cold ? NOT_CONVERTIBLE : 0, length = 0;
    for (const Node *node = arm->first; node && cost <= MAX_COST; node = node->next)
        cost += (is_among(stores, node) ? 1 : cost_of(node)) + (++length > 4 * MAX_COST);
    return cost;
}

// The processor has no conditional move for floats, but it has their minimum and maximum.
static bool is_float_extreme(const Node *test, const Node *a, const Node *b) {
    const Node *left = resolved(test->inputs[0]), *right = resolved(test->inputs[1]);
    return (a->type == IR_F32 || a->type == IR_F64) &&
           (test->detail == IF_ABOVE || test->detail == IF_BELOW_EQUAL) &&
           ((a == left && b == right) || (a == right && b == left));
}

static bool depends_on(const Node *value, const Node *source, int depth) {
    if (value == source)
        return true;
    if (depth == 0 || value->op == IR_PHI || value->input_count > INLINE_INPUTS)
        return false;
    for (uint32_t i = 0; i < value->input_count; i++)
        if (depends_on(resolved(value->inputs[i]), source, depth - 1))
            return true;
    return false;
}

// In `if (a[j] < a[best]) best = j`, the branch is seldom taken, and a conditional move would
// make each round wait for the load of the one before.
static bool is_search_for_extreme(const Node *test, const Node *kept, const Node *other) {
    if (kept->op != IR_PHI || !is_loop_header(kept->block) || depends_on(other, kept, SEARCH_DEPTH))
        return false;
    for (int side = 0; side < 2; side++)
        if (test->inputs[side]->op == IR_LOAD && depends_on(test->inputs[side], kept, SEARCH_DEPTH))
            return true;
    return false;
}

static bool suits_select(const Node *test, const Node *a, const Node *b) {
    return is_integer_type(a->type)
               ? !is_search_for_extreme(test, a, b) && !is_search_for_extreme(test, b, a)
               : is_float_extreme(test, a, b);
}

static int cost_of_selects(const Block *join, const Node *test, const uint32_t edges[2]) {
    int count = 0;
    FOR_EACH_PHI (phi, join) {
        const Node *a = resolved(phi->inputs[edges[0]]), *b = resolved(phi->inputs[edges[1]]);
        if (a == b)
            continue;
        if (++count > MAX_SELECTS || phi->steers_switch || !suits_select(test, a, b))
            return NOT_CONVERTIBLE;
    }
    return count;
}

// Moves the arm's work before the branch. Its cycles are those returned, less `refund`.
static int64_t speculate(Cursor *at, Block *arm, Node **refund) {
    int64_t cycles = 0;
    *refund = integer(at, IR_I64, 0);
    FOR_EACH_NODE (node, arm) {
        resolve_inputs(node);
        if (node->op == IR_CHARGE) {
            cycles += node->value;
        } else if (node->op == IR_REFUND) {
            *refund = make_binary(at, IR_ADD, *refund, node->inputs[0]);
        } else if (node->op != IR_JUMP) {
            insert_node(at->block, at->before, node);
        }
    }
    arm->first = arm->last = NULL;
    arm->successors.count = 0;
    return cycles;
}

static void convert(Unit *unit, Block *block, Block *join, const uint32_t edges[2]) {
    Node *branch = block->last, *test = branch->inputs[0], *refunds[2];
    Cursor at = cursor_before(unit, branch);
    int64_t cycles[2];
    for (int i = 0; i < 2; i++)
        cycles[i] = speculate(&at, block->successors.items[i], &refunds[i]);
    int64_t most = cycles[cycles[1] > cycles[0]];
    for (int i = 0; i < 2; i++)
        refunds[i] = make_with(&at, IR_ADD, refunds[i], most - cycles[i]);
    FOR_EACH_PHI (phi, join)
        phi->inputs[edges[0]] = make_select(&at, test, resolved(phi->inputs[edges[0]]),
                                            resolved(phi->inputs[edges[1]]));
    add_node(&at, IR_REFUND, IR_VOID, make_select(&at, test, refunds[0], refunds[1]), NULL);
    add_node(&at, IR_CHARGE, IR_VOID, NULL, NULL)->value = most;
    branch->op = IR_JUMP;
    branch->input_count = 0;
    block->successors.count = 1;
    block->successors.items[0] = join;
    replace_predecessor(unit, join, join->predecessors.items[edges[0]], block);
    remove_predecessor(join, edges[1]);
}

static bool try_converting(Unit *unit, Block *block) {
    Block **arms = block->successors.items;
    resolve_inputs(block->last);
    Node *test = block->last->inputs[0];
    if (test->op != IR_COMPARE)
        return false;
    resolve_inputs(test);
    for (int i = 0; i < 2; i++)
        if (arms[i]->last->op != IR_JUMP)
            return false;
    Block *join = arms[0]->successors.items[0];
    if (join != arms[1]->successors.items[0])
        return false;
    ArmStores stores = find_arm_stores(unit, block);
    int cost = cost_of_arm(arms[0], &stores) + cost_of_arm(arms[1], &stores);
    if (cost > MAX_COST)
        return false;
    uint32_t edges[] = {predecessor_index(unit, join, arms[0]),
                        predecessor_index(unit, join, arms[1])};
    if (cost + cost_of_selects(join, test, edges) > MAX_COST)
        return false;
    Cursor at = cursor_before(unit, block->last);
    take_arm_stores(&stores);
    convert(unit, block, join, edges);
    add_merged_store(&at, test, &stores);
    // Only a short join is merged now, for the sake of a branch around this one: merging a long
    // run of them from the back would move each node again and again.
    if (join->last->op == IR_JUMP && join->successors.items[0]->predecessors.count > 1 &&
        cost_of_arm(join, &(ArmStores){0}) <= MAX_COST)
        absorb_successors(unit, block);
    return true;
}

bool convert_branches(Unit *unit) {
    bool changed = false;
    mark_dispatch_state(unit);
    for (uint32_t i = unit->blocks.count; i-- > 0;) {
        Block *block = unit->blocks.items[i];
        if (block->last && block->last->op == IR_BRANCH)
            changed |= try_converting(unit, block);
        else if (block->last && block->last->op == IR_SWITCH)
            changed |= convert_switch(unit, block);
    }
    if (changed)
        analyze_flow(unit);
    return changed;
}
