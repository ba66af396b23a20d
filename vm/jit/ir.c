// Making and linking nodes and blocks.
#include "vm/jit/jit.h"

const uint8_t ir_traits[IR_OP_COUNT] = {
#define X(name, traits) traits,
    IR_OPS(X)
#undef X
};

Condition swapped_condition(Condition condition) {
    static const uint8_t swapped[] = {
        [IF_BELOW] = IF_ABOVE,
        [IF_ABOVE] = IF_BELOW,
        [IF_ABOVE_EQUAL] = IF_BELOW_EQUAL,
        [IF_BELOW_EQUAL] = IF_ABOVE_EQUAL,
        [IF_EQUAL] = IF_EQUAL,
        [IF_NOT_EQUAL] = IF_NOT_EQUAL,
        [IF_LESS] = IF_GREATER,
        [IF_GREATER] = IF_LESS,
        [IF_GREATER_EQUAL] = IF_LESS_EQUAL,
        [IF_LESS_EQUAL] = IF_GREATER_EQUAL,
    };
    return swapped[condition];
}

IrType type_of_scalar(Scalar scalar) {
    static const uint8_t types[] = {
        [CLASS_VOID] = IR_VOID, [CLASS_I32] = IR_I32, [CLASS_I64] = IR_I64, [CLASS_I128] = IR_I64,
        [CLASS_F32] = IR_F32,   [CLASS_F64] = IR_F64, [CLASS_F80] = IR_F80,
    };
    return types[scalar_class(scalar)];
}

Scalar scalar_of_type(IrType type) {
    static const uint8_t scalars[] = {
        [IR_VOID] = SCALAR_VOID, [IR_I32] = SCALAR_I32, [IR_I64] = SCALAR_I64,
        [IR_F32] = SCALAR_F32,   [IR_F64] = SCALAR_F64, [IR_F80] = SCALAR_F80,
        [IR_V128] = SCALAR_U128,
    };
    return scalars[type];
}

static Node **constant_entry(Jit *jit, IrType type, int64_t value, uint16_t exponent) {
    uint64_t hash = ((uint64_t)value ^ (uint64_t)value >> 29) + type * 977ULL + exponent * 8191ULL;
    for (uint32_t at = hash * 0x9e3779b97f4a7c15ULL >> 32;; at++) {
        Node **entry = &jit->constants[at & (jit->constant_capacity - 1)];
        if (!*entry ||
            ((*entry)->value == value && (*entry)->type == type && (*entry)->exponent == exponent))
            return entry;
        spend_work(jit, 1);
    }
}

static void grow_constants(Jit *jit) {
    Node **old = jit->constants;
    uint32_t old_capacity = jit->constant_capacity;
    jit->constant_capacity = old_capacity ? 4 * old_capacity : 256;
    jit->constants = ARENA_ARRAY(&jit->arena, Node *, jit->constant_capacity);
    for (uint32_t i = 0; i < old_capacity; i++)
        if (old[i])
            *constant_entry(jit, old[i]->type, old[i]->value, old[i]->exponent) = old[i];
}

static Node *shared_constant(Jit *jit, IrType type, int64_t value, uint16_t exponent) {
    if (2 * jit->constant_count >= jit->constant_capacity)
        grow_constants(jit);
    Node **entry = constant_entry(jit, type, value, exponent);
    if (!*entry) {
        *entry = ARENA_NEW(&jit->arena, Node);
        **entry = (Node){.op = IR_CONSTANT,
                         .type = type,
                         .value = value,
                         .exponent = exponent,
                         .location = IN_CONSTANT};
        jit->constant_count++;
    }
    return *entry;
}

Node *constant(Jit *jit, IrType type, int64_t value) {
    return shared_constant(jit, type, type_bits(type) == 32 ? (int32_t)value : value, 0);
}

Node *f80_constant(Jit *jit, int64_t significand, uint16_t exponent) {
    return shared_constant(jit, IR_F80, significand, exponent);
}

Node *new_node(Unit *unit, IrOp op, IrType type, uint32_t input_count) {
    Node *node = ARENA_NEW(&unit->jit->arena, Node);
    node->op = op;
    node->type = type;
    // Constants all have the id 0, so that arrays by id need no test for them.
    node->id = ++unit->last_id;
    unit->node_count++;
    node->location = NOWHERE;
    unit->jit->uses_x87 |= type == IR_F80;
    node->input_count = input_count;
    node->inputs = input_count <= INLINE_INPUTS
                       ? node->inline_inputs
                       : ARENA_ARRAY(&unit->jit->arena, Node *, input_count);
    return node;
}

void insert_node(Block *block, Node *before, Node *node) {
    node->block = block;
    node->next = before;
    node->previous = before ? before->previous : block->last;
    *(node->previous ? &node->previous->next : &block->first) = node;
    *(before ? &before->previous : &block->last) = node;
}

