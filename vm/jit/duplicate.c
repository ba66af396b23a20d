// Copies blocks, for jump threading and for the rotation and peeling of loops.
#include "vm/jit/duplicate.h"

enum { REMADE_DEPTH = 3 };

typedef struct {
    Unit *unit;
    uint32_t mark;
    uint32_t *variables; // by id, plus one
} Demotion;

uint32_t block_size(const Block *block, uint32_t limit) {
    uint32_t size = 0;
    for (const Node *node = block->first; node && size <= limit; node = node->next)
        size += node->op != IR_PHI && node->op != IR_CHARGE && node->op != IR_JUMP &&
                node->op != IR_TRUNCATE;
    return size;
}

uint32_t quick_loop_size(const Unit *unit, const Loop *loop, uint32_t limit) {
    uint32_t size = 0;
    for (uint32_t i = loop->header->index; i < loop->end && size <= limit; i++) {
        const Block *block = unit->blocks.items[i];
        size += 1 + block_size(block, limit);
        if (size <= limit && 2 * block->frequency >= loop->header->frequency)
            FOR_EACH_NODE (node, block)
                if (has_trait(node, IS_CALL))
                    return limit + 1;
    }
    return size;
}

void mark_loop(const Unit *unit, const Loop *loop, uint32_t mark) {
    for (uint32_t i = loop->header->index; i < loop->end; i++)
        unit->blocks.items[i]->mark = mark;
}

Node *copy_node(Unit *unit, const Node *node) {
    Node *copy = new_node(unit, node->op, node->type, node->input_count);
    Node **inputs = copy->inputs;
    uint32_t id = copy->id;
    *copy = *node;
    copy->id = id;
    copy->inputs = inputs;
    memcpy(inputs, node->inputs, node->input_count * sizeof(Node *));
    return copy;
}

static void demote_phi(Unit *unit, Node *phi) {
    uint32_t variable = new_variable(unit, phi->type);
    for (uint32_t i = 0; i < phi->input_count; i++) {
        Cursor at = cursor_before(unit, phi->block->predecessors.items[i]->last);
        set_variable(&at, variable, phi->inputs[i]);
    }
    phi->op = IR_GET_VARIABLE;
    phi->value = variable;
    phi->input_count = 0;
}

// These fold into their user for nothing, which they could not as the input of a phi.
static bool is_better_remade(const Node *user, uint32_t input, bool is_address) {
    const Node *value = user->inputs[input];
    if (value->op == IR_COMPARE)
        return input == 0 && (user->op == IR_BRANCH || user->op == IR_SELECT);
    return value->op == IR_TRUNCATE || (is_address && (value->op == IR_ADD || value->op == IR_SHL));
}

static void demote_inputs(Demotion *demotion, Node *user, bool is_address, int depth) {
    Unit *unit = demotion->unit;
    for (uint32_t i = 0; i < user->input_count; i++) {
        Node *value = user->inputs[i];
        Node *place = user->op == IR_PHI ? user->block->predecessors.items[i]->last : user;
        if (is_constant(value) || value->block->mark != demotion->mark ||
            value->block == place->block)
            continue;
        bool in_address = is_address || (i == 0 && (user->op == IR_LOAD || user->op == IR_STORE));
        if (depth < REMADE_DEPTH && is_better_remade(user, i, in_address)) {
            user->inputs[i] = copy_node(unit, value);
            insert_node(place->block, place, user->inputs[i]);
            demote_inputs(demotion, user->inputs[i], in_address, depth + 1);
            continue;
        }
        if (!demotion->variables[value->id]) {
            demotion->variables[value->id] = new_variable(unit, value->type) + 1;
            Cursor after = cursor_before(unit, value->next);
            set_variable(&after, demotion->variables[value->id] - 1, value);
        }
        Cursor at = cursor_before(unit, place);
        user->inputs[i] = get_variable(&at, demotion->variables[value->id] - 1);
    }
}

