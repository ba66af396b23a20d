// Merges the stores at the ends of a branch's two arms into one store of a conditional move.
#include "vm/jit/convert_stores.h"

#include "vm/jit/runtime.h"

enum { SEARCH_STEPS = 12, ADDRESS_DEPTH = 3 };

// Each arm may have worked the address out for itself.
static bool is_same_value(Node *a, Node *b, int depth) {
    a = resolved(a);
    b = resolved(b);
    if (a == b)
        return true;
    if (!depth || is_constant(a) || !has_trait(a, IS_PURE) || a->op != b->op ||
        a->type != b->type || a->detail != b->detail || a->value != b->value)
        return false;
    for (uint32_t i = 0; i < a->input_count; i++)
        if (!is_same_value(a->inputs[i], b->inputs[i], depth - 1))
            return false;
    return true;
}

static bool are_alike(Node *a, Node *b) {
    if (!a || !b || a->op != IR_STORE || b->op != IR_STORE)
        return false;
    resolve_inputs(a);
    resolve_inputs(b);
    return a->displacement == b->displacement && a->region == b->region &&
           access_bytes(a) == access_bytes(b) && a->inputs[1]->type == b->inputs[1]->type &&
           is_integer_type(a->inputs[1]->type) &&
           is_same_value(a->inputs[0], b->inputs[0], ADDRESS_DEPTH);
}

static Node *last_write(const Unit *unit, const Block *block) {
    Node *node = block->last;
    for (int steps = 0; node && steps < SEARCH_STEPS && !writes_of(unit->jit, node); steps++)
        node = node->previous;
    return node && writes_of(unit->jit, node) ? node : NULL;
}

static Node *pc_note_of(const Node *store) {
    return store && store->origin.pc == CHOSEN_PC ? store->previous : NULL;
}

static ArmStores arm_stores(Node *const stores[2], Node *earlier) {
    ArmStores arms;
    for (int i = 0; i < 2; i++) {
        arms.stores[i] = stores[i];
        arms.values[i] = (stores[i] ? stores[i] : earlier)->inputs[1];
        arms.pc_notes[i] = pc_note_of(stores[i]);
    }
    return arms;
}

ArmStores find_arm_stores(const Unit *unit, const Block *block) {
    Node *ends[] = {block->successors.items[0]->last->previous,
                    block->successors.items[1]->last->previous};
    if (are_alike(ends[0], ends[1]) && ends[0]->origin.frame == ends[1]->origin.frame)
        return arm_stores(ends, NULL);
    // After `sum[i] += x`, the store in `if (sum[i] >= M) sum[i] -= M` cannot fault, and the other
    // arm may as well store again what is there.
    Node *earlier = last_write(unit, block);
    for (int i = 0; i < 2; i++)
        if (are_alike(ends[i], earlier))
            return arm_stores((Node *[]){i ? NULL : ends[0], i ? ends[1] : NULL}, earlier);
    return (ArmStores){0};
}

void take_arm_stores(const ArmStores *arms) {
    for (int i = 0; i < 2; i++) {
        if (arms->stores[i])
            remove_node(arms->stores[i]);
        if (arms->pc_notes[i])
            remove_node(arms->pc_notes[i]);
    }
}

static Node *pc_of(Cursor *at, const ArmStores *arms, int arm) {
    return arms->pc_notes[arm] ? resolved(arms->pc_notes[arm]->inputs[0])
                               : integer(at, IR_I32, arms->stores[arm]->origin.pc);
}

void add_merged_store(Cursor *at, Node *test, const ArmStores *arms) {
    Node *store = arms->stores[0] ? arms->stores[0] : arms->stores[1];
    if (!store)
        return;
    store->inputs[1] = make_select(at, test, arms->values[0], arms->values[1]);
    // A fault has to name the line of the arm that would have run.
    if (arms->stores[0] && arms->stores[1] && may_fault(store)) {
        Node *pc = make_select(at, test, pc_of(at, arms, 0), pc_of(at, arms, 1));
        add_node(at, IR_PUT, IR_VOID, pc, NULL)->value = offsetof(Runtime, chosen_pc);
        store->origin.pc = CHOSEN_PC;
    } else {
        store->origin = at->origin;
    }
    insert_node(at->block, at->before, store);
}
