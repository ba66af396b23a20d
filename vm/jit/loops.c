// Reshapes loops. Rotation moves the test to the bottom. Peeling runs the first round apart, after
// which the loop need not repeat what could not be hoisted because it might have faulted.
#include "vm/jit/aliases.h"
#include "vm/jit/duplicate.h"

enum { LARGEST_ROTATED = 24, LARGEST_PEELED = 160, MAX_CARRIED = 4 };

static bool is_exit_test(const Loop *loop, const Block *block) {
    return block->last->op == IR_BRANCH && (!loop_contains(loop, block->successors.items[0]) ||
                                            !loop_contains(loop, block->successors.items[1]));
}

static bool should_rotate(const Loop *loop) {
    const Block *header = loop->header;
    if (!is_exit_test(loop, header) || block_size(header, LARGEST_ROTATED) > LARGEST_ROTATED)
        return false;
    FOR_EACH (latch, header->predecessors)
        if (loop_contains(loop, latch) &&
            (block_size(latch, 0) > 0 || latch->predecessors.count > 1 ||
             !is_exit_test(loop, latch->predecessors.items[0])))
            return true;
    return false;
}

bool rotate_loops(Unit *unit) {
    add_preheaders(unit);
    uint32_t mark = fresh_mark(unit);
    bool has_any = false;
    FOR_EACH (loop, unit->loops) {
        if (should_rotate(loop)) {
            loop->header->mark = mark;
            has_any = true;
        }
    }
    if (!has_any)
        return false;
    demote_values(unit, mark);
    FOR_EACH (loop, unit->loops)
        if (loop->header->mark == mark)
            copy_into_predecessor(unit, loop->header->dominator);
    split_shared_edges(unit);
    return true;
}

// A load that reads what the loop's only store to that memory wrote on the round before.
typedef struct {
    Node *load, *store;
} Carried;

typedef struct {
    const Loop *loop;
    Carried carried[MAX_CARRIED];
    uint32_t carried_count;
} Peeling;

static bool runs_every_round(const Loop *loop, const Block *block) {
    FOR_EACH (latch, loop->header->predecessors)
        if (loop_contains(loop, latch) && !dominates(block, latch))
            return false;
    return true;
}

// How many writes in the loop may touch what the load reads, and the last of them.
static uint32_t count_writers(const Unit *unit, const Loop *loop, const Node *load, Node **writer) {
    uint32_t count = 0;
    for (uint32_t i = loop->header->index; i < loop->end; i++) {
        FOR_EACH_NODE (node, unit->blocks.items[i]) {
            if (writes_of(unit->jit, node) & aliases_of(unit->jit, load)) {
                *writer = node;
                count++;
            }
        }
    }
    return count;
}

static bool is_carried(const Loop *loop, const Node *load, const Node *store) {
    uint32_t step;
    if (store->op != IR_STORE || load->op != IR_LOAD || store->inputs[0] != load->inputs[0] ||
        access_bytes(store) != access_bytes(load) || store->inputs[1]->type != load->type ||
        !find_step(loop, NULL, load->inputs[0], &step) ||
        store->displacement - load->displacement != step)
        return false;
    // promote_globals needs no peeling for a fixed address.
    if (step == 0)
        return !is_constant(load->inputs[0]);
    return runs_every_round(loop, store->block) && step >= access_bytes(load) &&
           0 - step >= access_bytes(load);
}

static bool gains_from_peeling(Unit *unit, Peeling *peeling, Node *node) {
    const Loop *loop = peeling->loop;
    if (node->op == IR_CHECK_STACK)
        return !unit->uses_alloca;
    if (is_division(node))
        return is_invariant(loop, node->inputs[0]) && is_invariant(loop, node->inputs[1]);
    if (node->op != IR_LOAD && node->op != IR_MEASURE)
        return false;
    Node *writer = NULL;
    uint32_t writers = count_writers(unit, loop, node, &writer);
    if (writers == 0)
        return is_invariant(loop, node->inputs[0]);
    if (writers > 1 || peeling->carried_count == MAX_CARRIED || !is_carried(loop, node, writer))
        return false;
    peeling->carried[peeling->carried_count++] = (Carried){node, writer};
    return true;
}

static bool should_peel(Unit *unit, Peeling *peeling) {
    const Loop *loop = peeling->loop;
    if (loop->has_inner_loop || quick_loop_size(unit, loop, LARGEST_PEELED) > LARGEST_PEELED)
        return false;
    bool should = false;
    for (uint32_t i = loop->header->index; i < loop->end; i++)
        if (runs_every_round(loop, unit->blocks.items[i]))
            FOR_EACH_NODE (node, unit->blocks.items[i])
                should |= gains_from_peeling(unit, peeling, node);
    return should;
}

static void set_after(Unit *unit, Node *node, uint32_t variable, Node *value) {
    Cursor at = cursor_before(unit, node->next);
    set_variable(&at, variable, value);
}

// The first round loads and the others do not. All of them store.
static void carry_in_variable(Unit *unit, const Loop *loop, Node *load, Node *store) {
    uint32_t variable = new_variable(unit, load->type);
    bool stays = load->displacement == store->displacement;
    Cursor at = cursor_before(unit, stays ? load : loop->header->first);
    Node *carried = get_variable(&at, variable);
    if (stays)
        set_after(unit, load->copy, variable, load->copy);
    set_after(unit, store, variable, store->inputs[1]);
    set_after(unit, store->copy, variable, store->copy->inputs[1]);
    at = cursor_before(unit, load);
    replace_node(load, as_loaded(&at, carried, load->detail));
}

bool peel_loops(Unit *unit) {
    add_preheaders(unit);
    Peeling *peelings = SCRATCH(unit, Peeling, unit->loops.count + 1);
    uint32_t count = 0, mark = fresh_mark(unit);
    FOR_EACH (loop, unit->loops) {
        peelings[count] = (Peeling){.loop = loop};
        if (!should_peel(unit, &peelings[count]))
            continue;
        mark_loop(unit, loop, mark);
        count++;
    }
    if (!count)
        return false;
    demote_values(unit, mark);
    for (const Peeling *peeling = peelings; peeling < peelings + count; peeling++) {
        copy_first_round(unit, peeling->loop);
        for (uint32_t i = 0; i < peeling->carried_count; i++)
            carry_in_variable(unit, peeling->loop, peeling->carried[i].load,
                              peeling->carried[i].store);
    }
    split_shared_edges(unit);
    return true;
}
