// Does most rounds of a simple counted loop sixteen bytes at a time: fills, copies, element-wise
// arithmetic and integer sums. The new loop goes before the old one, which does the last rounds.
// It is only entered if no access can fault and no round reads what a recent one wrote, so the
// old loop still does everything that could tell the two apart.
#include "vm/jit/aliases.h"
#include "vm/jit/duplicate.h"
#include "vm/jit/runtime.h"
#include "vm/jit/x86.h"

enum { VECTOR_BYTES = 16, LARGEST_LOOP = 40, MAX_ACCESSES = 4, MAX_SUMS = 2 };
enum { FEWEST_ROUNDS = 17, MOST_ROUNDS = 1 << 26 };

typedef struct {
    Unit *unit;
    const Loop *loop;
    uint32_t entry_edge;
    Node *counter, *test;
    Condition repeats; // between the stepped counter and its bound
    Node *accesses[MAX_ACCESSES], *store, *sums[MAX_SUMS];
    uint32_t access_count, sum_count, element_bytes;
    int64_t cycles; // of one round
    Cursor at;
    Block *old_loop; // leads into it
} Plan;

static Encoding integer_instruction(const Plan *plan, const Node *node) {
    static const uint8_t adds[] = {[1] = 0xfc, [2] = 0xfd, [4] = 0xfe, [8] = 0xd4};
    static const uint8_t subtracts[] = {[1] = 0xf8, [2] = 0xf9, [4] = 0xfa, [8] = 0xfb};
    switch (node->op) {
    case IR_ADD:
        return 0x0f00 | adds[plan->element_bytes];
    case IR_SUB:
        return 0x0f00 | subtracts[plan->element_bytes];
    case IR_MUL:
        return plan->element_bytes == 4 && plan->unit->jit->features.sse4 ? 0x0f3840 : 0;
    case IR_AND:
        return 0x0fdb;
    case IR_OR:
        return 0x0feb;
    case IR_XOR:
        return 0x0fef;
    default:
        return 0;
    }
}

// The SSE instruction that does the node's work on every element, or 0.
static Encoding instruction_for(const Plan *plan, const Node *node) {
    static const Encoding floats[] = {0x0f58, 0x0f5c, 0x0f59, 0x0f5e, 0x0f5d, 0x0f5f};
    if (node->type > IR_F64 || type_bits(node->type) != 8 * max_u64(plan->element_bytes, 4))
        return 0;
    if (node->op >= IR_FLOAT_ADD && node->op <= IR_FLOAT_MAX)
        return (node->type == IR_F64 ? PREFIX_66 : 0) | floats[node->op - IR_FLOAT_ADD];
    Encoding encoding = integer_instruction(plan, node);
    return encoding ? PREFIX_66 | encoding : 0;
}

static bool can_widen(const Plan *plan, const Node *value, int *steps_left) {
    if (is_invariant(plan->loop, value))
        return value->type <= IR_F64;
    if (value->op == IR_LOAD)
        return true;
    return --*steps_left > 0 && instruction_for(plan, value) &&
           can_widen(plan, value->inputs[0], steps_left) &&
           can_widen(plan, value->inputs[1], steps_left);
}

static bool depends_on_counter_alone(const Plan *plan, const Node *value) {
    if (value == plan->counter || is_invariant(plan->loop, value))
        return true;
    for (uint32_t i = 0; value->op != IR_PHI && i < value->input_count; i++)
        if (!depends_on_counter_alone(plan, value->inputs[i]))
            return false;
    return value->op != IR_PHI;
}

static bool add_access(Plan *plan, Node *access) {
    uint32_t step, bytes = access_bytes(access);
    if (plan->store || plan->access_count == MAX_ACCESSES || bytes == VECTOR_BYTES ||
        !find_step(plan->loop, access->inputs[0], &step) || step != bytes ||
        !depends_on_counter_alone(plan, access->inputs[0]) ||
        (plan->element_bytes && plan->element_bytes != bytes))
        return false;
    plan->element_bytes = bytes;
    plan->accesses[plan->access_count++] = access;
    plan->store = access->op == IR_STORE ? access : NULL;
    return true;
}

