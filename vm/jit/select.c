// Chooses x86-64's compound instructions: addressing modes, comparisons fused with what uses them,
// memory operands, updates in memory and `lea`.
//
// From here on, the upper half of a register that holds a 32-bit value means nothing.
#include "vm/jit/aliases.h"
#include "vm/jit/runtime.h"

enum { FARTHEST_FUSED_LOAD = 8 };

static void set_inputs(Unit *unit, Node *node, Node *const *inputs, uint32_t count) {
    if (count > INLINE_INPUTS)
        node->inputs = ARENA_ARRAY(&unit->jit->arena, Node *, count);
    memcpy(node->inputs, inputs, count * sizeof(Node *));
    node->input_count = count;
}

static void call_for_block_access(Unit *unit, Node *node) {
    Cursor at = cursor_before(unit, node);
    for (uint32_t i = 0; i <= node->input_count; i++) {
        Node *argument =
            i < node->input_count ? node->inputs[i] : integer(&at, IR_I64, node->value);
        add_node(&at, IR_PUT, IR_VOID, argument, NULL)->value = transfer_offset(i);
    }
    node->builtin = &jit_helpers[node->op == IR_COPY ? HELPER_COPY : HELPER_ZERO];
    node->op = IR_CALL_HOST;
    node->input_count = 0;
}

static void call_for_length(Unit *unit, Node *node) {
    Cursor at = cursor_before(unit, node);
    add_node(&at, IR_PUT, IR_VOID, node->inputs[0], NULL)->value = transfer_offset(0);
    add_node(&at, IR_CALL_HOST, IR_VOID, NULL, NULL)->builtin = &jit_helpers[HELPER_MEASURE];
    node->op = IR_TAKE;
    node->value = transfer_offset(0);
    node->input_count = 0;
}

static bool is_scaled_index(const Node *node) {
    return node->op == IR_SHL && !is_constant(node->inputs[0]) && is_constant(node->inputs[1]) &&
           node->inputs[1]->value >= 1 && node->inputs[1]->value <= 3;
}

// Puts the two terms of a sum in the node's base and index. `first` may be NULL.
static void set_address(Node *node, Node *first, Node *second, bool may_scale, Node *parts[2]) {
    if (first && may_scale && is_scaled_index(first) && !is_scaled_index(second)) {
        parts[0] = second;
        second = first;
    } else {
        parts[0] = first;
    }
    parts[1] = second;
    if (may_scale && is_scaled_index(second)) {
        node->scale = second->inputs[1]->value;
        parts[1] = second->inputs[0];
    } else if (!parts[0]) {
        parts[0] = second;
        parts[1] = NULL;
    }
    node->has_address = true;
}

static bool is_variable_sum(const Node *node) {
    return node->op == IR_ADD && !node->has_address && !is_constant(node->inputs[0]) &&
           !is_constant(node->inputs[1]);
}

// A sum that was computed outside the loop takes one register, where its terms would take two.
static void choose_address(Unit *unit, Node *access) {
    Node *address = access->inputs[0], *inputs[3] = {access->inputs[1]};
    Node **parts = &inputs[access->op == IR_STORE];
    parts[0] = parts[1] = NULL;
    access->access = access->detail;
    access->has_address = true;
    if (is_variable_sum(address) && address->block->loop == access->block->loop)
        set_address(access, address->inputs[0], address->inputs[1], true, parts);
    else
        set_address(access, NULL, address, true, parts);
    for (int i = 0; i < 2; i++) {
        if (parts[i] && is_constant(parts[i])) {
            access->displacement += (uint32_t)parts[i]->value << (i ? access->scale : 0);
            parts[i] = NULL;
        }
    }
    set_inputs(unit, access, inputs, 2 + (access->op == IR_STORE));
}

static bool is_float_equality(const Node *test) {
    return !is_integer_type(test->operand_type) &&
           (test->detail == IF_EQUAL || test->detail == IF_NOT_EQUAL);
}

// Afterwards the node's first two inputs are what is compared.
static void fuse_comparison(Unit *unit, Node *node) {
    Node *test = node->inputs[0];
    Node *inputs[] = {test, constant(unit->jit, IR_I32, 0), node->inputs[1], node->inputs[2]};
    node->detail = IF_NOT_EQUAL;
    node->operand_type = IR_I32;
    if (test->op == IR_COMPARE && !(node->op == IR_SELECT && is_float_equality(test))) {
        node->detail = test->detail;
        node->operand_type = test->operand_type;
        node->is_test = test->is_test;
        inputs[0] = test->inputs[0];
        inputs[1] = test->inputs[1];
    }
    set_inputs(unit, node, inputs, node->op == IR_SELECT ? 4 : 2);
}