// Users go before definitions, so that a node that is remade still has its own inputs.
void demote_values(Unit *unit, uint32_t mark) {
    Demotion demotion = {unit, mark, SCRATCH(unit, uint32_t, unit->last_id + 1)};
    FOR_EACH (block, unit->blocks)
        for (Node *phi = block->first; block->mark == mark && phi->op == IR_PHI; phi = phi->next)
            demote_phi(unit, phi);
    FOR_EACH (block, unit->blocks)
        FOR_EACH_PHI (phi, block)
            demote_inputs(&demotion, phi, false, REMADE_DEPTH);
    for (uint32_t i = unit->blocks.count; i-- > 0;)
        for (Node *node = unit->blocks.items[i]->last; node && node->op != IR_PHI;
             node = node->previous)
            demote_inputs(&demotion, node, false, 0);
}

static void append_copies(Unit *unit, const Block *from, Block *to) {
    FOR_EACH_NODE (node, from) {
        Node *copy = node->copy = copy_node(unit, node);
        for (uint32_t i = 0; i < copy->input_count; i++)
            if (copy->inputs[i]->block == from)
                copy->inputs[i] = copy->inputs[i]->copy;
        insert_node(to, NULL, copy);
    }
}

static void remove_jump(Unit *unit, Block *from) {
    Block *to = from->successors.items[0];
    remove_predecessor(to, predecessor_index(unit, to, from));
    remove_node(from->last);
    from->successors.count = 0;
}

void copy_into_predecessor(Unit *unit, Block *predecessor) {
    Block *block = predecessor->successors.items[0];
    remove_jump(unit, predecessor);
    append_copies(unit, block, predecessor);
    FOR_EACH (successor, block->successors)
        add_edge(unit, predecessor, successor);
}

// Returns the copy's header. Its ways round lead to the original's.
static Block *copy_loop(Unit *unit, const Loop *loop) {
    Block *header = loop->header;
    uint32_t first_copy = unit->blocks.count, shift = first_copy - header->index;
    for (uint32_t i = header->index; i < loop->end; i++) {
        Block *copy = new_block(unit);
        copy->is_cold = unit->blocks.items[i]->is_cold;
    }
    Block **blocks = unit->blocks.items;
    for (uint32_t i = header->index; i < loop->end; i++) {
        append_copies(unit, blocks[i], blocks[i + shift]);
        FOR_EACH (successor, blocks[i]->successors) {
            bool is_copied = successor != header && loop_contains(loop, successor);
            add_edge(unit, blocks[i + shift],
                     is_copied ? blocks[successor->index + shift] : successor);
        }
    }
    return blocks[first_copy];
}

static void redirect(Unit *unit, Block *from, Block *to) {
    remove_jump(unit, from);
    end_with_jump(unit, from, to);
}

void copy_first_round(Unit *unit, const Loop *loop) {
    Block *copy = copy_loop(unit, loop);
    const BlockList *ways_in = &loop->header->predecessors;
    for (uint32_t i = ways_in->count; i-- > 0;)
        if (!loop_contains(loop, ways_in->items[i]) && ways_in->items[i]->index < copy->index)
            redirect(unit, ways_in->items[i], copy);
}

void repeat_rounds(Unit *unit, const Loop *loop, uint32_t copies) {
    uint32_t size = loop->end - loop->header->index, first_copy = unit->blocks.count;
    for (uint32_t i = 0; i < copies; i++)
        copy_loop(unit, loop);
    const BlockList *ways_in = &loop->header->predecessors;
    for (uint32_t i = ways_in->count; i-- > 0;) {
        Block *latch = ways_in->items[i];
        uint32_t next = latch->index >= first_copy   ? (latch->index - first_copy) / size + 1
                        : loop_contains(loop, latch) ? 0
                                                     : copies;
        if (next < copies)
            redirect(unit, latch, unit->blocks.items[first_copy + next * size]);
    }
}

void split_shared_edges(Unit *unit) {
    FOR_EACH (block, unit->blocks) {
        for (uint32_t i = 0; block->last->op != IR_JUMP && i < block->successors.count; i++) {
            Block *successor = block->successors.items[i];
            if (successor->predecessors.count == 1)
                continue;
            Block *edge = new_block(unit);
            edge->is_cold = successor->is_cold;
            insert_node(edge, NULL, new_node(unit, IR_JUMP, IR_VOID, 0));
            replace_predecessor(unit, successor, block, edge);
            block->successors.items[i] = edge;
            PUSH(unit, &edge->predecessors, block);
            PUSH(unit, &edge->successors, successor);
        }
    }
}
