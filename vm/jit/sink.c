// Moves pure nodes down towards their users: off paths that do not need them, and, for a loop
// variable's next value, past the uses of the old one so that the two can share a register.
#include "vm/jit/jit.h"

enum { MAX_CLIMB = 32, MAX_SCAN = 64 };

typedef struct {
    Block *common; // dominates all the uses seen so far
    bool feeds_phi;
} Users;

static void note_user(Users *users, const Node *value, Block *block) {
    if (is_constant(value) || !has_trait(value, IS_PURE))
        return;
    Block **common = &users[value->id].common;
    if (!*common)
        *common = block;
    for (int i = 0; !dominates(*common, block); i++)
        *common = i < MAX_CLIMB ? (*common)->dominator : value->block;
}

static bool uses(const Node *user, const Node *value) {
    for (uint32_t i = 0; i < user->input_count; i++)
        if (user->inputs[i] == value)
            return true;
    return false;
}

static Node *first_user_from(Node *node, const Node *value) {
    for (int i = 0; i < MAX_SCAN && node->next && !uses(node, value); i++)
        node = node->next;
    return node;
}

static bool has_one_variable_input(const Node *node) {
    return node->input_count == 1 || (node->input_count == 2 && is_constant(node->inputs[1]));
}

static void sink(Node *node, const Users *users) {
    Block *best = node->block;
    // Keeping one value live for another is free; keeping two has to save something.
    bool is_step = users->feeds_phi && has_one_variable_input(node);
    float least = best->frequency * (is_step ? 1.01F : 0.8F);
    Block *block = users->common;
    for (int i = 0; block != node->block && i < MAX_CLIMB; i++, block = block->dominator) {
        if (block->frequency < least && block->loop == node->block->loop) {
            best = block;
            least = block->frequency * 0.99F;
        }
    }
    if (best == node->block && !is_step)
        return;
    Node *place = best == node->block ? node->next : first_after_phis(best);
    if (is_step)
        place = first_user_from(place, node);
    remove_node(node);
    insert_node(best, place, node);
}

// Backwards, so that a node's users have found their places before it does.
void sink_nodes(Unit *unit) {
    Users *users = SCRATCH(unit, Users, unit->last_id + 1);
    FOR_EACH (block, unit->blocks) {
        FOR_EACH_PHI (phi, block) {
            for (uint32_t i = 0; i < phi->input_count; i++) {
                note_user(users, phi->inputs[i], block->predecessors.items[i]);
                users[phi->inputs[i]->id].feeds_phi = true;
            }
        }
    }
    for (uint32_t i = unit->blocks.count; i-- > 0;) {
        for (Node *node = unit->blocks.items[i]->last, *previous; node && node->op != IR_PHI;
             node = previous) {
            previous = node->previous;
            if (users[node->id].common)
                sink(node, &users[node->id]);
            for (uint32_t j = 0; j < node->input_count; j++)
                note_user(users, node->inputs[j], node->block);
        }
    }
}
