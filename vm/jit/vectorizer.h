// What is known of a loop that is to be done sixteen bytes at a time.
#pragma once

#include "vm/jit/aliases.h"
#include "vm/jit/x86.h"

enum { VECTOR_BYTES = 16, MAX_ACCESSES = 8, MAX_STEADY_LOADS = 8, MAX_SUMS = 2 };

// A number that a round adds to something, which depends only on the plan's condition.
typedef struct {
    int64_t if_true, if_false;
} Tally;

typedef struct {
    Node *phi;
    Node *term; // what a round adds; NULL if `tally` says
    Tally tally;
} VectorSum;

typedef struct {
    Unit *unit;
    const Loop *loop;
    uint32_t entry_edge;
    Node *counter, *test;
    Condition repeats; // between the stepped counter and its bound
    int step;          // 1 or -1
    Node *accesses[MAX_ACCESSES];
    uint32_t access_count;
    // The loop only fills and copies, which the host does. Otherwise it counts upwards, its
    // elements are of one size, and it stores only in its last access.
    bool is_bulk;
    uint32_t element_bytes;
    // By id: nodes of the loop that are the same on each round, as long as no store reaches any of
    // `steady_loads`.
    bool *is_steady;
    Node *steady_loads[MAX_STEADY_LOADS];
    uint32_t steady_load_count;
    VectorSum sums[MAX_SUMS];
    uint32_t sum_count;
    Node *condition; // a comparison of elements, whose rounds are counted; or NULL
    Tally refund;
    int64_t cycles; // of one round, before its refund

    Cursor at;
    Block *old_loop;      // leads into it
    Node **steady_copies; // by id, once they have been made before the loop
} Plan;

static inline bool is_steady(const Plan *plan, const Node *value) {
    return is_invariant(plan->loop, value) || plan->is_steady[value->id];
}

// For a number that is not negative and fits either type.
static inline Node *as_integer(Cursor *at, Node *number, IrType type) {
    if (number->type == type)
        return number;
    return type == IR_I64 ? make_extend(at, IR_I64, SCALAR_U32, number) : make_truncate(at, number);
}

// Fills in the plan, from `unit`, `loop` and `is_steady`. False if the loop is of no such kind.
bool plan_vector_loop(Plan *plan);
// The SSE instruction that does the node's work on every element, or 0.
Encoding vector_instruction(const Plan *plan, const Node *node);

// Adds the tests that lead to the old loop unless the new one is safe. Returns how many rounds the
// new one does, which leaves at least one.
Node *guard_vector_loop(Plan *plan);
// The bytes that an access reaches in so many rounds: an i32 address and an i64 size.
typedef struct {
    Node *start, *bytes;
} Extent;

Extent extent_of(Plan *plan, const Node *access, Node *rounds);
// Does so many rounds of a bulk loop, at the cursor.
void add_bulk_calls(Plan *plan, Node *rounds);
// A value that is steady or follows from the counter, at the cursor.
Node *value_at_round(Plan *plan, Node *value, Node *counter);
void continue_if(Plan *plan, Node *condition, Block *otherwise);
