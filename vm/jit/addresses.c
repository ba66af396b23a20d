// Rewrites each address as a 32-bit sum. Only its low half counts, so an index needs no widening,
// constants gather in the displacement, and the terms can be added from the outermost loop inwards.
#include "vm/jit/aliases.h"

enum { MAX_TERMS = 6, MAX_DEPTH = 8 };

typedef struct {
    Node *value;
    uint32_t factor, level;
} Term;

typedef struct {
    const Block *block;
    Term terms[MAX_TERMS];
    uint32_t count, displacement;
    uint32_t promised; // terms that the branches being walked may still add
} Sum;

// How many of the loops around the access the value changes in.
static uint32_t level_of(const Sum *sum, const Node *value) {
    const Loop *loop = is_constant(value) ? NULL : sum->block->loop;
    for (int i = 0; loop && i < MAX_DEPTH; i++, loop = loop->parent)
        if (loop_contains(loop, value->block))
            return loop->depth;
    return 0;
}

static void add_term(Sum *sum, Node *value, uint32_t factor) {
    for (uint32_t i = 0; i < sum->count; i++) {
        if (sum->terms[i].value == value) {
            sum->terms[i].factor += factor;
            return;
        }
    }
    sum->terms[sum->count++] = (Term){value, factor, level_of(sum, value)};
}

// An index is only taken apart if some of it can then leave the loop.
static bool is_worth_splitting(const Sum *sum, const Node *node, uint32_t factor) {
    if (is_constant(node->inputs[0]) || is_constant(node->inputs[1]))
        return true;
    if (node->op == IR_ADD && node->type == IR_I64 && factor == 1)
        return true;
    uint32_t left = level_of(sum, node->inputs[0]), right = level_of(sum, node->inputs[1]);
    return node->op == IR_ADD ? left != right : left > right;
}

static void collect(Sum *sum, Node *node, uint32_t factor, int depth) {
    if (is_constant(node)) {
        sum->displacement += factor * (uint32_t)node->value;
        return;
    }
    bool is_sum = node->op == IR_ADD || node->op == IR_SUB;
    bool is_scaled = (node->op == IR_MUL || node->op == IR_SHL) && is_constant(node->inputs[1]);
    if (depth == MAX_DEPTH) {
        add_term(sum, node, factor);
    } else if (node->op == IR_TRUNCATE || (node->op == IR_EXTEND && node->type == IR_I64)) {
        collect(sum, node->inputs[0], factor, depth + 1);
    } else if (is_scaled) {
        uint64_t by = (uint64_t)node->inputs[1]->value;
        if (node->op == IR_SHL)
            by = 1ULL << (by & (type_bits(node->type) - 1));
        collect(sum, node->inputs[0], factor * (uint32_t)by, depth + 1);
    } else if (is_sum && sum->count + sum->promised + 2 <= MAX_TERMS &&
               is_worth_splitting(sum, node, factor)) {
        sum->promised++;
        collect(sum, node->inputs[0], factor, depth + 1);
        sum->promised--;
        collect(sum, node->inputs[1], node->op == IR_SUB ? 0 - factor : factor, depth + 1);
    } else {
        add_term(sum, node, factor);
    }
}

static bool is_scale(uint32_t factor) {
    return factor == 2 || factor == 4 || factor == 8;
}

// The last term is the one that the processor scales.
static bool comes_before(const Term *a, const Term *b) {
    if (a->level != b->level)
        return a->level < b->level;
    if (is_scale(a->factor) != is_scale(b->factor))
        return is_scale(b->factor);
    return a->value->id < b->value->id;
}

static Node *scaled(Cursor *at, Node *value, uint32_t factor) {
    if (value->type == IR_I64)
        value = make_truncate(at, value);
    unsigned shift = __builtin_ctz(factor | 8);
    uint32_t rest = factor >> shift;
    if (rest == 3 || rest == 5 || rest == 9)
        return make_with(at, IR_SHL, make_with(at, IR_MUL, value, rest), shift);
    return make_with(at, IR_MUL, value, factor);
}

static void shape_address(Unit *unit, Node *access) {
    Sum sum = {.block = access->block, .displacement = access->displacement};
    collect(&sum, access->inputs[0], 1, 0);
    for (uint32_t i = 1; i < sum.count; i++) {
        for (uint32_t j = i; j > 0 && comes_before(&sum.terms[j], &sum.terms[j - 1]); j--) {
            Term term = sum.terms[j];
            sum.terms[j] = sum.terms[j - 1];
            sum.terms[j - 1] = term;
        }
    }
    Cursor at = cursor_before(unit, access);
    Node *address = integer(&at, IR_I32, 0);
    for (uint32_t i = 0; i < sum.count; i++)
        address =
            make_binary(&at, IR_ADD, address, scaled(&at, sum.terms[i].value, sum.terms[i].factor));
    access->inputs[0] = address;
    access->displacement = sum.displacement;
    note_if_mapped(unit->jit, access);
}

void shape_addresses(Unit *unit) {
    FOR_EACH (block, unit->blocks)
        FOR_EACH_NODE (node, block)
            if (node->op == IR_LOAD || node->op == IR_STORE)
                shape_address(unit, node);
}