static bool find_counter(Plan *plan) {
    const Block *header = plan->loop->header;
    Node *test = plan->test = header->last->inputs[0];
    Condition repeats = test->detail ^ !loop_contains(plan->loop, header->successors.items[0]);
    if (test->op != IR_COMPARE || !is_invariant(plan->loop, test->inputs[1]) ||
        (repeats != IF_LESS && repeats != IF_LESS_EQUAL && repeats != IF_BELOW &&
         repeats != IF_BELOW_EQUAL && repeats != IF_NOT_EQUAL))
        return false;
    const Node *next = test->inputs[0];
    if (next->op != IR_ADD || !is_constant_of(next->inputs[1], 1))
        return false;
    plan->counter = next->inputs[0];
    plan->repeats = repeats;
    return plan->counter->op == IR_PHI && plan->counter->block == header &&
           plan->counter->inputs[!plan->entry_edge] == next;
}

// What a round adds to the sum, or NULL if the phi is no sum.
static Node *term_of(const Plan *plan, const Node *phi) {
    const Node *next = phi->inputs[!plan->entry_edge];
    if ((next->op != IR_ADD && next->op != IR_XOR) ||
        (next->inputs[0] != phi && next->inputs[1] != phi))
        return NULL;
    return next->inputs[next->inputs[0] == phi];
}

static bool study_node(Plan *plan, Node *node) {
    if (node->op == IR_CHARGE)
        plan->cycles += node->value;
    else if (node->op == IR_LOAD || node->op == IR_STORE)
        return add_access(plan, node);
    else if (node->op == IR_PHI && node != plan->counter && plan->sum_count < MAX_SUMS)
        plan->sums[plan->sum_count++] = node;
    else
        return node == plan->counter || has_trait(node, IS_PURE | ENDS_BLOCK);
    return true;
}

static bool study_loop(Plan *plan) {
    const Loop *loop = plan->loop;
    const Block *header = loop->header;
    if (loop->end != header->index + 2 || header->last->op != IR_BRANCH ||
        quick_loop_size(plan->unit, loop, LARGEST_LOOP) > LARGEST_LOOP)
        return false;
    plan->entry_edge = loop_contains(loop, header->predecessors.items[0]);
    if (!find_counter(plan))
        return false;
    for (uint32_t i = header->index; i < loop->end; i++)
        FOR_EACH_NODE (node, plan->unit->blocks.items[i])
            if (!study_node(plan, node))
                return false;
    int steps_left = LARGEST_LOOP;
    for (uint32_t i = 0; i < plan->sum_count; i++) {
        const Node *sum = plan->sums[i], *term = term_of(plan, sum);
        if (!term || type_bits(sum->type) != 8 * plan->element_bytes ||
            !can_widen(plan, term, &steps_left))
            return false;
    }
    return plan->store ? can_widen(plan, plan->store->inputs[1], &steps_left) : plan->sum_count > 0;
}

static Node *at_round(Plan *plan, Node *value, Node *counter) {
    if (value == plan->counter || is_invariant(plan->loop, value))
        return value == plan->counter ? counter : value;
    Node *first = at_round(plan, value->inputs[0], counter);
    Node *second = value->input_count > 1 ? at_round(plan, value->inputs[1], counter) : NULL;
    return make_detailed(&plan->at, value->op, value->type, value->detail, first, second);
}

static void continue_if(Plan *plan, Node *condition, Block *otherwise) {
    Block *from = plan->at.block, *holds = new_block(plan->unit), *fails = new_block(plan->unit);
    add_node(&plan->at, IR_BRANCH, IR_VOID, condition, NULL);
    add_edge(plan->unit, from, holds);
    add_edge(plan->unit, from, fails);
    end_with_jump(plan->unit, fails, otherwise);
    plan->at.block = holds;
}

static Node *first_address(Plan *plan, const Node *access) {
    Node *address = at_round(plan, access->inputs[0], plan->counter->inputs[plan->entry_edge]);
    return make_with(&plan->at, IR_ADD, address, access->displacement);
}

