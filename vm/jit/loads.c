// Replaces a load with a constant, with the value last stored there, or with an earlier load. The
// search goes back through the writes of the load's block and then of its dominators.
#include "vm/jit/aliases.h"

enum { MAX_STEPS = 64 };

struct LoadTracker {
    Unit *unit;
    bool is_enabled;
    const AliasSet *block_writes, *loop_writes;
    // These two are by block: what may be written on the way from its dominator, and in it last.
    AliasSet *writes_before;
    Node **last_write;
};

LoadTracker *track_loads(Unit *unit) {
    LoadTracker *tracker = SCRATCH(unit, LoadTracker, 1);
    tracker->unit = unit;
    tracker->is_enabled = unit->jit->regions.items[0].aliases != 0;
    if (!tracker->is_enabled)
        return tracker;
    tracker->block_writes = writes_of_blocks(unit);
    tracker->loop_writes = writes_of_loops(unit, tracker->block_writes);
    tracker->writes_before = SCRATCH(unit, AliasSet, unit->blocks.count);
    tracker->last_write = SCRATCH(unit, Node *, unit->blocks.count);
    return tracker;
}

static AliasSet writes_on_edge(const LoadTracker *tracker, const Block *from, const Block *to) {
    if (from->index >= to->index)
        return dominates(to, from) ? tracker->loop_writes[to->loop->index] : ALL_MEMORY;
    AliasSet writes = 0;
    for (int steps = 0; from != to->dominator; from = from->dominator) {
        if (++steps > MAX_STEPS)
            return ALL_MEMORY;
        writes |= tracker->block_writes[from->index] | tracker->writes_before[from->index];
    }
    return writes;
}

void track_block(LoadTracker *tracker, const Block *block) {
    if (tracker->is_enabled)
        FOR_EACH (predecessor, block->predecessors)
            tracker->writes_before[block->index] |= writes_on_edge(tracker, predecessor, block);
}

void track_write(LoadTracker *tracker, Node *node) {
    if (!tracker->is_enabled || !writes_of(tracker->unit->jit, node))
        return;
    node->earlier_write = tracker->last_write[node->block->index];
    tracker->last_write[node->block->index] = node;
}

static Node *unchanging_value(Jit *jit, const Node *load) {
    const Region *region = &jit->regions.items[load->region];
    if (region->aliases || load->op != IR_LOAD || !is_constant(load->inputs[0]) ||
        load->type == IR_V128)
        return NULL;
    uint32_t offset = load->displacement - jit->program->global_addresses[region->global];
    if ((uint64_t)offset + access_bytes(load) > region->size)
        return NULL;
    return constant_from_memory(jit, load->detail,
                                memory_at(&jit->machine->memory, load->displacement));
}

static Node *stored_value(Cursor *at, const Node *write, const Node *load) {
    if (write->op != IR_STORE || load->op != IR_LOAD)
        return NULL;
    Node *value = write->inputs[1];
    uint32_t offset = load->displacement - write->displacement;
    if (write->inputs[0] != load->inputs[0] ||
        (uint64_t)offset + access_bytes(load) > access_bytes(write))
        return NULL;
    if (is_constant_of(value, 0) && !value->exponent)
        return constant(at->unit->jit, load->type, 0);
    bool is_same_size = access_bytes(load) == access_bytes(write);
    if (!is_same_size || (access_bytes(load) == 16 && load->type != value->type))
        return NULL;
    return as_loaded(at, value, load->detail);
}

static Node *search_back(const LoadTracker *tracker, Cursor *at, const Node *load, Node *earlier) {
    const Jit *jit = tracker->unit->jit;
    AliasSet aliases = aliases_of(jit, load);
    const Block *block = load->block;
    if (!aliases)
        return earlier;
    for (int steps = 0; block && steps < MAX_STEPS; block = block->dominator, steps++) {
        bool has_earlier = earlier && earlier->block == block;
        const Node *end = has_earlier ? earlier->earlier_write : NULL;
        const Node *write = tracker->last_write[block->index];
        if (!(tracker->block_writes[block->index] & aliases))
            write = end;
        for (; write != end; write = write->earlier_write) {
            if (may_overwrite(jit, write, load))
                return stored_value(at, write, load);
            if (++steps > MAX_STEPS)
                return NULL;
        }
        if (has_earlier)
            return earlier;
        if (tracker->writes_before[block->index] & aliases)
            break;
    }
    return NULL;
}

Node *known_load(LoadTracker *tracker, Cursor *at, Node *load) {
    if (!tracker->is_enabled)
        return NULL;
    Node *known = unchanging_value(tracker->unit->jit, load);
    if (known)
        return known;
    Node *earlier = find_value(at->values, load, load->block);
    known = search_back(tracker, at, load, earlier);
    if (!known) {
        load->earlier_write = tracker->last_write[load->block->index];
        add_value(at->values, load);
    }
    return known;
}
