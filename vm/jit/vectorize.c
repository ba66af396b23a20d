// Does most rounds of a simple counted loop sixteen bytes at a time: fills, element-wise
// arithmetic, integer sums and counts. The new loop goes before the old one, which does the rest.
#include "vm/jit/duplicate.h"
#include "vm/jit/runtime.h"
#include "vm/jit/vectorizer.h"

enum {
    BYTES_EQUAL = PREFIX_66 | 0x0f74,
    INTS_EQUAL = PREFIX_66 | 0x0f76,
    INTS_GREATER = PREFIX_66 | 0x0f66,
    INTS_ADD = PREFIX_66 | 0x0ffe,
    INTS_SUBTRACT = PREFIX_66 | 0x0ffa,
    JOIN_LOW_HALVES = PREFIX_66 | 0x0f6c,
    BITS_XOR = PREFIX_66 | 0x0fef,
    BITS_AND = PREFIX_66 | 0x0fdb,
    SUM_OF_BYTE_DISTANCES = PREFIX_66 | 0x0ff6,
};

static Node *combine(Plan *plan, Encoding instruction, Node *a, Node *b) {
    Node *node = add_node(&plan->at, IR_VECTOR, IR_V128, a, b);
    node->value = instruction;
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

// SSE has only `equal` and `greater`, so for these a mask shows where they fail.
static bool is_masked_by_failure(const Node *comparison) {
    Condition condition = comparison->detail;
    return condition == IF_NOT_EQUAL || condition == IF_LESS_EQUAL || condition == IF_GREATER_EQUAL;
}

static Node *widen(Plan *plan, Node *value);

static Node *mask_of(Plan *plan, const Node *comparison) {
    Condition condition = comparison->detail ^ is_masked_by_failure(comparison);
    Node *a = widen(plan, comparison->inputs[condition == IF_LESS]);
    Node *b = widen(plan, comparison->inputs[condition != IF_LESS]);
    if (plan->element_bytes == 1)
        return combine(plan, BYTES_EQUAL, a, b);
    return combine(plan, condition == IF_EQUAL ? INTS_EQUAL : INTS_GREATER, a, b);
}

static Node *widen_select(Plan *plan, const Node *select) {
    bool is_reversed = is_masked_by_failure(select->inputs[0]);
    Node *mask = mask_of(plan, select->inputs[0]);
    Node *masked = widen(plan, select->inputs[1 + is_reversed]);
    Node *other = widen(plan, select->inputs[2 - is_reversed]);
    Node *changes = combine(plan, BITS_AND, combine(plan, BITS_XOR, masked, other), mask);
    return combine(plan, BITS_XOR, changes, other);
}

// The four ints from the counter upwards.
static Node *widen_counter(Plan *plan) {
    Cursor *at = &plan->at;
    Node *low = add_node(at, IR_SPREAD, IR_V128, integer(at, IR_I64, 1LL << 32), NULL);
    Node *high = add_node(at, IR_SPREAD, IR_V128, integer(at, IR_I64, 3LL << 32 | 2), NULL);
    return combine(plan, INTS_ADD, spread(plan, plan->counter->copy),
                   combine(plan, JOIN_LOW_HALVES, low, high));
}

static Node *widen(Plan *plan, Node *value) {
    if (is_steady(plan, value))
        return spread(plan, value_at_round(plan, value, NULL));
    if (value->op == IR_LOAD)
        return value->copy;
    if (value == plan->counter)
        return widen_counter(plan);
    if (value->op == IR_SELECT)
        return widen_select(plan, value);
    Node *left = widen(plan, value->inputs[0]);
    if (value->op == IR_NEG)
        return combine(plan, INTS_SUBTRACT, integer(&plan->at, IR_V128, 0), left);
    return combine(plan, vector_instruction(plan, value), left, widen(plan, value->inputs[1]));
}

static void widen_access(Plan *plan, Node *access, Node *counter) {
    Node *copy = access->copy = copy_node(plan->unit, access);
    copy->detail = SCALAR_U128;
    copy->inputs[0] = value_at_round(plan, access->inputs[0], counter);
    if (access->op == IR_STORE)
        copy->inputs[1] = widen(plan, access->inputs[1]);
    else
        copy->type = IR_V128;
    insert_node(plan->at.block, NULL, copy);
}

// `counts` is four ints.
static Node *count_rounds(Plan *plan, Node *counts) {
    Node *matches = mask_of(plan, plan->condition);
    if (plan->element_bytes == 4)
        return combine(plan, INTS_SUBTRACT, counts, matches);
    Node *ones = combine(plan, BITS_AND, matches, spread(plan, integer(&plan->at, IR_I32, 1)));
    return combine(plan, INTS_ADD, counts,
                   combine(plan, SUM_OF_BYTE_DISTANCES, ones, integer(&plan->at, IR_V128, 0)));
}

// Joins a vector's elements to the total, by way of the transfer slots.
static Node *gather(Plan *plan, IrOp op, Node *total, Node *vector) {
    add_node(&plan->at, IR_PUT, IR_VOID, vector, NULL)->value = transfer_offset(0);
    for (uint32_t offset = 0; offset < VECTOR_BYTES; offset += type_bits(total->type) / 8) {
        Node *element = add_node(&plan->at, IR_TAKE, total->type, NULL, NULL);
        element->value = transfer_offset(0) + offset;
        total = make_binary(&plan->at, op, total, element);
    }
    return total;
}

static Node *total_of(Cursor *at, Tally tally, IrType type, Node *rounds, Node *counted) {
    int64_t more = (int64_t)((uint64_t)tally.if_true - (uint64_t)tally.if_false);
    Node *base = make_with(at, IR_MUL, as_integer(at, rounds, type), tally.if_false);
    return make_binary(at, IR_ADD, base,
                       make_with(at, IR_MUL, as_integer(at, counted, type), more));
}

// The variables of the new loop.
typedef struct {
    uint32_t counter, totals[MAX_SUMS]; // which the old loop goes on from
    uint32_t partial_sums[MAX_SUMS], counts;
} Carried;

// The new loop charges each round's least, so that it never meets a limit early.
static int64_t greatest_refund(const Plan *plan) {
    Tally refund = plan->refund;
    return refund.if_true > refund.if_false ? refund.if_true : refund.if_false;
}

static void add_round(Plan *plan, const Carried *carried) {
    Cursor *at = &plan->at;
    uint32_t lanes = VECTOR_BYTES / plan->element_bytes;
    add_node(at, IR_CHARGE, IR_VOID, NULL, NULL)->value =
        (plan->cycles - greatest_refund(plan)) * lanes;
    Node *counter = plan->counter->copy = get_variable(at, carried->counter);
    for (uint32_t i = 0; i < plan->access_count; i++)
        widen_access(plan, plan->accesses[i], counter);
    for (uint32_t i = 0; i < plan->sum_count; i++) {
        const VectorSum *sum = &plan->sums[i];
        if (!sum->term)
            continue;
        Node *term = widen(plan, sum->term);
        set_variable(at, carried->partial_sums[i],
                     combine(plan, vector_instruction(plan, sum->phi->inputs[!plan->entry_edge]),
                             get_variable(at, carried->partial_sums[i]), term));
    }
    if (plan->condition)
        set_variable(at, carried->counts, count_rounds(plan, get_variable(at, carried->counts)));
    set_variable(at, carried->counter, make_with(at, IR_ADD, counter, lanes));
}

static void add_totals(Plan *plan, const Carried *carried, Node *rounds) {
    Cursor *at = &plan->at;
    Node *held = integer(at, IR_I32, 0);
    if (plan->condition) {
        held = gather(plan, IR_ADD, held, get_variable(at, carried->counts));
        if (is_masked_by_failure(plan->condition))
            held = make_binary(at, IR_SUB, as_integer(at, rounds, IR_I32), held);
        int64_t given = greatest_refund(plan);
        Tally owed = {plan->refund.if_true - given, plan->refund.if_false - given};
        add_node(at, IR_REFUND, IR_VOID, total_of(at, owed, IR_I64, rounds, held), NULL);
    }
    for (uint32_t i = 0; i < plan->sum_count; i++) {
        const VectorSum *sum = &plan->sums[i];
        Node *total = sum->phi->inputs[plan->entry_edge];
        if (sum->term)
            total = gather(plan, sum->phi->inputs[!plan->entry_edge]->op, total,
                           get_variable(at, carried->partial_sums[i]));
        else
            total =
                make_binary(at, IR_ADD, total, total_of(at, sum->tally, total->type, rounds, held));
        set_variable(at, carried->totals[i], total);
    }
}

static uint32_t variable_from(Plan *plan, Node *value) {
    uint32_t variable = new_variable(plan->unit, value->type);
    set_variable(&plan->at, variable, value);
    return variable;
}

static void add_vector_loop(Plan *plan, Carried *carried) {
    Unit *unit = plan->unit;
    Cursor *at = &plan->at;
    Node *rounds = guard_vector_loop(plan);
    Node *end = make_binary(at, IR_ADD, plan->counter->inputs[plan->entry_edge], rounds);
    Block *body = new_block(unit), *done = new_block(unit);
    for (uint32_t i = 0; i < plan->sum_count; i++)
        carried->partial_sums[i] = variable_from(plan, integer(at, IR_V128, 0));
    carried->counts = variable_from(plan, integer(at, IR_V128, 0));
    end_with_jump(unit, at->block, body);
    at->block = body;
    add_round(plan, carried);
    continue_if(plan, make_compare(at, IF_NOT_EQUAL, get_variable(at, carried->counter), end),
                done);
    end_with_jump(unit, at->block, body);
    at->block = done;
    add_totals(plan, carried, rounds);
    end_with_jump(unit, done, plan->old_loop);
}

static void leave_to_host(Plan *plan, const Carried *carried) {
    Cursor *at = &plan->at;
    Node *rounds = guard_vector_loop(plan);
    add_bulk_calls(plan, rounds);
    set_variable(at, carried->counter,
                 make_binary(at, plan->step > 0 ? IR_ADD : IR_SUB,
                             plan->counter->inputs[plan->entry_edge], rounds));
    end_with_jump(plan->unit, at->block, plan->old_loop);
}

static void carry_out(Plan *plan) {
    Unit *unit = plan->unit;
    uint32_t entry = plan->entry_edge;
    Block *header = plan->loop->header, *preheader = header->predecessors.items[entry];
    plan->old_loop = split_before(unit, preheader->last);
    plan->at = (Cursor){.unit = unit, .block = preheader, .origin = header->last->origin};
    Carried carried = {.counter = variable_from(plan, plan->counter->inputs[entry])};
    for (uint32_t i = 0; i < plan->sum_count; i++)
        carried.totals[i] = variable_from(plan, plan->sums[i].phi->inputs[entry]);
    if (plan->is_bulk)
        leave_to_host(plan, &carried);
    else
        add_vector_loop(plan, &carried);
    Cursor at = cursor_before(unit, plan->old_loop->last);
    plan->counter->inputs[entry] = get_variable(&at, carried.counter);
    for (uint32_t i = 0; i < plan->sum_count; i++)
        plan->sums[i].phi->inputs[entry] = get_variable(&at, carried.totals[i]);
}

bool vectorize_loops(Unit *unit) {
    add_preheaders(unit);
    bool *is_steady = SCRATCH(unit, bool, unit->last_id + 1);
    Node **steady_copies = SCRATCH(unit, Node *, unit->last_id + 1);
    FOR_EACH (loop, unit->loops) {
        Plan plan = {
            .unit = unit, .loop = loop, .is_steady = is_steady, .steady_copies = steady_copies};
        // One pass over an array is over before its vector loop would be compiled.
        if ((loop->parent || !unit->runs_once) && plan_vector_loop(&plan))
            carry_out(&plan);
    }
    return unit->variables.count > 0;
}