void remove_node(Node *node) {
    *(node->previous ? &node->previous->next : &node->block->first) = node->next;
    *(node->next ? &node->next->previous : &node->block->last) = node->previous;
}

void replace_node(Node *node, Node *replacement) {
    remove_node(node);
    node->replacement = replacement;
}

// Shortening the chain keeps many users of one node linear.
Node *follow_replacements(Node *node) {
    Node *last = resolved(node);
    while (node != last) {
        Node *next = node->replacement;
        node->replacement = last;
        node = next;
    }
    return last;
}

Node *add_node(Cursor *at, IrOp op, IrType type, Node *first, Node *second) {
    Node *node = new_node(at->unit, op, type, (first != NULL) + (second != NULL));
    node->inputs[0] = first;
    node->inputs[1] = second;
    node->operand_type = first ? first->type : IR_VOID;
    node->origin = at->origin;
    insert_node(at->block, at->before, node);
    return node;
}

Node *first_after_phis(const Block *block) {
    Node *node = block->first;
    while (node && (node->op == IR_PHI || node->op == IR_PARAMETER))
        node = node->next;
    return node;
}

enum { USUAL_EDGES = 2, BLOCKS_A_BATCH = 64 };

typedef struct BlockWithEdges {
    Block block;
    Block *predecessors[USUAL_EDGES], *successors[USUAL_EDGES];
} BlockWithEdges;

// Blocks are made in batches, apart from the nodes, so that a walk over either stays compact.
Block *new_block(Unit *unit) {
    Jit *jit = unit->jit;
    if (!jit->spare_block_count) {
        jit->spare_blocks = ARENA_ARRAY(&jit->arena, BlockWithEdges, BLOCKS_A_BATCH);
        jit->spare_block_count = BLOCKS_A_BATCH;
    }
    BlockWithEdges *made = jit->spare_blocks++;
    jit->spare_block_count--;
    Block *block = &made->block;
    block->predecessors = (BlockList){made->predecessors, 0, USUAL_EDGES};
    block->successors = (BlockList){made->successors, 0, USUAL_EDGES};
    block->index = unit->blocks.count;
    PUSH(unit, &unit->blocks, block);
    return block;
}

Block *split_before(Unit *unit, Node *first) {
    Block *block = first->block, *rest = new_block(unit);
    for (Node *node = first, *next; node; node = next) {
        next = node->next;
        remove_node(node);
        insert_node(rest, NULL, node);
    }
    FOR_EACH (successor, block->successors) {
        replace_predecessor(unit, successor, block, rest);
        PUSH(unit, &rest->successors, successor);
    }
    block->successors.count = 0;
    return rest;
}

void add_edge(Unit *unit, Block *from, Block *to) {
    unit->has_new_edges = true;
    PUSH(unit, &from->successors, to);
    from->edge_hint = to->predecessors.count;
    PUSH(unit, &to->predecessors, from);
}

void end_with_jump(Unit *unit, Block *from, Block *to) {
    insert_node(from, NULL, new_node(unit, IR_JUMP, IR_VOID, 0));
    add_edge(unit, from, to);
}

uint32_t predecessor_index(const Unit *unit, const Block *block, const Block *predecessor) {
    const BlockList *list = &block->predecessors;
    if (predecessor->edge_hint >= list->count ||
        list->items[predecessor->edge_hint] != predecessor) {
        spend_work(unit->jit, list->count / 4);
        for (uint32_t i = 0; i < list->count; i++)
            list->items[i]->edge_hint = i;
    }
    return predecessor->edge_hint;
}

void replace_predecessor(const Unit *unit, Block *block, const Block *old, Block *replacement) {
    replacement->edge_hint = predecessor_index(unit, block, old);
    block->predecessors.items[replacement->edge_hint] = replacement;
}

void remove_predecessor(Block *block, uint32_t index) {
    uint32_t last = --block->predecessors.count;
    block->predecessors.items[index] = block->predecessors.items[last];
    block->predecessors.items[index]->edge_hint = index;
    FOR_EACH_PHI (phi, block) {
        phi->inputs[index] = phi->inputs[last];
        phi->input_count = last;
    }
}

uint32_t fresh_mark(Unit *unit) {
    return ++unit->marks;
}

uint32_t new_variable(Unit *unit, IrType type) {
    PUSH(unit, &unit->variables, type);
    return unit->variables.count - 1;
}

Node *get_variable(Cursor *at, uint32_t variable) {
    Node *node = add_node(at, IR_GET_VARIABLE, at->unit->variables.items[variable], NULL, NULL);
    node->value = variable;
    return node;
}

void set_variable(Cursor *at, uint32_t variable, Node *value) {
    add_node(at, IR_SET_VARIABLE, IR_VOID, value, NULL)->value = variable;
}
