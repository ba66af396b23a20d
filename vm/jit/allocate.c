// Allocates registers within blocks. When they run out, the value that is needed last gives way
// (Belady's rule), where leaving a loop or going into a rare block counts as a long way.
#include "vm/jit/allocator.h"

#define FAR_AWAY 1e6F
enum { USES_WEIGHED = 3, CLOBBERS_WEIGHED = 4, PARTNERS_FOLLOWED = 6 };

Location register_in(const RegisterFile *file, const Node *value) {
    FOR_EACH_REGISTER (reg, file->occupied & registers_of(bank_of(value->type)))
        if (file->holders[reg] == value->id)
            return (Location)reg;
    return NOWHERE;
}

void occupy(Allocator *allocator, Location reg, const Node *value, bool is_dirty) {
    RegisterFile *file = &allocator->file;
    file->holders[reg] = value->id;
    file->occupied |= ONLY(reg);
    file->dirty = (file->dirty & ~ONLY(reg)) | (RegisterSet)is_dirty << reg;
    allocator->last_register[value->id] = (int8_t)reg;
    allocator->unit->clobbers |= ONLY(reg);
}

void vacate(RegisterFile *file, RegisterSet registers) {
    file->occupied &= ~registers;
    file->dirty &= ~registers;
}

// Those that calls keep come last, so that they stay free for values that need them.
Location first_of(RegisterSet registers) {
    static const RegisterSet groups[] = {~(KEPT_BY_HOST | ONLY(RDX)), ONLY(RDX), KEPT_BY_HOST};
    size_t group = 0;
    while (!(registers & groups[group]))
        group++;
    return __builtin_ctzll(registers & groups[group]);
}

static Location current_register(const Allocator *allocator, const Node *value) {
    const RegisterFile *file = &allocator->file;
    Location reg = allocator->last_register[value->id];
    return reg >= 0 && file->occupied >> reg & 1 && file->holders[reg] == value->id ? reg : NOWHERE;
}

static const RegisterFile *loop_entry(const Allocator *allocator) {
    const Loop *loop = allocator->block->loop;
    return loop ? allocator->entries[loop->header->index] : NULL;
}

Location partner_register(const Allocator *allocator, const Node *value) {
    Location fallback = NOWHERE;
    const Node *partner = lifetime_of(allocator, value)->partner;
    for (int i = 0; partner && i < PARTNERS_FOLLOWED; i++) {
        if (partner->location != NOWHERE)
            return is_register(partner->location) ? partner->location : fallback;
        if (fallback == NOWHERE)
            fallback = lifetime_of(allocator, partner)->wanted;
        partner = lifetime_of(allocator, partner)->partner;
    }
    return fallback;
}

void add_store(Allocator *allocator, Node *before, Location from, Node *value) {
    Node *store = add_move(allocator->unit, before, (Move){from, slot_of(allocator, value), value});
    PUSH(allocator->unit, &allocator->stores, store);
    allocator->store_frequency[value->id] += before->block->frequency;
}

static float distance_to_use(const Allocator *allocator, const Node *value, uint32_t position) {
    const Lifetime *lifetime = lifetime_of(allocator, value);
    const Loop *loop = allocator->block->loop;
    uint32_t loop_end = loop ? allocator->unit->blocks.items[loop->end - 1]->last->id : UINT32_MAX;
    uint32_t first = first_use_from(lifetime, position);
    float nearest = 2 * FAR_AWAY;
    for (uint32_t i = first; i < lifetime->use_count && i < first + USES_WEIGHED; i++) {
        uint32_t use = lifetime->uses[i];
        float rarity = allocator->block->frequency / allocator->live.nodes[use]->block->frequency;
        float distance = (float)(use - position + 1);
        distance = use > loop_end ? FAR_AWAY + distance : distance * (rarity > 1 ? rarity : 1);
        nearest = distance < nearest ? distance : nearest;
    }
    // The next round expects it in a register.
    if (loop && !loop_contains(loop, value->block) &&
        register_in(loop_entry(allocator), value) != NOWHERE) {
        uint32_t start = loop->header->start, again = first_use_from(lifetime, start);
        uint32_t use = again < lifetime->use_count ? lifetime->uses[again] : loop_end;
        float distance = (float)(loop_end - position + min_u64(use, loop_end) - start);
        nearest = distance < nearest ? distance : nearest;
    }
    return nearest;
}

