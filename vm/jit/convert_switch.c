// Turns a jump table whose cases only choose constants into tables of those, and of their cycles.
#include "vm/jit/fold.h"

enum { MAX_TABLES = 3, MAX_STEPS = 4 };

// Where one of the switch's successors leads without doing anything.
typedef struct {
    Block *join;
    uint32_t edge;
    int64_t cycles;
} Way;

static bool only_charges(const Block *block, int64_t *cycles) {
    const Node *node = block->first;
    for (int i = 0; i < MAX_STEPS && node->op == IR_CHARGE; i++, node = node->next)
        *cycles += node->value;
    return node->op == IR_JUMP && !block->is_cycle_entry;
}

static bool follow(const Unit *unit, Block *block, Way *way) {
    for (int i = 0; i < MAX_STEPS && only_charges(block, &way->cycles); i++) {
        way->join = block->successors.items[0];
        if (way->join->first->op == IR_PHI) {
            way->edge = predecessor_index(unit, way->join, block);
            return !way->join->is_cycle_entry;
        }
        block = way->join;
    }
    return false;
}

// Whether each phi gets one value by all ways, or else constants.
static bool suit_tables(const Unit *unit, const Way *ways, uint32_t count) {
    int tables = 0;
    FOR_EACH_PHI (phi, ways[0].join) {
        bool are_same = true, are_constant = is_integer_type(phi->type);
        spend_work(unit->jit, count);
        resolve_inputs(phi);
        for (uint32_t i = 0; i < count; i++) {
            are_same &= phi->inputs[ways[i].edge] == phi->inputs[ways[0].edge];
            are_constant &= is_constant(phi->inputs[ways[i].edge]);
        }
        if (!are_same && (!are_constant || ++tables > MAX_TABLES))
            return false;
    }
    return true;
}

// The phi's value, or without one the refund, by the index of the switch at the cursor.
static Node *look_up(Cursor *at, const Way *ways, const Node *phi) {
    const JumpTable *jumps = at->before->table;
    LookupTable *table =
        arena_alloc(&at->unit->jit->arena, sizeof *table + jumps->count * sizeof(int64_t));
    bool are_same = true;
    table->count = jumps->count;
    for (uint32_t i = 0; i < jumps->count; i++) {
        const Way *way = &ways[jumps->successors[i]];
        table->entries[i] = phi ? phi->inputs[way->edge]->value : -way->cycles;
        are_same &= phi ? phi->inputs[way->edge] == phi->inputs[ways[0].edge]
                        : way->cycles == ways[0].cycles;
    }
    if (are_same)
        return phi ? phi->inputs[ways[0].edge] : integer(at, IR_I64, -ways[0].cycles);
    Node *node = add_node(at, IR_LOOKUP, phi ? phi->type : IR_I64, at->before->inputs[0], NULL);
    node->lookup = table;
    return node;
}

bool convert_switch(Unit *unit, Block *block) {
    uint32_t count = block->successors.count;
    Way *ways = SCRATCH(unit, Way, count);
    for (uint32_t i = 0; i < count; i++)
        if (!follow(unit, block->successors.items[i], &ways[i]) || ways[i].join != ways[0].join)
            return false;
    if (!suit_tables(unit, ways, count))
        return false;
    Node *end = block->last;
    Cursor at = cursor_before(unit, end);
    Block *join = ways[0].join;
    resolve_inputs(end);
    FOR_EACH_PHI (phi, join) {
        Node **inputs = ARENA_ARRAY(&unit->jit->arena, Node *, phi->input_count + 1);
        spend_work(unit->jit, phi->input_count);
        memcpy(inputs, phi->inputs, phi->input_count * sizeof(Node *));
        inputs[phi->input_count++] = look_up(&at, ways, phi);
        phi->inputs = inputs;
    }
    add_node(&at, IR_REFUND, IR_VOID, look_up(&at, ways, NULL), NULL);
    // The cases can no longer be reached, so analyze_flow takes their edges from the join.
    remove_node(end);
    block->successors.count = 0;
    end_with_jump(unit, block, join);
    return true;
}
