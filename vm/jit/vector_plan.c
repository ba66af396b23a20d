// Finds the loops that can be done sixteen bytes at a time, or by the host as fills and copies.
#include "vm/jit/duplicate.h"
#include "vm/jit/vectorizer.h"

enum { LARGEST_LOOP = 60, FEWEST_HOST_BYTES = 512 };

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

Encoding vector_instruction(const Plan *plan, const Node *node) {
    static const Encoding floats[] = {0x0f58, 0x0f5c, 0x0f59, 0x0f5e, 0x0f5d, 0x0f5f};
    if (node->type > IR_F64 || type_bits(node->type) != 8 * max_u64(plan->element_bytes, 4))
        return 0;
    if (node->op >= IR_FLOAT_ADD && node->op <= IR_FLOAT_MAX)
        return (node->type == IR_F64 ? PREFIX_66 : 0) | floats[node->op - IR_FLOAT_ADD];
    Encoding encoding = integer_instruction(plan, node);
    return encoding ? PREFIX_66 | encoding : 0;
}

static bool is_signed_comparison(const Node *node) {
    return node->op == IR_COMPARE && node->operand_type == IR_I32 &&
           (node->detail == IF_EQUAL || node->detail == IF_NOT_EQUAL || node->detail >= IF_LESS);
}

static bool can_widen(const Plan *plan, const Node *value, int *steps_left) {
    if (is_steady(plan, value))
        return value->type <= IR_F64;
    if (value->op == IR_LOAD)
        return true;
    if (--*steps_left <= 0)
        return false;
    bool is_int = value->type == IR_I32 && plan->element_bytes == 4;
    if (is_int && value == plan->counter)
        return true;
    if (is_int && value->op == IR_NEG)
        return can_widen(plan, value->inputs[0], steps_left);
    if (is_int && value->op == IR_SELECT) {
        const Node *test = value->inputs[0];
        return is_signed_comparison(test) && can_widen(plan, test->inputs[0], steps_left) &&
               can_widen(plan, test->inputs[1], steps_left) &&
               can_widen(plan, value->inputs[1], steps_left) &&
               can_widen(plan, value->inputs[2], steps_left);
    }
    return vector_instruction(plan, value) && can_widen(plan, value->inputs[0], steps_left) &&
           can_widen(plan, value->inputs[1], steps_left);
}

static bool depends_on_counter_alone(const Plan *plan, const Node *value) {
    if (value == plan->counter || is_steady(plan, value))
        return true;
    for (uint32_t i = 0; value->op != IR_PHI && i < value->input_count; i++)
        if (!depends_on_counter_alone(plan, value->inputs[i]))
            return false;
    return value->op != IR_PHI;
}

static bool add_access(Plan *plan, Node *access) {
    uint32_t step, bytes = access_bytes(access);
    if (plan->access_count == MAX_ACCESSES || bytes == VECTOR_BYTES ||
        !find_step(plan->loop, plan->is_steady, access->inputs[0], &step) ||
        step != bytes * plan->step || !depends_on_counter_alone(plan, access->inputs[0]))
        return false;
    plan->accesses[plan->access_count++] = access;
    return true;
}

static bool find_counter(Plan *plan) {
    const Block *header = plan->loop->header;
    Node *test = plan->test = header->last->inputs[0];
    Condition repeats = test->detail ^ !loop_contains(plan->loop, header->successors.items[0]);
    if (test->op != IR_COMPARE || !is_steady(plan, test->inputs[1]))
        return false;
    const Node *next = test->inputs[0];
    if (next->op != IR_ADD ||
        !(is_constant_of(next->inputs[1], 1) || is_constant_of(next->inputs[1], -1)))
        return false;
    plan->step = (int)next->inputs[1]->value;
    Condition upwards = plan->step > 0 ? repeats : swapped_condition(repeats);
    if (upwards != IF_LESS && upwards != IF_LESS_EQUAL && upwards != IF_BELOW &&
        upwards != IF_BELOW_EQUAL && upwards != IF_NOT_EQUAL)
        return false;
    plan->counter = next->inputs[0];
    plan->repeats = repeats;
    return plan->counter->op == IR_PHI && plan->counter->block == header &&
           plan->counter->inputs[!plan->entry_edge] == next;
}

