// Analyses the flow graph: an order with each loop in one piece, dominators, loops, frequencies.
#include "vm/jit/jit.h"

#define LOOP_WEIGHT 8.0F
#define COLD_SHARE 0.001F
#define LEAST_FREQUENCY 1e-6F
#define GREATEST_FREQUENCY 1e12F

static void drop_unreachable_predecessors(Block *block, uint32_t reached) {
    for (uint32_t i = block->predecessors.count; i-- > 0;)
        if (block->predecessors.items[i]->mark != reached)
            remove_predecessor(block, i);
}

// Reverse postorder, in which a block's first successor comes before its others.
static void order_blocks(Unit *unit) {
    typedef struct {
        Block *block;
        uint32_t unvisited;
    } Visit;
    uint32_t total = unit->blocks.count, next = total, depth = 0, reached = fresh_mark(unit);
    Visit *path = SCRATCH(unit, Visit, total);
    Block **blocks = unit->blocks.items, *entry = blocks[0];
    entry->mark = reached;
    path[depth++] = (Visit){entry, entry->successors.count};
    while (depth) {
        Visit *visit = &path[depth - 1];
        if (!visit->unvisited) {
            blocks[--next] = visit->block;
            depth--;
            continue;
        }
        Block *successor = visit->block->successors.items[--visit->unvisited];
        if (successor->mark != reached) {
            successor->mark = reached;
            path[depth++] = (Visit){successor, successor->successors.count};
        }
    }
    unit->blocks.count = total - next;
    for (uint32_t i = 0; i < unit->blocks.count; i++) {
        Block *block = blocks[i] = blocks[next + i];
        block->index = i;
        block->dominator = NULL;
        block->loop = NULL;
        drop_unreachable_predecessors(block, reached);
    }
}

// Blocks that an earlier climb passed are marked, which keeps a join of many paths linear.
static Block *common_dominator(Unit *unit, const Block *block) {
    uint32_t below_result = fresh_mark(unit), steps = 0;
    Block *result = NULL;
    FOR_EACH (climber, block->predecessors) {
        if (!climber->dominator)
            continue;
        if (!result)
            result = climber;
        for (; climber != result && climber->mark != below_result; steps++) {
            Block **deeper = climber->index > result->index ? &climber : &result;
            (*deeper)->mark = below_result;
            *deeper = (*deeper)->dominator;
        }
    }
    spend_work(unit->jit, steps / 4);
    return result;
}

static bool refine_dominators(Unit *unit) {
    bool changed = false;
    for (uint32_t i = 1; i < unit->blocks.count; i++) {
        Block *block = unit->blocks.items[i];
        Block *dominator = block->predecessors.count == 1 ? block->predecessors.items[0]
                                                          : common_dominator(unit, block);
        changed |= dominator != block->dominator;
        block->dominator = dominator;
    }
    spend_work(unit->jit, unit->blocks.count);
    return changed;
}

static void number_dominator_tree(Unit *unit) {
    uint32_t count = unit->blocks.count;
    uint32_t *sizes = SCRATCH(unit, uint32_t, count);
    Block **blocks = unit->blocks.items;
    for (uint32_t i = count; i-- > 1;)
        sizes[blocks[i]->dominator->index] += ++sizes[i];
    // A block's end is where its next child starts, until all of them have a place.
    blocks[0]->tree_start = 0;
    blocks[0]->tree_end = 1;
    for (uint32_t i = 1; i < count; i++) {
        Block *block = blocks[i];
        block->tree_start = block->dominator->tree_end;
        block->tree_end = block->tree_start + 1;
        block->dominator->tree_end += sizes[i];
    }
}

static bool is_reducible(const Unit *unit) {
    FOR_EACH (block, unit->blocks)
        FOR_EACH (successor, block->successors)
            if (successor->index <= block->index && !dominates(successor, block))
                return false;
    return true;
}

// Cooper, Harvey and Kennedy's iteration, of which one round is enough without odd gotos.
static void find_dominators(Unit *unit) {
    Block *entry = unit->blocks.items[0];
    entry->dominator = entry;
    refine_dominators(unit);
    number_dominator_tree(unit);
    if (!is_reducible(unit)) {
        while (refine_dominators(unit))
            continue;
        number_dominator_tree(unit);
    }
    entry->dominator = NULL;
}

// Walks back from the edges into the header. Inner loops are known already.
static void collect_loop(Unit *unit, Block *header, BlockList *pending) {
    FOR_EACH (predecessor, header->predecessors)
        if (dominates(header, predecessor))
            PUSH(unit, pending, predecessor);
    if (!pending->count)
        return;
    Loop *loop = header->loop = ARENA_NEW(&unit->jit->arena, Loop);
    loop->header = header;
    while (pending->count) {
        Block *block = pending->items[--pending->count];
        Loop *inner = block->loop;
        for (; inner && inner->parent; inner = inner->parent)
            spend_work(unit->jit, 1);
        if (inner == loop)
            continue;
        if (inner) {
            inner->parent = loop;
            loop->has_inner_loop = true;
            block = inner->header;
        } else {
            block->loop = loop;
        }
        FOR_EACH (predecessor, block->predecessors)
            PUSH(unit, pending, predecessor);
    }
}

