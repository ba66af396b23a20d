// Turns variables into SSA values, by Cytron's method: phis at iterated dominance frontiers, then
// renaming down the dominator tree. Passes that reshape the flow graph use variables too.
#include "vm/jit/jit.h"

typedef struct Link {
    Block *block;
    struct Link *next;
} Link;

typedef struct {
    Link *setters;
    const Block *last_setter;
    bool crosses_blocks;
    Node *current;
} Tracked;

typedef struct {
    uint32_t variable;
    uint32_t tree_end; // of the block that made the change
    Node *before;
} Change;

typedef struct {
    Unit *unit;
    Tracked *variables;
    Link **frontiers;
    uint32_t first_new_id;
    Change *changes;
    uint32_t change_count, most_changes;
} Renamer;

static Link *linked(Unit *unit, Block *block, Link *next) {
    Link *link = SCRATCH(unit, Link, 1);
    *link = (Link){block, next};
    return link;
}

static void find_setters(Renamer *renamer) {
    FOR_EACH (block, renamer->unit->blocks) {
        FOR_EACH_NODE (node, block) {
            if (node->op != IR_GET_VARIABLE && node->op != IR_SET_VARIABLE)
                continue;
            Tracked *variable = &renamer->variables[node->value];
            renamer->most_changes++;
            if (variable->last_setter == block)
                continue;
            if (node->op == IR_GET_VARIABLE) {
                variable->crosses_blocks = true;
            } else {
                variable->last_setter = block;
                variable->setters = linked(renamer->unit, block, variable->setters);
            }
        }
    }
}

static void find_frontiers(Renamer *renamer) {
    FOR_EACH (join, renamer->unit->blocks) {
        FOR_EACH (block, join->predecessors) {
            for (; block != join->dominator; block = block->dominator) {
                Link **frontier = &renamer->frontiers[block->index];
                if (*frontier && (*frontier)->block == join)
                    break;
                *frontier = linked(renamer->unit, join, *frontier);
            }
        }
    }
}

static void place_phis(Renamer *renamer, uint32_t variable) {
    Unit *unit = renamer->unit;
    uint32_t has_phi = fresh_mark(unit);
    for (Link *pending = renamer->variables[variable].setters; pending;) {
        const Link *frontier = renamer->frontiers[pending->block->index];
        pending = pending->next;
        for (; frontier; frontier = frontier->next) {
            Block *join = frontier->block;
            spend_work(unit->jit, 1);
            if (join->mark == has_phi)
                continue;
            join->mark = has_phi;
            Node *phi =
                new_node(unit, IR_PHI, unit->variables.items[variable], join->predecessors.count);
            phi->value = variable;
            insert_node(join, join->first, phi);
            renamer->most_changes++;
            pending = linked(unit, join, pending);
        }
    }
}

static Node *current_value(const Renamer *renamer, uint32_t variable) {
    Node *value = renamer->variables[variable].current;
    return value ? value
                 : constant(renamer->unit->jit, renamer->unit->variables.items[variable], 0);
}

static void define(Renamer *renamer, const Block *block, uint32_t variable, Node *value) {
    Node **current = &renamer->variables[variable].current;
    renamer->changes[renamer->change_count++] = (Change){variable, block->tree_end, *current};
    *current = value;
}

static void rename_block(Renamer *renamer, Block *block) {
    FOR_EACH_NODE (node, block) {
        if (node->op == IR_PHI && node->id >= renamer->first_new_id) {
            define(renamer, block, node->value, node);
        } else if (node->op == IR_GET_VARIABLE) {
            replace_node(node, current_value(renamer, node->value));
        } else if (node->op == IR_SET_VARIABLE) {
            define(renamer, block, node->value, resolved(node->inputs[0]));
            remove_node(node);
        }
    }
    FOR_EACH (successor, block->successors) {
        if (successor->first->op != IR_PHI)
            continue;
        uint32_t edge = predecessor_index(renamer->unit, successor, block);
        FOR_EACH_PHI (phi, successor)
            if (phi->id >= renamer->first_new_id)
                phi->inputs[edge] = current_value(renamer, phi->value);
    }
}

static void rename_variables(Renamer *renamer) {
    Unit *unit = renamer->unit;
    Block **in_tree_order = SCRATCH(unit, Block *, unit->blocks.count);
    renamer->changes = SCRATCH(unit, Change, renamer->most_changes);
    FOR_EACH (block, unit->blocks)
        in_tree_order[block->tree_start] = block;
    for (uint32_t i = 0; i < unit->blocks.count; i++) {
        while (renamer->change_count && renamer->changes[renamer->change_count - 1].tree_end <= i) {
            const Change *change = &renamer->changes[--renamer->change_count];
            renamer->variables[change->variable].current = change->before;
        }
        rename_block(renamer, in_tree_order[i]);
    }
}

void build_ssa(Unit *unit) {
    analyze_flow(unit);
    Renamer renamer = {.unit = unit, .first_new_id = unit->last_id + 1};
    renamer.variables = SCRATCH(unit, Tracked, unit->variables.count);
    renamer.frontiers = SCRATCH(unit, Link *, unit->blocks.count);
    find_setters(&renamer);
    find_frontiers(&renamer);
    for (uint32_t i = 0; i < unit->variables.count; i++)
        if (renamer.variables[i].crosses_blocks)
            place_phis(&renamer, i);
    rename_variables(&renamer);
    unit->variables.count = 0;
}
