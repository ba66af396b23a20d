// Finds where each value is live, and which values should share a register or a stack slot.
#include "vm/jit/liveness.h"
#include "vm/jit/runtime.h"

typedef struct {
    Unit *unit;
    Liveness result;
    // For the backward scan of one block. A value is live if its stamp is the block's.
    uint32_t stamp, *stamps, *web_members;
    uint32_t live_counts[BANK_COUNT];
} Analysis;

static bool is_value(const Node *node) {
    return node && !is_constant(node);
}

uint32_t first_use_from(const Lifetime *lifetime, uint32_t position) {
    uint32_t low = 0, high = lifetime->use_count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (lifetime->uses[middle] < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool overwrites_input(const Node *node, uint32_t input) {
    const Node *value = node->inputs[input];
    if (!is_value(value) || node->type == IR_VOID || bank_of(value->type) != bank_of(node->type))
        return false;
    if (node->op == IR_SELECT)
        return input >= 2;
    return has_trait(node, IS_PURE) && node->op != IR_COMPARE &&
           (input == 0 || (has_trait(node, COMMUTES) && !node->has_address));
}

Location argument_register(const Node *call, uint32_t input, ArgumentCounts *used) {
    if (call->op == IR_CALL_INDIRECT && input == call->input_count - 1)
        return CALLED_POINTER;
    return next_argument(used, call->inputs[input]->type);
}

RegisterSet clobbers_of(const Unit *unit, const Node *node) {
    switch (node->op) {
    case IR_SHL:
    case IR_SHR:
    case IR_SAR:
        return unit->jit->features.bmi || is_constant(node->inputs[1]) ? 0 : ONLY(RCX);
    case IR_MUL_HIGH ... IR_DIVIDE_WIDE:
        return ONLY(RDX);
    case IR_CALL_HOST:
        return node->builtin == &jit_helpers[HELPER_SETJMP] ? ALL_REGISTERS
                                                            : ALL_REGISTERS & ~KEPT_BY_HOST;
    case IR_CALL_MATH:
        return ALL_REGISTERS & ~KEPT_BY_HOST;
    case IR_CALL_INDIRECT:
        return ALL_REGISTERS;
    case IR_CALL: {
        RegisterSet clobbers = node->callee->is_emitted ? node->callee->clobbers : ALL_REGISTERS;
        ArgumentCounts used = {0};
        for (uint32_t i = 0; i < node->input_count; i++)
            clobbers |= ONLY(argument_register(node, i, &used));
        return clobbers;
    }
    default:
        return 0;
    }
}

static void add_use(Analysis *analysis, const Node *value, uint32_t position) {
    Lifetime *lifetime = &analysis->result.lifetimes[value->id];
    lifetime->uses[lifetime->use_count++] = position;
}

// Gives each node its position as its id, and each value room for its uses.
static void number_nodes(Analysis *analysis) {
    Unit *unit = analysis->unit;
    Liveness *result = &analysis->result;
    uint32_t id = 0;
    size_t total = 0;
    FOR_EACH (block, unit->blocks) {
        block->start = id + 1;
        FOR_EACH_NODE (node, block) {
            node->id = ++id;
            result->nodes[id] = node;
            result->lifetimes[id] = (Lifetime){
                .use_count = node->uses, .start = id, .end = id, .web = id, .wanted = NOWHERE};
            total += node->uses;
        }
    }
    uint32_t *next = SCRATCH(unit, uint32_t, total);
    for (Lifetime *lifetime = result->lifetimes; lifetime <= result->lifetimes + id; lifetime++) {
        lifetime->uses = next;
        next += lifetime->use_count;
        lifetime->use_count = 0;
    }
}

static void list_uses(Analysis *analysis) {
    Unit *unit = analysis->unit;
    FOR_EACH (block, unit->blocks) {
        FOR_EACH_NODE (node, block)
            for (uint32_t i = 0; node->op != IR_PHI && i < node->input_count; i++)
                if (is_value(node->inputs[i]))
                    add_use(analysis, node->inputs[i], node->id);
        if (block->last->op != IR_JUMP)
            continue;
        const Block *join = block->successors.items[0];
        uint32_t edge = predecessor_index(unit, join, block);
        FOR_EACH_PHI (phi, join)
            if (is_value(phi->inputs[edge]))
                add_use(analysis, phi->inputs[edge], block->last->id);
    }
}

// Walks back from each use to the definition.
static void find_live_in(Analysis *analysis) {
    Unit *unit = analysis->unit;
    Liveness *result = &analysis->result;
    Block **pending = SCRATCH(unit, Block *, unit->blocks.count);
    LiveValue *spare = NULL, *spare_end = NULL;
    for (uint32_t id = 1; id <= unit->last_id; id++) {
        Node *value = with_prefetch(result->nodes[id], PREFETCH_BYTES);
        const Lifetime *lifetime = &result->lifetimes[id];
        uint32_t count = 0, seen = value->block->mark = fresh_mark(unit);
        for (uint32_t i = 0; i < lifetime->use_count; i++) {
            Block *block = result->nodes[lifetime->uses[i]]->block;
            if (block->mark != seen)
                (pending[count++] = block)->mark = seen;
        }
        while (count) {
            const Block *block = pending[--count];
            if (spare == spare_end) {
                enum { BATCH = 256, STEPS_EACH = 8 };
                spend_work(unit->jit, STEPS_EACH * BATCH);
                spare = SCRATCH(unit, LiveValue, BATCH);
                spare_end = spare + BATCH;
            }
            *spare = (LiveValue){value, result->live_in[block->index]};
            result->live_in[block->index] = spare++;
            FOR_EACH (predecessor, block->predecessors)
                if (predecessor->mark != seen)
                    (pending[count++] = predecessor)->mark = seen;
        }
    }
}

static uint32_t find_web(Lifetime *lifetimes, uint32_t id) {
    while (lifetimes[id].web != id)
        id = lifetimes[id].web = lifetimes[lifetimes[id].web].web;
    return id;
}

// Joins all that phis connect. The scan then takes out the values that are in each other's way.
static void join_webs(Analysis *analysis) {
    const Unit *unit = analysis->unit;
    Lifetime *lifetimes = analysis->result.lifetimes;
    FOR_EACH (block, unit->blocks) {
        FOR_EACH_PHI (phi, block) {
            for (uint32_t i = 0; i < phi->input_count; i++) {
                const Node *input = phi->inputs[i];
                const Block *from = block->predecessors.items[i];
                if (from->last->id > lifetimes[phi->id].end)
                    lifetimes[phi->id].end = from->last->id;
                if (from->last->id < lifetimes[phi->id].start)
                    lifetimes[phi->id].start = from->last->id;
                if (!is_value(input))
                    continue;
                const Node *partner = lifetimes[input->id].partner;
                if (!partner || partner->block->frequency < block->frequency)
                    lifetimes[input->id].partner = phi;
                // After a longjmp, a slot must hold what it did at the setjmp.
                if (!unit->uses_setjmp)
                    lifetimes[find_web(lifetimes, input->id)].web = find_web(lifetimes, phi->id);
            }
        }
    }
    for (uint32_t id = 1; id <= unit->last_id; id++)
        lifetimes[id].web = find_web(lifetimes, id);
}

static bool is_live(const Analysis *analysis, uint32_t id) {
    return analysis->stamps[id] == analysis->stamp;
}

// Returns whether it was not live before.
static bool make_live(Analysis *analysis, const Node *value, uint32_t position) {
    if (is_live(analysis, value->id))
        return false;
    Lifetime *lifetime = &analysis->result.lifetimes[value->id];
    if (is_live(analysis, analysis->web_members[lifetime->web]) &&
        analysis->web_members[lifetime->web] != value->id)
        lifetime->web = analysis->unit->last_id + value->id;
    analysis->web_members[lifetime->web] = value->id;
    analysis->stamps[value->id] = analysis->stamp;
    analysis->live_counts[bank_of(value->type)]++;
    if (position > lifetime->end)
        lifetime->end = position;
    return true;
}

static void make_outputs_live(Analysis *analysis, const Block *block) {
    FOR_EACH (successor, block->successors) {
        for (LiveValue *live = analysis->result.live_in[successor->index]; live; live = live->next)
            make_live(analysis, live->value, block->last->id);
        if (successor->first->op != IR_PHI)
            continue;
        uint32_t edge = predecessor_index(analysis->unit, successor, block);
        FOR_EACH_PHI (phi, successor)
            if (is_value(phi->inputs[edge]))
                make_live(analysis, phi->inputs[edge], block->last->id);
    }
}

static void scan_inputs(Analysis *analysis, const Node *node) {
    Lifetime *lifetimes = analysis->result.lifetimes, *own = &lifetimes[node->id];
    bool is_call = has_trait(node, IS_CALL), has_heir = false;
    ArgumentCounts used = {0};
    for (uint32_t i = 0; i < node->input_count; i++) {
        const Node *input = node->inputs[i];
        Location wanted = is_call ? argument_register(node, i, &used) : NOWHERE;
        if (!is_value(input) || !make_live(analysis, input, node->id))
            continue;
        own->dying |= 1U << i;
        Lifetime *lifetime = &lifetimes[input->id];
        if (!has_heir && overwrites_input(node, i)) {
            has_heir = true;
            wanted = own->wanted;
            if (!lifetime->partner && input->op != IR_PHI)
                lifetime->partner = own->partner;
        }
        if (wanted != NOWHERE)
            lifetime->wanted = (int8_t)wanted;
    }
}

static void note_pressure(Analysis *analysis, const Block *block) {
    const Loop *loop = block->loop;
    if (!loop || 16 * block->frequency < loop->header->frequency)
        return;
    uint32_t *pressure = analysis->result.pressure[loop->index];
    for (int bank = 0; bank < BANK_COUNT; bank++)
        if (analysis->live_counts[bank] > pressure[bank])
            pressure[bank] = analysis->live_counts[bank];
}

static void scan_block(Analysis *analysis, const Block *block, uint32_t *next_clobber) {
    Lifetime *lifetimes = analysis->result.lifetimes;
    analysis->stamp++;
    memset(analysis->live_counts, 0, sizeof analysis->live_counts);
    make_outputs_live(analysis, block);
    FOR_EACH_NODE_BACKWARDS (node, block) {
        lifetimes[node->id].next_clobber = *next_clobber;
        if (clobbers_of(analysis->unit, node))
            *next_clobber = node->id;
        if (node->type != IR_VOID) {
            lifetimes[node->id].is_unused = make_live(analysis, node, node->id);
            note_pressure(analysis, block);
            analysis->stamps[node->id] = 0;
            analysis->live_counts[bank_of(node->type)]--;
        }
        if (node->op != IR_PHI)
            scan_inputs(analysis, node);
    }
    for (LiveValue *live = analysis->result.live_in[block->index]; live; live = live->next)
        if (block->first->id < lifetimes[live->value->id].start)
            lifetimes[live->value->id].start = block->first->id;
}

Liveness analyze_liveness(Unit *unit) {
    unit->last_id = unit->node_count;
    uint32_t ids = unit->last_id + 1, next_clobber = 0;
    Analysis analysis = {.unit = unit, .result.web_count = 2 * ids};
    analysis.result.nodes = SCRATCH(unit, Node *, ids);
    analysis.result.lifetimes = SCRATCH(unit, Lifetime, ids);
    analysis.result.live_in = SCRATCH(unit, LiveValue *, unit->blocks.count);
    analysis.result.pressure =
        scratch_array(unit->jit, unit->loops.count, sizeof(uint32_t[BANK_COUNT]));
    analysis.stamps = SCRATCH(unit, uint32_t, ids);
    analysis.web_members = SCRATCH(unit, uint32_t, analysis.result.web_count);
    number_nodes(&analysis);
    list_uses(&analysis);
    find_live_in(&analysis);
    join_webs(&analysis);
    for (uint32_t i = unit->blocks.count; i-- > 0;)
        scan_block(&analysis, unit->blocks.items[i], &next_clobber);
    return analysis.result;
}
