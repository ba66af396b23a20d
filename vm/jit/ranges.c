// Bounds on integers, worked out on demand by a short walk over their definitions and over the
// branches that dominate the place of use.
#include "vm/jit/fold.h"

// How many nodes one question may look at, and how many dominators.
enum { QUICK_STEPS = 6, THOROUGH_STEPS = 40, DOMINATORS_SEARCHED = 12, MAX_ASSUMED = 3 };

typedef struct {
    const Node *phi;
    Range range;
} Assumption;

typedef struct {
    int steps_left;
    bool is_thorough;
    Assumption assumed[MAX_ASSUMED];
    int assumed_count;
} Search;

static Range search_range(Search *search, const Node *value, const Block *block);

static Range whole_range(IrType type) {
    return type == IR_I32 ? (Range){INT32_MIN, INT32_MAX} : (Range){INT64_MIN, INT64_MAX};
}

static Range range_if_it_fits(IrType type, int128_t low, int128_t high) {
    Range whole = whole_range(type);
    return low >= whole.low && high <= whole.high ? (Range){(int64_t)low, (int64_t)high} : whole;
}

static int64_t least(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static int64_t greatest(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static Range joined(Range a, Range b) {
    return (Range){least(a.low, b.low), greatest(a.high, b.high)};
}

static Range range_of_scalar(Scalar scalar, IrType type) {
    unsigned bits = 8 * scalar_info[scalar].size;
    if (bits >= type_bits(type))
        return whole_range(type);
    int64_t values = 1LL << bits, lowest = scalar_info[scalar].is_signed ? -values / 2 : 0;
    return (Range){lowest, lowest + values - 1};
}

static Range product_range(IrType type, Range a, Range b) {
    int128_t corners[] = {(int128_t)a.low * b.low, (int128_t)a.low * b.high,
                          (int128_t)a.high * b.low, (int128_t)a.high * b.high};
    int128_t low = corners[0], high = corners[0];
    for (size_t i = 1; i < COUNT_OF(corners); i++) {
        low = corners[i] < low ? corners[i] : low;
        high = corners[i] > high ? corners[i] : high;
    }
    return range_if_it_fits(type, low, high);
}

static Range shift_range(const Node *node, Range a, Range count) {
    Range whole = whole_range(node->type);
    if (count.low != count.high || count.low <= 0 || count.low >= type_bits(node->type))
        return node->op != IR_SHL && a.low >= 0 ? (Range){0, a.high} : whole;
    if (node->op == IR_SHL)
        return range_if_it_fits(node->type, a.low * ((int128_t)1 << count.low),
                                a.high * ((int128_t)1 << count.low));
    if (node->op == IR_SAR || a.low >= 0)
        return (Range){a.low >> count.low, a.high >> count.low};
    return (Range){0, whole.high >> (count.low - 1)};
}

static Range binary_range(const Node *node, Range a, Range b) {
    IrType type = node->type;
    Range whole = whole_range(type);
    switch (node->op) {
    case IR_ADD:
        return range_if_it_fits(type, (int128_t)a.low + b.low, (int128_t)a.high + b.high);
    case IR_SUB:
        return range_if_it_fits(type, (int128_t)a.low - b.high, (int128_t)a.high - b.low);
    case IR_MUL:
        return product_range(type, a, b);
    case IR_AND:
        if (a.low < 0 && b.low < 0)
            return whole;
        return (Range){0, least(a.low < 0 ? whole.high : a.high, b.low < 0 ? whole.high : b.high)};
    case IR_OR:
    case IR_XOR:
        if (a.low < 0 || b.low < 0)
            return whole;
        return (Range){0, (int64_t)(UINT64_MAX >> __builtin_clzll(a.high | b.high | 1))};
    case IR_DIV:
    case IR_DIV_UNSIGNED:
        if (b.low > 0 && (a.low >= 0 || node->op == IR_DIV))
            return (Range){least(a.low / b.low, 0), greatest(a.high / b.low, 0)};
        return b.low > 1 ? (Range){0, (int64_t)((2 * (uint64_t)whole.high + 1) / b.low)} : whole;
    case IR_REM:
        if (b.low > 0)
            return (Range){a.low < 0 ? 1 - b.high : 0, b.high - 1};
        return a.low >= 0 ? (Range){0, a.high} : whole;
    case IR_REM_UNSIGNED:
        return b.low >= 0 ? (Range){0, greatest(b.high - 1, 0)} : whole;
    default:
        return shift_range(node, a, b);
    }
}

// The comparison that decided on entering `block`, as it holds there.
static const Node *entry_test(const Block *block, Condition *condition) {
    if (block->predecessors.count != 1)
        return NULL;
    const Block *from = block->predecessors.items[0];
    const Node *test = from->last->op == IR_BRANCH ? resolved(from->last->inputs[0]) : NULL;
    if (!test || test->op != IR_COMPARE)
        return NULL;
    *condition = test->detail ^ (from->successors.items[0] != block);
    return test;
}

static Range narrowed(Range range, Condition condition, Range other) {
    if (condition == IF_BELOW || condition == IF_BELOW_EQUAL) {
        if (other.low < 0)
            return range;
        range.low = greatest(range.low, 0);
    }
    bool is_strict = condition == IF_LESS || condition == IF_GREATER || condition == IF_BELOW;
    if (condition == IF_LESS || condition == IF_LESS_EQUAL || condition == IF_EQUAL ||
        condition == IF_BELOW || condition == IF_BELOW_EQUAL)
        range.high = least(range.high, other.high - (is_strict && other.high > INT64_MIN));
    if (condition == IF_GREATER || condition == IF_GREATER_EQUAL || condition == IF_EQUAL)
        range.low = greatest(range.low, other.low + (is_strict && other.low < INT64_MAX));
    return range;
}

static Range narrowed_by_branches(Search *search, const Node *value, const Block *block,
                                  Range range) {
    for (int i = 0; block && block != value->block && i < DOMINATORS_SEARCHED; i++) {
        Condition condition;
        const Node *test = entry_test(block, &condition);
        for (int side = 0; test && side < 2; side++) {
            if (resolved(test->inputs[side]) != value)
                continue;
            Range other = search_range(search, resolved(test->inputs[!side]), block->dominator);
            Range result = narrowed(range, side ? swapped_condition(condition) : condition, other);
            // An empty range means that the place is never reached.
            range = result.low <= result.high ? result : range;
        }
        block = block->dominator;
    }
    return range;
}

// A loop's phi is shown not to be negative by induction over its rounds.
static Range phi_range(Search *search, const Node *phi) {
    Range whole = whole_range(phi->type), result = {INT64_MAX, INT64_MIN};
    const BlockList *from = &phi->block->predecessors;
    if (!search->is_thorough || phi->input_count > 4)
        return whole;
    for (uint32_t i = 0; i < phi->input_count; i++)
        if (from->items[i]->index < phi->block->index)
            result = joined(result, search_range(search, resolved(phi->inputs[i]), from->items[i]));
    if (!phi->block->is_cycle_entry)
        return result.low <= result.high ? result : whole;
    if (result.low < 0 || result.low > result.high || search->assumed_count == MAX_ASSUMED)
        return whole;
    // First that it stays below the type's top, so that counting up cannot wrap; then just its
    // sign.
    for (int64_t high = whole.high - 1;; high++) {
        Range assumed = {0, high}, next = result;
        search->assumed[search->assumed_count++] = (Assumption){phi, assumed};
        for (uint32_t i = 0; i < phi->input_count; i++)
            if (from->items[i]->index >= phi->block->index)
                next = joined(next, search_range(search, resolved(phi->inputs[i]), from->items[i]));
        search->assumed_count--;
        if (next.low >= 0 && next.high <= high)
            return next;
        if (high == whole.high)
            return whole;
    }
}

static Range defined_range(Search *search, const Node *node, const Block *block) {
    Range whole = whole_range(node->type);
    for (int i = 0; i < search->assumed_count; i++)
        if (search->assumed[i].phi == node)
            return search->assumed[i].range;
    if (node->op == IR_COMPARE)
        return (Range){0, 1};
    if (node->op == IR_LOAD)
        return range_of_scalar(node->detail, node->type);
    if (node->op >= IR_POPCOUNT && node->op <= IR_TRAILING_ZEROS)
        return (Range){0, type_bits(node->type)};
    if (search->steps_left-- <= 0)
        return node->op == IR_EXTEND ? range_of_scalar(node->detail, node->type) : whole;
    if (node->op == IR_PHI)
        return phi_range(search, node);
    if (node->op == IR_SELECT)
        return joined(search_range(search, resolved(node->inputs[1]), block),
                      search_range(search, resolved(node->inputs[2]), block));
    if (node->op == IR_EXTEND || node->op == IR_TRUNCATE) {
        Range limit = node->op == IR_EXTEND ? range_of_scalar(node->detail, node->type) : whole;
        Range input = search_range(search, resolved(node->inputs[0]), block);
        return input.low >= limit.low && input.high <= limit.high ? input : limit;
    }
    if ((node->op >= IR_ADD && node->op <= IR_SAR) || is_division(node)) {
        Range right = search_range(search, resolved(node->inputs[1]), block);
        return binary_range(node, search_range(search, resolved(node->inputs[0]), block), right);
    }
    return whole;
}

static Range search_range(Search *search, const Node *value, const Block *block) {
    if (is_constant(value))
        return (Range){value->value, value->value};
    Range range = defined_range(search, value, block);
    if (!search->is_thorough || search->steps_left-- < -THOROUGH_STEPS)
        return range;
    return narrowed_by_branches(search, value, block, range);
}

Range range_of(const Node *value) {
    return search_range(&(Search){.steps_left = QUICK_STEPS}, value, NULL);
}

Range range_in(const Node *value, const Block *block) {
    return search_range(&(Search){.steps_left = THOROUGH_STEPS, .is_thorough = true}, value, block);
}

// Which of "less", "equal" and "greater" satisfy a condition.
enum { LESS = 1, EQUAL = 2, GREATER = 4 };

static unsigned orders_accepted(Condition condition) {
    static const uint8_t orders[] = {
        [IF_BELOW] = LESS,
        [IF_LESS] = LESS,
        [IF_BELOW_EQUAL] = LESS | EQUAL,
        [IF_LESS_EQUAL] = LESS | EQUAL,
        [IF_EQUAL] = EQUAL,
        [IF_NOT_EQUAL] = LESS | GREATER,
        [IF_ABOVE_EQUAL] = GREATER | EQUAL,
        [IF_GREATER_EQUAL] = GREATER | EQUAL,
        [IF_ABOVE] = GREATER,
        [IF_GREATER] = GREATER,
    };
    return orders[condition];
}

static int outcome_of_orders(Condition condition, unsigned possible) {
    unsigned accepted = orders_accepted(condition);
    return !(possible & ~accepted) ? 1 : !(possible & accepted) ? 0 : -1;
}

static bool is_equality(Condition condition) {
    return condition == IF_EQUAL || condition == IF_NOT_EQUAL;
}

int outcome_of_ranges(Condition condition, Range left, Range right) {
    if (condition < IF_LESS && !is_equality(condition) && (left.low < 0 || right.low < 0))
        return -1;
    unsigned possible = (left.low < right.high ? LESS : 0) | (left.high > right.low ? GREATER : 0) |
                        (left.low <= right.high && right.low <= left.high ? EQUAL : 0);
    return outcome_of_orders(condition, possible);
}

int known_outcome(const Node *comparison, const Block *block) {
    const Node *a = comparison->inputs[0], *b = comparison->inputs[1];
    Condition asked = comparison->detail;
    for (int i = 0; block && i < DOMINATORS_SEARCHED; i++, block = block->dominator) {
        Condition known;
        const Node *test = entry_test(block, &known);
        if (test == comparison)
            return known == asked;
        if (!test || !is_integer_type(a->type))
            continue;
        if (test->inputs[0] == b && test->inputs[1] == a)
            known = swapped_condition(known);
        else if (test->inputs[0] != a || test->inputs[1] != b)
            continue;
        if (!is_equality(known) && !is_equality(asked) && (known < IF_LESS) != (asked < IF_LESS))
            continue;
        int outcome = outcome_of_orders(asked, orders_accepted(known));
        if (outcome >= 0)
            return outcome;
    }
    return -1;
}