static void spill(Allocator *allocator, Node *before, Location reg) {
    if (allocator->file.dirty >> reg & 1)
        add_store(allocator, before, reg, allocator->live.nodes[allocator->file.holders[reg]]);
    vacate(&allocator->file, ONLY(reg));
}

static Location evict_one(Allocator *allocator, Node *before, RegisterSet candidates) {
    const Loop *loop = allocator->block->loop;
    Location victim = __builtin_ctzll(candidates);
    float farthest = -1;
    FOR_EACH_REGISTER (reg, candidates) {
        const Node *value = allocator->live.nodes[allocator->file.holders[reg]];
        float distance = distance_to_use(allocator, value, before->id + 1);
        // It needs no store, or none in this loop.
        if (!(allocator->file.dirty >> reg & 1) || (loop && !loop_contains(loop, value->block)))
            distance *= 3;
        if (distance > farthest) {
            farthest = distance;
            victim = (Location)reg;
        }
    }
    spill(allocator, before, victim);
    return victim;
}

// The registers that will be overwritten while the value is still needed.
static RegisterSet threats_to(const Allocator *allocator, const Node *value, uint32_t position) {
    const Lifetime *lifetimes = allocator->live.lifetimes;
    RegisterSet threats = 0;
    for (int i = 0; i < CLOBBERS_WEIGHED; i++) {
        position = lifetimes[position].next_clobber;
        if (!position || position > lifetimes[value->id].end)
            break;
        const Node *node = allocator->live.nodes[position];
        bool is_divisor = !has_trait(node, IS_CALL) && node->inputs[node->input_count - 1] == value;
        if ((position < lifetimes[value->id].end || is_divisor) &&
            4 * node->block->frequency > allocator->block->frequency)
            threats |= clobbers_of(allocator->unit, node);
    }
    return threats;
}

static RegisterSet prefer(RegisterSet choices, RegisterSet better) {
    return choices & better ? choices & better : choices;
}

static RegisterSet as_set(Location reg) {
    return is_register(reg) ? ONLY(reg) : 0;
}

// `inherited` are the registers of operands that the node could overwrite.
static Location choose_register(const Allocator *allocator, const Node *value, uint32_t position,
                                RegisterSet choices, RegisterSet inherited) {
    const RegisterFile *next_round = loop_entry(allocator);
    if (next_round)
        choices = prefer(choices, as_set(register_in(next_round, value)));
    choices = prefer(choices, ~threats_to(allocator, value, position));
    choices = prefer(choices, as_set(partner_register(allocator, value)));
    choices = prefer(choices, as_set(lifetime_of(allocator, value)->wanted));
    choices = prefer(choices, inherited);
    if (value->id != position)
        choices = prefer(choices, as_set(allocator->last_register[value->id]));
    if (next_round)
        choices = prefer(choices, ~next_round->occupied);
    return first_of(choices);
}

static bool needs_register(const Node *node, uint32_t input) {
    return node->op == IR_SWITCH || node->op == IR_LOOKUP || node->op == IR_HOST_STORE ||
           (node->has_address && input + 2 >= node->input_count);
}

// An instruction can read a slot itself, which is as good unless the value is soon used again.
static bool is_worth_loading(const Allocator *allocator, const Node *node, const Node *value) {
    const Lifetime *lifetime = lifetime_of(allocator, value);
    if (has_trait(node, IS_CALL))
        return false;
    uint32_t clobber = lifetime_of(allocator, node)->next_clobber;
    while (clobber && !has_trait(allocator->live.nodes[clobber], IS_CALL) &&
           clobber < node->id + 64)
        clobber = allocator->live.lifetimes[clobber].next_clobber;
    uint32_t horizon = clobber ? min_u64(clobber - node->id + 1, 64) : 64;
    return lifetime->end > node->id &&
           distance_to_use(allocator, value, node->id + 1) <= (float)horizon;
}