static Node *lies_within(Cursor *at, Node *start, Node *bytes, uint32_t low, Node *high) {
    Node *wide = make_extend(at, IR_I64, SCALAR_U32, start);
    return make_binary(
        at, IR_AND, make_compare_with(at, IF_ABOVE_EQUAL, start, low),
        make_compare(at, IF_BELOW_EQUAL, make_binary(at, IR_ADD, wide, bytes), high));
}

static void check_accesses(Plan *plan, Node *rounds) {
    Cursor *at = &plan->at;
    const Memory *memory = &plan->unit->jit->machine->memory;
    Node *bytes =
        make_with(at, IR_MUL, make_extend(at, IR_I64, SCALAR_U32, rounds), plan->element_bytes);
    Node *heap_end =
        add_node(at, IR_HOST_LOAD, IR_I64, integer(at, IR_I64, (intptr_t)&memory->heap_end), NULL);
    heap_end->access = SCALAR_U32;
    for (uint32_t i = 0; i < plan->access_count; i++) {
        const Node *access = plan->accesses[i], *store = plan->store;
        if (store && access != store && is_same_place(access, store))
            continue;
        Node *start = first_address(plan, access);
        Node *in_heap = lies_within(
            at, start, bytes, access == store ? memory->writable_start : STATIC_BASE, heap_end);
        Node *in_stack =
            lies_within(at, start, bytes, memory->stack_start, integer(at, IR_I64, STACK_TOP));
        continue_if(plan, make_binary(at, IR_OR, in_heap, in_stack), plan->old_loop);
        if (!store || access == store ||
            (access->region && store->region && access->region != store->region))
            continue;
        // Reading just behind the store would also stall on it.
        Node *lead = make_binary(at, IR_SUB, first_address(plan, store), start);
        continue_if(
            plan,
            make_compare_with(at, IF_ABOVE_EQUAL, make_with(at, IR_SUB, lead, 1), 4 * VECTOR_BYTES),
            plan->old_loop);
    }
}

// Returns the counter's value after the rounds that the new loop does. At least one is left.
static Node *check_loop(Plan *plan) {
    Cursor *at = &plan->at;
    Node *first = plan->counter->inputs[plan->entry_edge], *bound = plan->test->inputs[1];
    Node *left = make_binary(at, IR_SUB, bound, first);
    continue_if(
        plan,
        make_compare_with(at, IF_BELOW, make_with(at, IR_SUB, left, FEWEST_ROUNDS), MOST_ROUNDS),
        plan->old_loop);
    continue_if(plan, make_compare(at, plan->repeats, first, bound), plan->old_loop);
    Node *rounds = make_with(at, IR_AND, make_with(at, IR_SUB, left, 1),
                             -(int64_t)(VECTOR_BYTES / plan->element_bytes));
    check_accesses(plan, rounds->type == IR_I64 ? make_truncate(at, rounds) : rounds);
    return make_binary(at, IR_ADD, first, rounds);
}

static Node *combine(Plan *plan, const Node *model, Node *a, Node *b) {
    Node *node = add_node(&plan->at, IR_VECTOR, IR_V128, a, b);
    node->value = instruction_for(plan, model);
    return node;
}

static Node *spread(Plan *plan, Node *value) {
    Cursor *at = &plan->at;
    if (is_constant_of(value, 0))
        return integer(at, IR_V128, 0);
    if (plan->element_bytes < 4) {
        bool is_byte = plan->element_bytes == 1;
        value =
            make_with(at, IR_MUL, make_extend(at, IR_I32, is_byte ? SCALAR_U8 : SCALAR_U16, value),
                      is_byte ? 0x01010101 : 0x00010001);
    }
    return add_node(at, IR_SPREAD, IR_V128, value, NULL);
}

static Node *widen(Plan *plan, Node *value) {
    if (is_invariant(plan->loop, value))
        return spread(plan, value);
    if (value->op == IR_LOAD)
        return value->copy;
    Node *left = widen(plan, value->inputs[0]);
    return combine(plan, value, left, widen(plan, value->inputs[1]));
}

