// Builds pure nodes in their simplest form: folded, rewritten, and shared with an equal one.
#pragma once

#include "vm/jit/jit.h"

// A simpler node that is equal to this one, made at the cursor; or NULL. May reorder the inputs.
Node *fold(Cursor *at, Node *node);

// The result may be a constant or an older node. Inputs that are NULL are left out.
Node *make_detailed(Cursor *at, IrOp op, IrType type, unsigned detail, Node *first, Node *second);
Node *make_select(Cursor *at, Node *condition, Node *if_true, Node *if_false);

static inline Node *make_unary(Cursor *at, IrOp op, IrType type, Node *input) {
    return make_detailed(at, op, type, 0, input, NULL);
}

static inline Node *make_binary(Cursor *at, IrOp op, Node *left, Node *right) {
    return make_detailed(at, op, left->type, 0, left, right);
}

static inline Node *integer(const Cursor *at, IrType type, int64_t value) {
    return constant(at->unit->jit, type, value);
}

static inline Node *make_with(Cursor *at, IrOp op, Node *left, int64_t right) {
    bool is_shift = op >= IR_SHL && op <= IR_ROTATE;
    return make_binary(at, op, left, integer(at, is_shift ? IR_I32 : left->type, right));
}

static inline Node *make_compare(Cursor *at, Condition condition, Node *left, Node *right) {
    return make_detailed(at, IR_COMPARE, IR_I32, condition, left, right);
}

static inline Node *make_compare_with(Cursor *at, Condition condition, Node *left, int64_t right) {
    return make_compare(at, condition, left, integer(at, left->type, right));
}

static inline Node *make_extend(Cursor *at, IrType type, Scalar from, Node *input) {
    return make_detailed(at, IR_EXTEND, type, from, input, NULL);
}

static inline Node *make_truncate(Cursor *at, Node *input) {
    return make_unary(at, IR_TRUNCATE, IR_I32, input);
}

// The constant that a node of constant inputs gives, or NULL.
Node *fold_constants(Jit *jit, const Node *node);
// The constant that a load of this type gives from these bytes.
Node *constant_from_memory(Jit *jit, Scalar scalar, const void *bytes);

ValueTable *new_value_table(Unit *unit);
// An equal node that is available in `block`, or NULL.
Node *find_value(const ValueTable *values, const Node *node, const Block *block);
void add_value(ValueTable *values, Node *node);

// The signed values that an integer can have.
typedef struct {
    int64_t low, high;
} Range;

// From how the value is computed alone.
Range range_of(const Node *value);
// Also from the branches that lead to `block`, and from how loops count.
Range range_in(const Node *value, const Block *block);
// 1 or 0 if the branches that lead to `block` decide the comparison; else -1.
int known_outcome(const Node *comparison, const Block *block);
// Likewise if the ranges of its operands decide it.
int outcome_of_ranges(Condition condition, Range left, Range right);