static void load_inputs(Allocator *allocator, Node *node) {
    RegisterSet in_use = 0;
    for (uint32_t i = 0; i < node->input_count; i++)
        if (node->inputs[i] && !is_constant(node->inputs[i]))
            in_use |= as_set(current_register(allocator, node->inputs[i]));
    for (uint32_t i = node->input_count; i-- > 0;) {
        Node *value = node->inputs[i];
        if (!value || is_constant(value) || current_register(allocator, value) != NOWHERE)
            continue;
        RegisterSet bank = registers_of(bank_of(value->type)),
                    free = bank & ~allocator->file.occupied;
        // One register is left for the result.
        if (!needs_register(node, i) &&
            (!(free & (free - 1)) || !is_worth_loading(allocator, node, value)))
            continue;
        Location reg = free ? choose_register(allocator, value, node->id, free, 0)
                            : evict_one(allocator, node, bank & ~in_use);
        add_move(allocator->unit, node, (Move){slot_of(allocator, value), reg, value});
        occupy(allocator, reg, value, false);
        in_use |= ONLY(reg);
    }
}

// Returns the registers of the values that are used here for the last time.
static RegisterSet locate_inputs(Allocator *allocator, Node *node) {
    RegisterSet dying = 0;
    node->locations =
        node->input_count ? SCRATCH(allocator->unit, Location, node->input_count) : NULL;
    for (uint32_t i = 0; i < node->input_count; i++) {
        const Node *value = node->inputs[i];
        Location location = !value               ? NOWHERE
                            : is_constant(value) ? IN_CONSTANT
                                                 : current_register(allocator, value);
        if (lifetime_of(allocator, node)->dying >> i & 1)
            dying |= as_set(location);
        node->locations[i] = value && location == NOWHERE ? slot_of(allocator, value) : location;
    }
    return dying;
}

// Moves values that are still needed out of the registers that the node overwrites. The ones
// that are needed soonest get the safe registers.
static void rescue_values(Allocator *allocator, Node *node, RegisterSet clobbers,
                          RegisterSet dying) {
    RegisterFile *file = &allocator->file;
    for (Bank bank = 0; bank < BANK_COUNT; bank++) {
        RegisterSet threatened = file->occupied & clobbers & ~dying & registers_of(bank);
        RegisterSet safe = registers_of(bank) & ~file->occupied & ~clobbers;
        // A rare call is not worth rearranging the common path for.
        if (has_trait(node, IS_CALL) && node->block->loop &&
            2 * node->block->frequency < node->block->loop->header->frequency)
            safe = 0;
        while (safe && __builtin_popcountll(threatened) > __builtin_popcountll(safe))
            threatened &= ~ONLY(evict_one(allocator, node, threatened));
        FOR_EACH_REGISTER (reg, threatened) {
            if (!safe) {
                spill(allocator, node, (Location)reg);
                continue;
            }
            Node *value = allocator->live.nodes[file->holders[reg]];
            Location refuge = choose_register(allocator, value, node->id, safe, 0);
            add_move(allocator->unit, node, (Move){(Location)reg, refuge, value});
            occupy(allocator, refuge, value, file->dirty >> reg & 1);
            vacate(file, ONLY(reg));
            safe &= ~ONLY(refuge);
        }
    }
    allocator->unit->clobbers |= clobbers;
}

static void pass_arguments(Allocator *allocator, Node *call) {
    Move moves[INTEGER_ARGUMENTS + FLOAT_ARGUMENTS + 1];
    ArgumentCounts used = {0};
    for (uint32_t i = 0; i < call->input_count; i++) {
        moves[i] = (Move){call->locations[i], argument_register(call, i, &used), call->inputs[i]};
        call->locations[i] = moves[i].to;
    }
    add_parallel_moves(allocator->unit, call, moves, call->input_count);
}