static bool can_compare_bytes(const Plan *plan, const Node *condition) {
    const Node *a = condition->inputs[0], *b = condition->inputs[1];
    return (condition->detail == IF_EQUAL || condition->detail == IF_NOT_EQUAL) &&
           a->op == IR_LOAD && !is_steady(plan, a) &&
           (is_steady(plan, b) || (b->op == IR_LOAD && b->detail == a->detail));
}

static bool can_count(const Plan *plan, const Node *condition, int *steps_left) {
    if (condition->operand_type != IR_I32)
        return false;
    if (plan->element_bytes == 1)
        return can_compare_bytes(plan, condition);
    return plan->element_bytes == 4 && is_signed_comparison(condition) &&
           can_widen(plan, condition->inputs[0], steps_left) &&
           can_widen(plan, condition->inputs[1], steps_left);
}

static bool adopt_condition(Plan *plan, Node *condition) {
    if (condition->op != IR_COMPARE || (plan->condition && plan->condition != condition))
        return false;
    plan->condition = condition;
    return true;
}

// Whether the value is `base` and a constant. Without a base it is the constant alone.
static bool read_addend(const Node *value, const Node *base, int64_t *addend) {
    if (value == base) {
        *addend = 0;
        return true;
    }
    if (base && (value->op != IR_ADD || value->inputs[0] != base))
        return false;
    const Node *number = base ? value->inputs[1] : value;
    *addend = number->value;
    return is_constant(number);
}

static bool read_tally(Plan *plan, Node *value, const Node *base, Tally *tally) {
    if (value->op == IR_SELECT)
        return read_addend(value->inputs[1], base, &tally->if_true) &&
               read_addend(value->inputs[2], base, &tally->if_false) &&
               adopt_condition(plan, value->inputs[0]);
    *tally = (Tally){1, 0};
    return !base && adopt_condition(plan, value->op == IR_EXTEND ? value->inputs[0] : value);
}

static bool study_sum(Plan *plan, VectorSum *sum, int *steps_left) {
    Node *next = sum->phi->inputs[!plan->entry_edge];
    if (!is_integer_type(next->type))
        return false;
    if ((next->op != IR_ADD && next->op != IR_XOR) ||
        (next->inputs[0] != sum->phi && next->inputs[1] != sum->phi))
        return read_tally(plan, next, sum->phi, &sum->tally);
    Node *term = next->inputs[next->inputs[0] == sum->phi];
    if (next->op == IR_ADD && read_tally(plan, term, NULL, &sum->tally))
        return true;
    sum->term = term;
    return type_bits(next->type) == 8 * plan->element_bytes && can_widen(plan, term, steps_left);
}

static void find_steady_nodes(Plan *plan, const Block *block) {
    FOR_EACH_NODE (node, block) {
        bool is_load = node->op == IR_LOAD;
        bool is_same = is_load ? plan->steady_load_count < MAX_STEADY_LOADS && node->type <= IR_F64
                               : has_trait(node, IS_PURE);
        for (uint32_t i = 0; is_same && i < node->input_count; i++)
            is_same = is_steady(plan, node->inputs[i]);
        plan->is_steady[node->id] = is_same;
        if (is_same && is_load)
            plan->steady_loads[plan->steady_load_count++] = node;
    }
}

