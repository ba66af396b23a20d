// The tests before a vector loop. It is only entered if no access can fault and no round reads what
// a recent one wrote, so the old loop still does everything that could tell the two apart.
#include "vm/jit/duplicate.h"
#include "vm/jit/vectorizer.h"

enum { FEWEST_ROUNDS = 17, MOST_ROUNDS = 1 << 26 };

void continue_if(Plan *plan, Node *condition, Block *otherwise) {
    Block *from = plan->at.block, *holds = new_block(plan->unit), *fails = new_block(plan->unit);
    add_node(&plan->at, IR_BRANCH, IR_VOID, condition, NULL);
    add_edge(plan->unit, from, holds);
    add_edge(plan->unit, from, fails);
    end_with_jump(plan->unit, fails, otherwise);
    plan->at.block = holds;
}

static Node *lies_within(Cursor *at, Node *start, Node *bytes, uint32_t low, Node *high) {
    Node *wide = make_extend(at, IR_I64, SCALAR_U32, start);
    return make_binary(
        at, IR_AND, make_compare_with(at, IF_ABOVE_EQUAL, start, low),
        make_compare(at, IF_BELOW_EQUAL, make_binary(at, IR_ADD, wide, bytes), high));
}

static void require_mapped(Plan *plan, Node *start, Node *bytes, bool is_written) {
    Cursor *at = &plan->at;
    const Memory *memory = &plan->unit->jit->machine->memory;
    Node *heap_end =
        add_node(at, IR_HOST_LOAD, IR_I64, integer(at, IR_I64, (intptr_t)&memory->heap_end), NULL);
    heap_end->access = SCALAR_U32;
    Node *in_heap =
        lies_within(at, start, bytes, is_written ? memory->writable_start : STATIC_BASE, heap_end);
    Node *in_stack =
        lies_within(at, start, bytes, memory->stack_start, integer(at, IR_I64, STACK_TOP));
    continue_if(plan, make_binary(at, IR_OR, in_heap, in_stack), plan->old_loop);
}

static Node *first_address(Plan *plan, const Node *access) {
    Node *address =
        value_at_round(plan, access->inputs[0], plan->counter->inputs[plan->entry_edge]);
    return make_with(&plan->at, IR_ADD, address, access->displacement);
}

// guard_vector_loop makes the copy of each load, so none is made inside the new loop.
static Node *steady_copy(Plan *plan, Node *value) {
    if (is_invariant(plan->loop, value))
        return value;
    if (plan->steady_copies[value->id])
        return plan->steady_copies[value->id];
    Node *copy = copy_node(plan->unit, value);
    for (uint32_t i = 0; i < value->input_count; i++)
        copy->inputs[i] = steady_copy(plan, value->inputs[i]);
    if (value->op == IR_LOAD && !value->is_safe)
        require_mapped(plan, first_address(plan, value),
                       integer(&plan->at, IR_I64, access_bytes(value)), false);
    insert_node(plan->at.block, NULL, copy);
    return plan->steady_copies[value->id] = copy;
}

Node *value_at_round(Plan *plan, Node *value, Node *counter) {
    if (value == plan->counter)
        return counter;
    if (is_steady(plan, value))
        return steady_copy(plan, value);
    Node *first = value_at_round(plan, value->inputs[0], counter);
    Node *second = value->input_count > 1 ? value_at_round(plan, value->inputs[1], counter) : NULL;
    return make_detailed(&plan->at, value->op, value->type, value->detail, first, second);
}

Extent extent_of(Plan *plan, const Node *access, Node *rounds) {
    Cursor *at = &plan->at;
    Node *start = first_address(plan, access);
    Node *bytes = make_with(at, IR_MUL, as_integer(at, rounds, IR_I64), access_bytes(access));
    if (plan->step < 0)
        start = make_binary(at, IR_SUB, make_with(at, IR_ADD, start, access_bytes(access)),
                            make_truncate(at, bytes));
    return (Extent){start, bytes};
}

static bool may_meet(const Node *store, const Node *access) {
    return store->op == IR_STORE && access != store &&
           (!access->region || !store->region || access->region == store->region);
}

// Unless `later` starts within the bytes of `earlier`. Both are mapped, so neither wraps.
static void require_clear_start(Plan *plan, Extent earlier, Extent later) {
    Cursor *at = &plan->at;
    Node *distance = make_binary(at, IR_SUB, later.start, earlier.start);
    continue_if(plan, make_compare(at, IF_ABOVE_EQUAL, distance, make_truncate(at, earlier.bytes)),
                plan->old_loop);
}

