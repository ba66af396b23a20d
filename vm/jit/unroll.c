// Unrolls loops: wholly if they run a few times, so that their counter becomes a constant; and in
// part if they are tiny, so that several rounds share one test of the fuel and one jump back.
#include "vm/jit/duplicate.h"
#include "vm/jit/fold.h"

enum { MAX_ROUNDS = 9, LARGEST_UNROLLED = 200, LARGEST_REPEATED = 40, MAX_REPEATS = 4 };

static bool holds(Unit *unit, const Node *test, int64_t value) {
    Cursor nowhere = {.unit = unit};
    Node *left = integer(&nowhere, test->operand_type, value);
    return make_compare(&nowhere, test->detail, left, test->inputs[1])->value;
}

// For a loop that ends in a test of its stepped counter against a constant; else 0.
static uint32_t count_rounds(Unit *unit, const Loop *loop) {
    const Block *header = loop->header;
    if (header->predecessors.count != 2)
        return 0;
    uint32_t back = loop_contains(loop, header->predecessors.items[1]);
    const Block *latch = header->predecessors.items[back], *tester = latch->predecessors.items[0];
    if (latch->predecessors.count != 1 || tester->last->op != IR_BRANCH)
        return 0;
    const Node *test = tester->last->inputs[0];
    bool repeats_if = tester->successors.items[0] == latch;
    if (test->op != IR_COMPARE || !is_constant(test->inputs[1]) ||
        loop_contains(loop, tester->successors.items[repeats_if]))
        return 0;
    const Node *next = test->inputs[0];
    if (next->op != IR_ADD || !is_constant(next->inputs[1]))
        return 0;
    const Node *counter = next->inputs[0];
    if (counter->op != IR_PHI || counter->block != header || counter->inputs[back] != next ||
        !is_constant(counter->inputs[!back]))
        return 0;
    uint64_t value = counter->inputs[!back]->value;
    for (uint32_t rounds = 1; rounds <= MAX_ROUNDS; rounds++) {
        value += (uint64_t)next->inputs[1]->value;
        if (holds(unit, test, (int64_t)value) != repeats_if)
            return rounds;
    }
    return 0;
}

// Copies of loops that run once or twice are not worth their time to compile.
static uint32_t whole_copies(Unit *unit, const Loop *loop) {
    bool is_hot = loop->parent || !unit->runs_once;
    uint32_t rounds = is_hot ? count_rounds(unit, loop) : 0;
    return rounds && rounds * quick_loop_size(unit, loop, LARGEST_UNROLLED) <= LARGEST_UNROLLED
               ? rounds
               : 0;
}

static uint32_t partial_copies(Unit *unit, const Loop *loop) {
    uint32_t repeats = LARGEST_REPEATED / quick_loop_size(unit, loop, LARGEST_REPEATED);
    bool is_straight = loop->end - loop->header->index <= 2 && (loop->parent || !unit->runs_once);
    return is_straight && repeats > 1 ? min_u64(repeats, MAX_REPEATS) - 1 : 0;
}

static bool unroll(Unit *unit, bool is_whole) {
    add_preheaders(unit);
    uint32_t *copies = SCRATCH(unit, uint32_t, unit->loops.count);
    uint32_t mark = fresh_mark(unit);
    bool has_any = false;
    FOR_EACH (loop, unit->loops) {
        if (loop->has_inner_loop || unit->jit->growth_left <= 0)
            continue;
        copies[loop->index] = is_whole ? whole_copies(unit, loop) : partial_copies(unit, loop);
        if (!copies[loop->index])
            continue;
        unit->jit->growth_left -=
            copies[loop->index] * quick_loop_size(unit, loop, LARGEST_UNROLLED);
        mark_loop(unit, loop, mark);
        has_any = true;
    }
    if (!has_any)
        return false;
    demote_values(unit, mark);
    FOR_EACH (loop, unit->loops) {
        for (uint32_t i = 0; is_whole && i < copies[loop->index]; i++)
            copy_first_round(unit, loop);
        if (!is_whole && copies[loop->index])
            repeat_rounds(unit, loop, copies[loop->index]);
    }
    split_shared_edges(unit);
    return true;
}

bool unroll_short_loops(Unit *unit) {
    return unroll(unit, true);
}

bool unroll_tiny_loops(Unit *unit) {
    return unroll(unit, false);
}