static void choose_test(Node *comparison) {
    const Node *masked = comparison->inputs[0];
    if ((comparison->detail == IF_EQUAL || comparison->detail == IF_NOT_EQUAL) &&
        masked->op == IR_AND && masked->uses == 1 && is_constant_of(comparison->inputs[1], 0)) {
        comparison->is_test = true;
        comparison->inputs[0] = masked->inputs[0];
        comparison->inputs[1] = masked->inputs[1];
    }
}

// Each 32-bit instruction clears the upper half, and moves and spills keep all 64 bits.
static bool has_clear_upper_half(const Node *node) {
    return node->type == IR_I32 &&
           ((node->op >= IR_ADD && node->op <= IR_TRAILING_ZEROS) || node->op == IR_COMPARE ||
            node->op == IR_LOAD || node->op == IR_EXTEND);
}

static void choose_forms(Unit *unit, Node *node) {
    if (node->op == IR_LOAD || node->op == IR_STORE)
        choose_address(unit, node);
    else if (node->op == IR_COPY || node->op == IR_ZERO)
        call_for_block_access(unit, node);
    else if (node->op == IR_MEASURE)
        call_for_length(unit, node);
    else if (node->op == IR_COMPARE)
        choose_test(node);
    else if (node->op == IR_BRANCH || node->op == IR_SELECT)
        fuse_comparison(unit, node);
}

// Whether the load can run at its user instead, with every fault where it was.
static bool can_sink(const Node *load, const Node *user) {
    if (load->op != IR_LOAD || load->uses != 1 || load->block != user->block)
        return false;
    const Node *between = load->next;
    for (int i = 0; between != user; i++, between = between->next) {
        bool is_harmless = has_trait(between, IS_PURE) && !between->has_address;
        if (between->op == IR_LOAD || (has_trait(between, IS_PURE) && between->has_address))
            is_harmless = load->is_safe || between->is_safe;
        if (between->op == IR_CHARGE)
            is_harmless = load->is_safe;
        if (!is_harmless || i == FARTHEST_FUSED_LOAD)
            return false;
    }
    return true;
}

static void take_over_load(Unit *unit, Node *user, Node *operand, Node *load) {
    Node *inputs[] = {operand, load->inputs[0], load->inputs[1]};
    set_inputs(unit, user, inputs, COUNT_OF(inputs));
    user->has_address = true;
    user->access = load->access;
    user->scale = load->scale;
    user->displacement = load->displacement;
    user->is_safe = load->is_safe;
    user->origin = load->origin;
    remove_node(load);
}

static bool is_whole(const Node *load, IrType type) {
    return load->type == type && load->access == scalar_of_type(type);
}

static bool can_compare_narrow(const Node *comparison, const Node *load, const Node *other) {
    if (load->type != IR_I32 || !is_constant(other) || comparison->operand_type != IR_I32)
        return false;
    return (comparison->detail == IF_EQUAL || comparison->detail == IF_NOT_EQUAL) &&
           other->value >= 0 && other->value <= INT8_MAX;
}

static void fuse_compared_load(Unit *unit, Node *node) {
    IrType type = node->operand_type;
    for (int side = 1; side >= !is_integer_type(type) && type != IR_F80; side--) {
        Node *load = node->inputs[side], *other = node->inputs[!side];
        if (!can_sink(load, node) ||
            !(is_whole(load, type) || can_compare_narrow(node, load, other)))
            continue;
        if (side == 0)
            node->detail = swapped_condition(node->detail);
        take_over_load(unit, node, other, load);
        return;
    }
}

static void fuse_operand(Unit *unit, Node *node) {
    for (int side = 1; side >= !has_trait(node, COMMUTES) && node->type != IR_F80; side--) {
        Node *load = node->inputs[side], *other = node->inputs[!side];
        if (can_sink(load, node) && is_whole(load, node->type) && !is_constant(other)) {
            take_over_load(unit, node, other, load);
            return;
        }
    }
}

static bool has_same_address(const Node *load, const Node *store) {
    return load->inputs[0] == store->inputs[1] && load->inputs[1] == store->inputs[2] &&
           load->scale == store->scale && load->displacement == store->displacement &&
           scalar_info[load->access].size == scalar_info[store->access].size &&
           load->origin.frame == store->origin.frame;
}