static void widen_access(Plan *plan, Node *access, Node *counter) {
    Node *copy = access->copy = copy_node(plan->unit, access);
    copy->detail = SCALAR_U128;
    copy->inputs[0] = at_round(plan, access->inputs[0], counter);
    if (access->op == IR_STORE)
        copy->inputs[1] = widen(plan, access->inputs[1]);
    else
        copy->type = IR_V128;
    insert_node(plan->at.block, NULL, copy);
}

// Adds up a vector's elements, by way of the transfer slots.
static Node *gather_sum(Plan *plan, const Node *phi, Node *vector) {
    Node *total = phi->inputs[plan->entry_edge];
    add_node(&plan->at, IR_PUT, IR_VOID, vector, NULL)->value = transfer_offset(0);
    for (uint32_t offset = 0; offset < VECTOR_BYTES; offset += plan->element_bytes) {
        Node *element = add_node(&plan->at, IR_TAKE, phi->type, NULL, NULL);
        element->value = transfer_offset(0) + offset;
        total = make_binary(&plan->at, phi->inputs[!plan->entry_edge]->op, total, element);
    }
    return total;
}

// `results` are the variables of the counter and then of the sums.
static void add_vector_loop(Plan *plan, Node *end, const uint32_t *results) {
    Unit *unit = plan->unit;
    Cursor *at = &plan->at;
    uint32_t partial_sums[MAX_SUMS] = {0}, lanes = VECTOR_BYTES / plan->element_bytes;
    Block *body = new_block(unit), *done = new_block(unit);
    for (uint32_t i = 0; i < plan->sum_count; i++)
        set_variable(at, partial_sums[i] = new_variable(unit, IR_V128), integer(at, IR_V128, 0));
    end_with_jump(unit, at->block, body);
    at->block = body;
    add_node(at, IR_CHARGE, IR_VOID, NULL, NULL)->value = plan->cycles * lanes;
    Node *counter = get_variable(at, results[0]);
    for (uint32_t i = 0; i < plan->access_count; i++)
        widen_access(plan, plan->accesses[i], counter);
    for (uint32_t i = 0; i < plan->sum_count; i++) {
        Node *term = widen(plan, term_of(plan, plan->sums[i]));
        set_variable(at, partial_sums[i],
                     combine(plan, plan->sums[i]->inputs[!plan->entry_edge],
                             get_variable(at, partial_sums[i]), term));
    }
    counter = make_with(at, IR_ADD, counter, lanes);
    set_variable(at, results[0], counter);
    continue_if(plan, make_compare(at, IF_NOT_EQUAL, counter, end), done);
    end_with_jump(unit, at->block, body);
    at->block = done;
    for (uint32_t i = 0; i < plan->sum_count; i++)
        set_variable(at, results[i + 1],
                     gather_sum(plan, plan->sums[i], get_variable(at, partial_sums[i])));
    end_with_jump(unit, done, plan->old_loop);
}

static void carry_out(Plan *plan) {
    Unit *unit = plan->unit;
    Block *header = plan->loop->header, *preheader = header->predecessors.items[plan->entry_edge];
    Node *phis[] = {plan->counter, plan->sums[0], plan->sums[1]};
    uint32_t results[1 + MAX_SUMS] = {0};
    plan->old_loop = split_before(unit, preheader->last);
    plan->at = (Cursor){.unit = unit, .block = preheader, .origin = header->last->origin};
    for (uint32_t i = 0; i <= plan->sum_count; i++)
        set_variable(&plan->at, results[i] = new_variable(unit, phis[i]->type),
                     phis[i]->inputs[plan->entry_edge]);
    add_vector_loop(plan, check_loop(plan), results);
    Cursor at = cursor_before(unit, plan->old_loop->last);
    for (uint32_t i = 0; i <= plan->sum_count; i++)
        phis[i]->inputs[plan->entry_edge] = get_variable(&at, results[i]);
}

bool vectorize_loops(Unit *unit) {
    add_preheaders(unit);
    FOR_EACH (loop, unit->loops) {
        Plan plan = {.unit = unit, .loop = loop};
        // One pass over an array is over before its vector loop would be compiled.
        if ((loop->parent || !unit->runs_once) && study_loop(&plan))
            carry_out(&plan);
    }
    return unit->variables.count > 0;
}
