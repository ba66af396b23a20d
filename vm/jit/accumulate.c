// Speeds up `rows[i][j] += x` in a loop over something else. The store might overwrite the row's
// pointer, so that is loaded anew on each round. But if the address comes out the same, the value
// that was stored there is still in a register, and the sum need not wait for it to come back.
#include "vm/jit/aliases.h"
#include "vm/jit/duplicate.h"

enum { MAX_DEPTH = 6, LARGEST_LOOP = 60 };

// Whether it would be invariant if the loop wrote nothing.
static bool seems_invariant(const Loop *loop, const Node *value, int depth) {
    if (is_invariant(loop, value))
        return true;
    if (depth == MAX_DEPTH || !(has_trait(value, IS_PURE) || value->op == IR_LOAD))
        return false;
    for (uint32_t i = 0; i < value->input_count; i++)
        if (!seems_invariant(loop, value->inputs[i], depth + 1))
            return false;
    return true;
}

static Node *only_write(const Unit *unit, const Loop *loop) {
    Node *write = NULL;
    for (uint32_t i = loop->header->index; i < loop->end; i++) {
        FOR_EACH_NODE (node, unit->blocks.items[i]) {
            if (!(writes_of(unit->jit, node) & ESCAPED_MEMORY))
                continue;
            if (write)
                return NULL;
            write = node;
        }
    }
    return write;
}

static Node *load_before(const Node *store) {
    for (Node *node = store->previous; node; node = node->previous)
        if (node->op == IR_LOAD && is_same_place(node, store) && node->detail == store->detail)
            return node;
    return NULL;
}

static void bypass_load(Unit *unit, const Loop *loop, Node *load, Node *store) {
    uint32_t last_address = new_variable(unit, IR_I64), value = new_variable(unit, load->type);
    Cursor at = cursor_before(unit, loop->header->dominator->last);
    set_variable(&at, last_address, integer(&at, IR_I64, -1));
    at = cursor_before(unit, load);
    Node *address = make_extend(&at, IR_I64, SCALAR_U32, load->inputs[0]);
    Node *is_same = make_compare(&at, IF_EQUAL, address, get_variable(&at, last_address));
    add_node(&at, IR_BRANCH, IR_VOID, is_same, NULL);

    Block *block = load->block, *rest = split_before(unit, load);
    Block *same = new_block(unit), *other = new_block(unit);
    other->is_cold = true;
    add_edge(unit, block, same);
    add_edge(unit, block, other);
    at = (Cursor){.unit = unit, .block = other, .origin = load->origin};
    Node *loaded = copy_node(unit, load);
    insert_node(other, NULL, loaded);
    set_variable(&at, value, loaded);
    set_variable(&at, last_address, address);
    end_with_jump(unit, same, rest);
    end_with_jump(unit, other, rest);

    at = cursor_before(unit, load);
    replace_node(load, get_variable(&at, value));
    at = cursor_before(unit, store);
    set_variable(&at, value, store->inputs[1]);
}

bool bypass_accumulators(Unit *unit) {
    add_preheaders(unit);
    FOR_EACH (loop, unit->loops) {
        if (loop->has_inner_loop || quick_loop_size(unit, loop, LARGEST_LOOP) > LARGEST_LOOP)
            continue;
        Node *store = only_write(unit, loop);
        if (!store || store->op != IR_STORE || store->region || access_bytes(store) < 4 ||
            store->inputs[0]->type != IR_I32 || is_constant(store->inputs[0]) ||
            !seems_invariant(loop, store->inputs[0], 0))
            continue;
        Node *load = load_before(store);
        if (load)
            bypass_load(unit, loop, load, store);
    }
    return unit->variables.count > 0;
}