static void require_apart(Plan *plan, Extent a, Extent b) {
    require_clear_start(plan, a, b);
    require_clear_start(plan, b, a);
}

static void check_overlap(Plan *plan, const Node *store, const Node *access, Node *rounds) {
    Cursor *at = &plan->at;
    if (!plan->is_bulk && is_same_place(access, store))
        return;
    Extent written = extent_of(plan, store, rounds), other = extent_of(plan, access, rounds);
    if (!plan->is_bulk) {
        // Reading just behind the store would also stall on it.
        Node *lead = make_with(at, IR_SUB, make_binary(at, IR_SUB, written.start, other.start), 1);
        continue_if(plan, make_compare_with(at, IF_ABOVE_EQUAL, lead, 4 * VECTOR_BYTES),
                    plan->old_loop);
    } else if (store->inputs[1] != access) {
        require_apart(plan, written, other);
    } else if (plan->step > 0) {
        // A copy is a memmove as long as its store does not run ahead of its load.
        require_clear_start(plan, other, written);
    } else {
        require_clear_start(plan, written, other);
    }
}

static void check_accesses(Plan *plan, Node *rounds) {
    const Node *last = plan->accesses[plan->access_count - 1];
    for (uint32_t i = 0; i < plan->access_count; i++) {
        const Node *access = plan->accesses[i];
        if (access == last || !is_same_place(access, last) || last->op != IR_STORE ||
            plan->is_bulk) {
            Extent extent = extent_of(plan, access, rounds);
            require_mapped(plan, extent.start, extent.bytes, access->op == IR_STORE);
        }
    }
    for (uint32_t i = 0; i < plan->access_count; i++)
        for (uint32_t j = 0; j < plan->access_count; j++)
            if (may_meet(plan->accesses[i], plan->accesses[j]) &&
                (j < i || plan->accesses[j]->op == IR_LOAD))
                check_overlap(plan, plan->accesses[i], plan->accesses[j], rounds);
}

static void check_steady_load(Plan *plan, Node *load, Node *rounds) {
    Cursor *at = &plan->at;
    steady_copy(plan, load);
    for (uint32_t i = 0; i < plan->access_count; i++) {
        if (!may_meet(plan->accesses[i], load))
            continue;
        Extent written = extent_of(plan, plan->accesses[i], rounds);
        uint32_t reach = access_bytes(load) - 1;
        Node *last_byte = make_with(at, IR_ADD, first_address(plan, load), reach);
        continue_if(plan,
                    make_compare(at, IF_ABOVE_EQUAL,
                                 make_binary(at, IR_SUB, last_byte, written.start),
                                 make_with(at, IR_ADD, make_truncate(at, written.bytes), reach)),
                    plan->old_loop);
    }
}

// Bytes are compared with only the lowest byte of the other side.
static void check_compared_byte(Plan *plan) {
    Node *const *sides = plan->condition->inputs;
    if (!is_steady(plan, sides[1]))
        return;
    Node *other = steady_copy(plan, sides[1]);
    Node *narrowed = make_extend(&plan->at, IR_I32, sides[0]->detail, other);
    continue_if(plan, make_compare(&plan->at, IF_EQUAL, narrowed, other), plan->old_loop);
}

Node *guard_vector_loop(Plan *plan) {
    Cursor *at = &plan->at;
    Node *first = plan->counter->inputs[plan->entry_edge];
    Node *bound = steady_copy(plan, plan->test->inputs[1]);
    Node *left = plan->step > 0 ? make_binary(at, IR_SUB, bound, first)
                                : make_binary(at, IR_SUB, first, bound);
    continue_if(
        plan,
        make_compare_with(at, IF_BELOW, make_with(at, IR_SUB, left, FEWEST_ROUNDS), MOST_ROUNDS),
        plan->old_loop);
    continue_if(plan, make_compare(at, plan->repeats, first, bound), plan->old_loop);
    Node *rounds = make_with(at, IR_SUB, left, 1);
    if (!plan->is_bulk)
        rounds = make_with(at, IR_AND, rounds, -(int64_t)(VECTOR_BYTES / plan->element_bytes));
    for (uint32_t i = 0; i < plan->steady_load_count; i++)
        check_steady_load(plan, plan->steady_loads[i], rounds);
    check_accesses(plan, rounds);
    if (plan->condition && plan->element_bytes == 1)
        check_compared_byte(plan);
    return rounds;
}