static void fuse_update(Node *store) {
    Node *result = store->inputs[0];
    if (result->op < IR_ADD || result->op > IR_XOR || result->op == IR_MUL || result->uses != 1 ||
        result->block != store->block ||
        type_bits(result->type) < 8U * scalar_info[store->access].size)
        return;
    for (int side = 0; side <= has_trait(result, COMMUTES); side++) {
        Node *load = result->inputs[side];
        if (!can_sink(load, store) || !has_same_address(load, store))
            continue;
        store->op = IR_UPDATE;
        store->detail = result->op;
        store->read_pc = load->origin.pc;
        store->inputs[0] = result->inputs[!side];
        remove_node(load);
        remove_node(result);
        return;
    }
}

static bool is_part_of(const Node *part, const Node *sum) {
    return part->uses == 1 && part->block == sum->block && part->type == sum->type &&
           !part->has_address;
}

static void choose_lea(Node *node) {
    Node *a = node->inputs[0], *b = node->inputs[1], *parts[2];
    if (is_constant(a))
        return;
    if (is_constant(b)) {
        if (!fits_32_bits(b->value) || a->uses != 1 || a->block != node->block ||
            a->type != node->type)
            return;
        if (a->op == IR_ADDRESS && a->displacement == 0) {
            node->scale = a->scale;
            node->has_address = true;
            memcpy(parts, a->inputs, sizeof parts);
        } else if (is_variable_sum(a)) {
            set_address(node, a->inputs[0], a->inputs[1], false, parts);
        } else if (is_scaled_index(a)) {
            set_address(node, NULL, a, true, parts);
        } else {
            return;
        }
        node->displacement = (uint32_t)b->value;
    } else if (is_scaled_index(b) && is_part_of(b, node)) {
        set_address(node, a, b, true, parts);
    } else if (is_scaled_index(a) && is_part_of(a, node)) {
        set_address(node, b, a, true, parts);
    } else {
        return;
    }
    node->op = IR_ADDRESS;
    node->is_safe = true;
    memcpy(node->inputs, parts, sizeof parts);
}

// Without its compared operands, a select lets the one before it overwrite them.
static void share_flags(Block *block) {
    const Node *setter = NULL;
    FOR_EACH_NODE (node, block) {
        if (node->op != IR_SELECT) {
            setter = node->op == IR_REFUND || node->op == IR_CHARGE ? setter : NULL;
        } else if (setter && !is_constant(setter->inputs[0]) && is_same_comparison(setter, node)) {
            node->inputs[0] = node->inputs[1] = NULL;
        } else {
            setter = node;
        }
    }
}

static void fuse_inputs(Unit *unit, Node *node) {
    resolve_inputs(node);
    if (node->op == IR_COMPARE || node->op == IR_BRANCH) {
        fuse_compared_load(unit, node);
    } else if ((node->op >= IR_ADD && node->op <= IR_XOR) ||
               (node->op >= IR_FLOAT_ADD && node->op <= IR_FLOAT_MAX)) {
        fuse_operand(unit, node);
        if (node->op == IR_ADD && !node->has_address)
            choose_lea(node);
    } else if (node->op == IR_EXTEND && node->detail == SCALAR_I32) {
        Node *load = node->inputs[0];
        if (load->op == IR_LOAD && load->uses == 1 && load->type == IR_I32) {
            load->type = IR_I64;
            replace_node(node, load);
        }
    }
}

static bool changes_no_bits(const Node *node) {
    return node->op == IR_TRUNCATE || (node->op == IR_EXTEND && node->detail == SCALAR_U32 &&
                                       has_clear_upper_half(node->inputs[0]));
}

void select_instructions(Unit *unit) {
    // No input is resolved in this walk, so each node still sees the types that it was made with.
    FOR_EACH (block, unit->blocks) {
        FOR_EACH_NODE (node, block) {
            if (changes_no_bits(node))
                replace_node(node, node->inputs[0]);
            else
                choose_forms(unit, node);
        }
    }
    remove_dead_code(unit);
    BlockList selecting = {SCRATCH(unit, Block *, unit->blocks.count), 0, unit->blocks.count};
    FOR_EACH (block, unit->blocks) {
        uint32_t selects = 0;
        FOR_EACH_NODE (node, block) {
            selects += node->op == IR_SELECT;
            if (node->op == IR_STORE)
                fuse_update(node);
        }
        FOR_EACH_NODE (node, block)
            fuse_inputs(unit, node);
        if (selects > 1)
            selecting.items[selecting.count++] = block;
    }
    remove_dead_code(unit);
    // Last, because a select may now be needed for nothing but its flags.
    FOR_EACH (block, selecting)
        share_flags(block);
}
