// Has the host do the rounds of a loop that only fills and copies, with its memset and memmove.
#include "vm/jit/runtime.h"
#include "vm/jit/vectorizer.h"

// Eight bytes of the stored value, over and over.
static Node *pattern_of(Plan *plan, const Node *store) {
    static const Scalar elements[] = {[1] = SCALAR_U8, [2] = SCALAR_U16, [4] = SCALAR_U32};
    Cursor *at = &plan->at;
    uint32_t bytes = access_bytes(store);
    Node *value = value_at_round(plan, store->inputs[1], NULL);
    if (!is_integer_type(value->type))
        value = make_unary(at, IR_BITCAST, value->type == IR_F32 ? IR_I32 : IR_I64, value);
    if (bytes == sizeof(uint64_t))
        return value;
    uint64_t copies = UINT64_MAX / ((1ULL << 8 * bytes) - 1);
    return make_with(at, IR_MUL, make_extend(at, IR_I64, elements[bytes], value), (int64_t)copies);
}

static void add_bulk_call(Plan *plan, const Node *store, Node *rounds) {
    Cursor *at = &plan->at;
    bool is_fill = is_steady(plan, store->inputs[1]);
    Extent written = extent_of(plan, store, rounds);
    Node *source = is_fill
                       ? pattern_of(plan, store)
                       : as_integer(at, extent_of(plan, store->inputs[1], rounds).start, IR_I64);
    Node *arguments[] = {as_integer(at, written.start, IR_I64), source, written.bytes};
    for (uint32_t i = 0; i < COUNT_OF(arguments); i++)
        add_node(at, IR_PUT, IR_VOID, arguments[i], NULL)->value = transfer_offset(i);
    add_node(at, IR_CALL_HOST, IR_VOID, NULL, NULL)->builtin =
        &jit_helpers[is_fill ? HELPER_FILL_ROUNDS : HELPER_COPY_ROUNDS];
}

void add_bulk_calls(Plan *plan, Node *rounds) {
    Cursor *at = &plan->at;
    for (uint32_t i = 0; i < plan->access_count; i++)
        if (plan->accesses[i]->op == IR_STORE)
            add_bulk_call(plan, plan->accesses[i], rounds);
    Node *refund = make_with(at, IR_MUL, as_integer(at, rounds, IR_I64), -plan->cycles);
    add_node(at, IR_REFUND, IR_VOID, refund, NULL);
}