static bool study_node(Plan *plan, Node *node) {
    if (is_steady(plan, node) || node == plan->counter)
        return true;
    if (node->op == IR_CHARGE) {
        plan->cycles += node->value;
    } else if (node->op == IR_REFUND) {
        Tally refund;
        if (!read_tally(plan, node->inputs[0], NULL, &refund))
            return false;
        plan->refund.if_true += refund.if_true;
        plan->refund.if_false += refund.if_false;
    } else if (node->op == IR_LOAD || node->op == IR_STORE) {
        return add_access(plan, node);
    } else if (node->op == IR_PHI && plan->sum_count < MAX_SUMS) {
        plan->sums[plan->sum_count++].phi = node;
    } else {
        return has_trait(node, IS_PURE | ENDS_BLOCK);
    }
    return true;
}

static bool suits_vectors(Plan *plan) {
    const Node *last = plan->accesses[plan->access_count - 1];
    plan->element_bytes = access_bytes(last);
    for (uint32_t i = 0; i + 1 < plan->access_count; i++)
        if (plan->accesses[i]->op == IR_STORE ||
            access_bytes(plan->accesses[i]) != plan->element_bytes)
            return false;
    int steps_left = LARGEST_LOOP;
    for (uint32_t i = 0; i < plan->sum_count; i++)
        if (!study_sum(plan, &plan->sums[i], &steps_left))
            return false;
    if (plan->step < 0 || (plan->condition && !can_count(plan, plan->condition, &steps_left)))
        return false;
    return last->op == IR_STORE ? can_widen(plan, last->inputs[1], &steps_left)
                                : plan->sum_count > 0;
}

// Each load is stored once as it is, and the other stores are of steady values.
static bool suits_host(const Plan *plan) {
    for (uint32_t i = 0; i < plan->access_count; i++) {
        const Node *access = plan->accesses[i];
        uint32_t copies = 0;
        for (uint32_t j = 0; j < plan->access_count; j++)
            copies += plan->accesses[j]->op == IR_STORE && plan->accesses[j]->inputs[1] == access;
        const Node *value = access->op == IR_STORE ? access->inputs[1] : NULL;
        bool suits = !value ? copies == 1
                     : is_steady(plan, value)
                         ? value->type <= IR_F64
                         : value->op == IR_LOAD && access_bytes(value) == access_bytes(access);
        if (!suits)
            return false;
    }
    return !plan->sum_count && !plan->condition;
}

// For a loop with one store: whether it is a job for memmove or memset.
static bool is_quicker_on_host(const Plan *plan) {
    const Node *value = plan->accesses[plan->access_count - 1]->inputs[1];
    const Node *first = plan->counter->inputs[plan->entry_edge], *bound = plan->test->inputs[1];
    if (is_constant(first) && is_constant(bound) &&
        (uint64_t)bound->value - (uint64_t)first->value < FEWEST_HOST_BYTES / plan->element_bytes)
        return false;
    return !is_steady(plan, value) || plan->element_bytes == 1 || is_constant_of(value, 0) ||
           is_constant_of(value, -1);
}

bool plan_vector_loop(Plan *plan) {
    const Loop *loop = plan->loop;
    const Block *header = loop->header;
    if (loop->end != header->index + 2 || header->last->op != IR_BRANCH ||
        quick_loop_size(plan->unit, loop, LARGEST_LOOP) > LARGEST_LOOP)
        return false;
    plan->entry_edge = loop_contains(loop, header->predecessors.items[0]);
    for (uint32_t i = header->index; i < loop->end; i++)
        find_steady_nodes(plan, plan->unit->blocks.items[i]);
    if (!find_counter(plan))
        return false;
    for (uint32_t i = header->index; i < loop->end; i++)
        FOR_EACH_NODE (node, plan->unit->blocks.items[i])
            if (!study_node(plan, node))
                return false;
    if (!plan->access_count)
        return false;
    bool has_vectors = suits_vectors(plan);
    plan->is_bulk = suits_host(plan) && (!has_vectors || is_quicker_on_host(plan));
    return has_vectors || plan->is_bulk;
}