static void place_result(Allocator *allocator, Node *node, RegisterSet dying) {
    RegisterSet bank = registers_of(bank_of(node->type)), free = bank & ~allocator->file.occupied;
    RegisterSet inherited = 0;
    for (uint32_t i = node->input_count; i-- > 0;)
        if (overwrites_input(node, i) && as_set(node->locations[i]) & dying)
            inherited = ONLY(node->locations[i]);
    if (node->op >= IR_MUL_HIGH && node->op <= IR_DIVIDE_WIDE)
        inherited = ONLY(RDX);
    if (has_trait(node, IS_CALL))
        inherited = ONLY(XMM0);
    if (node->op == IR_PARAMETER)
        node->location = (Location)node->value;
    else if (free)
        node->location = choose_register(allocator, node, node->id, free, inherited);
    else
        node->location = evict_one(allocator, node, bank);
    occupy(allocator, node->location, node, true);
    const Lifetime *lifetime = lifetime_of(allocator, node);
    if (lifetime->partner && lifetime_of(allocator, lifetime->partner)->wanted == NOWHERE)
        lifetime_of(allocator, lifetime->partner)->wanted = (int8_t)node->location;
    if (lifetime->is_unused)
        vacate(&allocator->file, ONLY(node->location));
}

static void allocate_node(Allocator *allocator, Node *node) {
    load_inputs(allocator, node);
    RegisterSet dying = locate_inputs(allocator, node),
                clobbers = clobbers_of(allocator->unit, node);
    if (clobbers)
        rescue_values(allocator, node, clobbers, dying);
    if (has_trait(node, IS_CALL))
        pass_arguments(allocator, node);
    vacate(&allocator->file, dying);
    if (node->type != IR_VOID)
        place_result(allocator, node, dying);
}

// A value is stored where it is evicted, unless once where it is defined is less often.
static void place_stores(Allocator *allocator) {
    FOR_EACH (store, allocator->stores) {
        Node *value = store->inputs[0];
        float *frequency = &allocator->store_frequency[value->id];
        if (*frequency >= 0 && *frequency <= value->block->frequency)
            continue;
        remove_node(store);
        if (*frequency < 0 || !is_register(value->location))
            continue;
        *frequency = -1;
        bool is_at_start = value->op == IR_PHI || value->op == IR_PARAMETER;
        store->locations[0] = value->location;
        insert_node(value->block, is_at_start ? first_after_phis(value->block) : value->next,
                    store);
    }
}

static uint32_t most_phis(const Unit *unit) {
    uint32_t most = 0;
    FOR_EACH (block, unit->blocks)
        most = max_u64(most, first_after_phis(block)->id - block->first->id);
    return most;
}

void allocate_registers(Unit *unit) {
    Allocator allocator = {.unit = unit, .live = analyze_liveness(unit)};
    uint32_t ids = unit->last_id + 1;
    allocator.entries = SCRATCH(unit, RegisterFile *, unit->blocks.count);
    allocator.exits = SCRATCH(unit, RegisterFile *, unit->blocks.count);
    allocator.last_register = memset(SCRATCH(unit, int8_t, ids), NOWHERE, ids);
    allocator.store_frequency = SCRATCH(unit, float, ids);
    allocator.moves = SCRATCH(unit, Move, REGISTER_COUNT + most_phis(unit));
    unit->clobbers = ONLY(XMM0);
    FOR_EACH (block, unit->blocks) {
        allocator.block = block;
        enter_block(&allocator, block);
        FOR_EACH_NODE (node, block)
            if (node->op != IR_PHI)
                allocate_node(&allocator, node);
        *(allocator.exits[block->index] = SCRATCH(unit, RegisterFile, 1)) = allocator.file;
    }
    FOR_EACH (block, unit->blocks)
        if (block->last->op == IR_JUMP)
            reconcile_edge(&allocator, block);
    place_stores(&allocator);
    assign_slots(unit, &allocator.live);
}
