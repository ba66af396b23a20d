// Value numbering: a hash table of the nodes made so far, and the constructors that use it.
#include "vm/jit/fold.h"

struct ValueTable {
    uint32_t *hashes; // 0 where there is no node
    Node **nodes;
    uint32_t mask;
};

// A full table forgets rather than outgrows the caches: sharing is only an optimisation.
enum { PROBES = 6, LARGEST_CAPACITY = 1 << 15 };

ValueTable *new_value_table(Unit *unit) {
    ValueTable *values = SCRATCH(unit, ValueTable, 1);
    uint32_t capacity = 64;
    while (capacity < 2 * unit->node_count && capacity < LARGEST_CAPACITY)
        capacity *= 2;
    *values = (ValueTable){SCRATCH(unit, uint32_t, capacity), SCRATCH(unit, Node *, capacity),
                           capacity - 1};
    return values;
}

static uint32_t hash_node(const Node *node) {
    const uint64_t mixer = 0x9e3779b97f4a7c15ULL;
    uint64_t hash = node->op + (uint64_t)node->displacement * 64;
    for (uint32_t i = 0; i < node->input_count; i++)
        hash = (hash * mixer >> 7) + (uintptr_t)node->inputs[i];
    return hash * mixer >> 32 | 1U << 31;
}

static bool are_equal(const Node *a, const Node *b) {
    if (a->op != b->op || a->type != b->type || a->detail != b->detail || a->value != b->value ||
        a->displacement != b->displacement)
        return false;
    for (uint32_t i = 0; i < a->input_count; i++)
        if (a->inputs[i] != b->inputs[i])
            return false;
    return true;
}

Node *find_value(const ValueTable *values, const Node *node, const Block *block) {
    uint32_t hash = hash_node(node);
    for (uint32_t i = 0; i < PROBES && values->hashes[(hash + i) & values->mask]; i++) {
        uint32_t at = (hash + i) & values->mask;
        if (values->hashes[at] == hash && are_equal(values->nodes[at], node))
            return dominates(values->nodes[at]->block, block) ? values->nodes[at] : NULL;
    }
    return NULL;
}

static uint32_t place_for(const ValueTable *values, const Node *node, uint32_t hash) {
    for (uint32_t i = 0; i < PROBES; i++) {
        uint32_t at = (hash + i) & values->mask;
        if (!values->hashes[at] ||
            (values->hashes[at] == hash && are_equal(values->nodes[at], node)))
            return at;
    }
    return hash & values->mask;
}

void add_value(ValueTable *values, Node *node) {
    uint32_t hash = hash_node(node), at = place_for(values, node, hash);
    values->hashes[at] = hash;
    values->nodes[at] = node;
}

static Node *make(Cursor *at, Node *draft) {
    draft->inputs = draft->inline_inputs;
    draft->operand_type = draft->inputs[0]->type;
    Node *node = fold(at, draft);
    if (!node && at->values)
        node = find_value(at->values, draft, at->block);
    if (node)
        return node;
    node = new_node(at->unit, draft->op, draft->type, draft->input_count);
    memcpy(node->inputs, draft->inputs, sizeof draft->inline_inputs);
    node->detail = draft->detail;
    node->operand_type = draft->operand_type;
    node->is_safe = draft->is_safe;
    node->origin = at->origin;
    insert_node(at->block, at->before, node);
    if (at->values)
        add_value(at->values, node);
    return node;
}

Node *make_detailed(Cursor *at, IrOp op, IrType type, unsigned detail, Node *first, Node *second) {
    Node draft = {.op = op,
                  .type = type,
                  .detail = detail,
                  .input_count = second ? 2 : 1,
                  .inline_inputs = {first, second}};
    return make(at, &draft);
}

Node *make_select(Cursor *at, Node *condition, Node *if_true, Node *if_false) {
    Node draft = {.op = IR_SELECT,
                  .type = if_true->type,
                  .input_count = 3,
                  .inline_inputs = {condition, if_true, if_false}};
    return make(at, &draft);
}