// Moves each loop's blocks together, and otherwise keeps their order.
static void gather_loops(Unit *unit) {
    uint32_t count = unit->blocks.count, next_outside = 0;
    Block **blocks = SCRATCH(unit, Block *, count);
    uint32_t *sizes = SCRATCH(unit, uint32_t, count); // by the header's old index
    memcpy(blocks, unit->blocks.items, count * sizeof(Block *));
    for (uint32_t i = count; i-- > 0;) {
        const Loop *loop = blocks[i]->loop;
        if (loop)
            sizes[loop->header->index]++;
        if (is_loop_header(blocks[i]) && loop && loop->parent)
            sizes[loop->parent->header->index] += sizes[i];
    }
    for (uint32_t i = 0; i < count; i++) {
        Block *block = blocks[i];
        Loop *loop = block->loop;
        if (loop && loop->header == block) {
            uint32_t *next = loop->parent ? &loop->parent->end : &next_outside;
            loop->end = *next;
            *next += sizes[i];
            loop->depth = loop->parent ? loop->parent->depth + 1 : 1;
            loop->index = unit->loops.count;
            PUSH(unit, &unit->loops, loop);
        }
        block->index = loop ? loop->end++ : next_outside++;
        unit->blocks.items[block->index] = block;
    }
}

static void find_loops(Unit *unit) {
    BlockList pending = {0};
    for (uint32_t i = unit->blocks.count; i-- > 0;)
        if (unit->blocks.items[i]->predecessors.count > 1)
            collect_loop(unit, unit->blocks.items[i], &pending);
    unit->loops.count = 0;
    gather_loops(unit);
    FOR_EACH (block, unit->blocks) {
        block->is_cycle_entry = false;
        FOR_EACH (predecessor, block->predecessors)
            block->is_cycle_entry |= predecessor->index >= block->index;
    }
}

// The outermost loop that the edge leaves, if any.
static Loop *loop_left(const Unit *unit, const Block *from, const Block *to) {
    Loop *left = NULL;
    for (Loop *loop = from->loop; loop && !loop_contains(loop, to); loop = loop->parent) {
        spend_work(unit->jit, 1);
        left = loop;
    }
    return left;
}

// A block is cold if it is marked so, or if it ends the run without another loop.
static bool *find_cold_blocks(Unit *unit) {
    bool *cold = SCRATCH(unit, bool, unit->blocks.count);
    for (uint32_t i = unit->blocks.count; i-- > 0;) {
        const Block *block = unit->blocks.items[i];
        bool is_doomed = block->last->op != IR_RETURN && !block->loop;
        FOR_EACH (successor, block->successors)
            is_doomed &= cold[successor->index];
        cold[i] = is_doomed;
    }
    FOR_EACH (block, unit->blocks)
        cold[block->index] |= block->is_cold;
    return cold;
}

static float edge_weight(const Block *from, uint32_t edge, const bool *cold) {
    const Block *to = from->successors.items[edge];
    if (from->loop && !loop_contains(from->loop, to))
        return 1 / LOOP_WEIGHT;
    if (cold[to->index])
        return COLD_SHARE;
    const Node *test = from->last->op == IR_BRANCH ? from->last->inputs[0] : NULL;
    // Only a NaN differs from itself.
    if (test && test->op == IR_COMPARE && test->inputs[0] == test->inputs[1] &&
        test->detail == (edge ? IF_EQUAL : IF_NOT_EQUAL))
        return COLD_SHARE;
    // Two values are more often unequal than equal.
    if (test && test->op == IR_COMPARE && test->inputs[0] != test->inputs[1] &&
        !is_constant_of(test->inputs[1], 0) && test->detail == (edge ? IF_NOT_EQUAL : IF_EQUAL))
        return 0.5F;
    return 1;
}

static void pass_on_frequency(const Unit *unit, const Block *block, const bool *cold) {
    float total = 0;
    if (block->last->op == IR_JUMP) {
        if (block->successors.items[0]->index > block->index)
            block->successors.items[0]->frequency += block->frequency;
        return;
    }
    for (uint32_t i = 0; i < block->successors.count; i++)
        total += edge_weight(block, i, cold);
    for (uint32_t i = 0; i < block->successors.count; i++) {
        Block *successor = block->successors.items[i];
        const Loop *left = loop_left(unit, block, successor);
        if (left)
            successor->frequency += left->header->frequency / LOOP_WEIGHT / (float)left->exit_count;
        else if (successor->index > block->index)
            successor->frequency += block->frequency * edge_weight(block, i, cold) / total;
    }
}

static void guess_frequencies(Unit *unit) {
    const bool *cold = find_cold_blocks(unit);
    FOR_EACH (block, unit->blocks) {
        block->frequency = block->index == 0;
        FOR_EACH (successor, block->successors) {
            Loop *left = loop_left(unit, block, successor);
            if (left)
                left->exit_count++;
        }
    }
    FOR_EACH (block, unit->blocks) {
        if (block->frequency < LEAST_FREQUENCY)
            block->frequency = LEAST_FREQUENCY;
        if (is_loop_header(block) && block->frequency < GREATEST_FREQUENCY)
            block->frequency *= LOOP_WEIGHT;
        pass_on_frequency(unit, block, cold);
    }
}

void analyze_flow(Unit *unit) {
    unit->has_new_edges = false;
    order_blocks(unit);
    find_dominators(unit);
    find_loops(unit);
    guess_frequencies(unit);
}
