// Decides which values are in which registers where paths meet, and moves them there.
#include "vm/jit/allocator.h"

// The registers that a loop with too many values keeps for what it computes on the way.
enum { WORKING_REGISTERS = 3, MAX_CANDIDATES = 48 };

static void keep_live_values(Allocator *allocator, const Block *block, const RegisterFile *from) {
    RegisterFile *file = &allocator->file;
    RegisterSet live = 0;
    *file = *from;
    FOR_EACH_REGISTER (reg, file->occupied)
        allocator->last_register[file->holders[reg]] = (int8_t)reg;
    for (const LiveValue *in = allocator->live.live_in[block->index]; in; in = in->next) {
        Location reg = allocator->last_register[in->value->id];
        if (reg >= 0 && file->holders[reg] == in->value->id)
            live |= ONLY(reg);
    }
    vacate(file, ~live);
}

// The edge into the block that is taken most, of those that are allocated already.
static uint32_t main_edge(const Allocator *allocator, const Block *block) {
    uint32_t best = 0;
    float best_score = -1;
    for (uint32_t i = 0; i < block->predecessors.count; i++) {
        const Block *from = block->predecessors.items[i];
        if (from->index >= block->index)
            continue;
        int held = __builtin_popcountll(allocator->exits[from->index]->occupied);
        float score = from->frequency * (float)(REGISTER_COUNT + held);
        if (score > best_score) {
            best_score = score;
            best = i;
        }
    }
    return best;
}

// Whether a call will take the value out of its register again before it is of any use.
static bool meets_call_first(const Allocator *allocator, const Block *block, const Node *value) {
    const Lifetime *lifetime = lifetime_of(allocator, value);
    uint32_t position = block->start, next = first_use_from(lifetime, position);
    uint32_t needed = next < lifetime->use_count ? lifetime->uses[next] : UINT32_MAX;
    if (block->loop)
        needed = min_u64(needed, allocator->unit->blocks.items[block->loop->end - 1]->last->id);
    uint32_t clobber = allocator->live.lifetimes[position - 1].next_clobber;
    for (int i = 0; clobber && clobber < needed && i < 4; i++) {
        const Node *node = allocator->live.nodes[clobber];
        if (has_trait(node, IS_CALL) && 3 * node->block->frequency > block->frequency)
            return true;
        clobber = allocator->live.lifetimes[clobber].next_clobber;
    }
    return needed == UINT32_MAX;
}

static void merge_registers(Allocator *allocator, const Block *block) {
    RegisterFile *file = &allocator->file;
    FOR_EACH_REGISTER (reg, file->occupied) {
        const Node *value = allocator->live.nodes[file->holders[reg]];
        float reloads = 0;
        FOR_EACH (from, block->predecessors) {
            const RegisterFile *other =
                from->index < block->index ? allocator->exits[from->index] : NULL;
            Location there = other ? register_in(other, value) : NOWHERE;
            if (there == NOWHERE)
                reloads += from->frequency;
            else
                file->dirty |= (other->dirty >> there & 1) << reg;
        }
        if (4 * reloads > block->frequency && meets_call_first(allocator, block, value))
            vacate(file, ONLY(reg));
    }
}

static Location incoming_register(const RegisterFile *from, const Node *value) {
    return is_constant(value) ? NOWHERE : register_in(from, value);
}

static bool is_free(const RegisterFile *file, Location reg, RegisterSet allowed) {
    return is_register(reg) && (allowed & ~file->occupied) >> reg & 1;
}

static void define_phi(Allocator *allocator, Node *phi, Location location) {
    phi->location = location;
    if (is_register(location))
        occupy(allocator, location, phi, true);
}

static void enter_join(Allocator *allocator, Block *block, uint32_t edge) {
    const RegisterFile *from = allocator->exits[block->predecessors.items[edge]->index];
    RegisterFile *file = &allocator->file;
    keep_live_values(allocator, block, from);
    merge_registers(allocator, block);
    FOR_EACH_PHI (phi, block) {
        // What goes round a loop has to get to that register on every path anyway.
        Location reg = block->loop ? partner_register(allocator, phi) : NOWHERE;
        if (is_free(file, reg, ALL_REGISTERS))
            define_phi(allocator, phi, reg);
    }
    FOR_EACH_PHI (phi, block) {
        Location reg = incoming_register(from, phi->inputs[edge]);
        if (phi->location == NOWHERE && is_free(file, reg, ALL_REGISTERS))
            define_phi(allocator, phi, reg);
    }
    FOR_EACH_PHI (phi, block) {
        if (phi->location != NOWHERE)
            continue;
        RegisterSet free = registers_of(bank_of(phi->type)) & ~file->occupied;
        Location reg = partner_register(allocator, phi);
        if (!is_free(file, reg, free))
            reg = lifetime_of(allocator, phi)->wanted;
        if (!is_free(file, reg, free))
            reg = free ? first_of(free) : NOWHERE;
        const Node *input = phi->inputs[edge];
        bool comes_in_memory = !is_constant(input) && register_in(from, input) == NOWHERE &&
                               slot_of(allocator, input) == slot_of(allocator, phi);
        define_phi(allocator, phi,
                   reg == NOWHERE || comes_in_memory ? slot_of(allocator, phi) : reg);
    }
}

typedef struct {
    Node *value;
    Location incoming; // its register before the loop
    float weight;      // 0 if the loop does not use it
    uint32_t first_use;
} Candidate;

typedef struct {
    Allocator *allocator;
    const Loop *loop;
    uint32_t start, end; // positions
    // Of the nodes that run on most rounds.
    RegisterSet clobbers, call_clobbers;
    uint32_t first_call;
    // For one bank, the heaviest first.
    Candidate candidates[MAX_CANDIDATES];
    uint32_t count, unused_count;
} LoopEntry;

static void find_clobbers(LoopEntry *entry) {
    const Allocator *allocator = entry->allocator;
    const Lifetime *lifetimes = allocator->live.lifetimes;
    entry->first_call = UINT32_MAX;
    float calls = 0;
    for (uint32_t at = lifetimes[entry->start - 1].next_clobber; at && at <= entry->end;
         at = lifetimes[at].next_clobber) {
        const Node *node = allocator->live.nodes[at];
        RegisterSet clobbers = clobbers_of(allocator->unit, node);
        float share = node->block->frequency / entry->loop->header->frequency;
        spend_work(allocator->unit->jit, 1);
        if (share > 0.05F)
            entry->clobbers |= clobbers == ALL_REGISTERS ? 0 : clobbers;
        if (has_trait(node, IS_CALL) && (calls += share) > 0.6F) {
            entry->call_clobbers |= clobbers;
            entry->first_call = min_u64(entry->first_call, at);
        }
    }
}

static void add_candidate(LoopEntry *entry, Node *value, Location incoming) {
    const Allocator *allocator = entry->allocator;
    const Lifetime *lifetime = lifetime_of(allocator, value);
    Candidate candidate = {value, incoming, 0, UINT32_MAX};
    for (uint32_t i = first_use_from(lifetime, entry->start);
         i < lifetime->use_count && lifetime->uses[i] <= entry->end; i++) {
        const Block *block = allocator->live.nodes[lifetime->uses[i]]->block;
        spend_work(allocator->unit->jit, 1);
        // An inner loop fetches what it needs on its way in.
        candidate.weight +=
            block->loop == entry->loop ? block->frequency : entry->loop->header->frequency;
        candidate.first_use = min_u64(candidate.first_use, lifetime->uses[i]);
    }
    // In memory, what changes costs a store as well, and the next round waits for it.
    if (value->block == entry->loop->header)
        candidate.weight = 3 * candidate.weight + entry->loop->header->frequency / 8;
    entry->unused_count += candidate.weight == 0;
    if (candidate.weight == 0 && incoming == NOWHERE)
        return;
    uint32_t at = entry->count < MAX_CANDIDATES ? entry->count++ : MAX_CANDIDATES - 1;
    for (; at > 0 && entry->candidates[at - 1].weight < candidate.weight; at--)
        entry->candidates[at] = entry->candidates[at - 1];
    entry->candidates[at] = candidate;
}

// How many of the candidates, from the first on, there is room for all the way round.
static uint32_t count_affordable(const LoopEntry *entry, Bank bank) {
    int registers = __builtin_popcountll(registers_of(bank)), used = 0;
    while ((uint32_t)used < entry->count && entry->candidates[used].weight > 0)
        used++;
    int pressure = (int)entry->allocator->live.pressure[entry->loop->index][bank];
    int spare = registers - (pressure - (int)entry->unused_count);
    if (entry->loop->has_inner_loop && spare > 0)
        spare = 0;
    if (entry->clobbers & ~entry->call_clobbers & registers_of(bank))
        spare--;
    int count = used + spare, least = registers - 2 * WORKING_REGISTERS;
    if (count < least)
        count = used < least ? used : least;
    return min_u64(min_u64(count, registers), entry->count);
}

static void seat(LoopEntry *entry, Candidate *candidate, Location reg, const RegisterFile *from) {
    Node *value = candidate->value;
    // It is stored before the loop if the loop is going to evict it.
    bool is_dirty = candidate->incoming != NOWHERE && from->dirty >> candidate->incoming & 1 &&
                    !(entry->call_clobbers >> reg & 1);
    if (value->block == entry->loop->header)
        define_phi(entry->allocator, value, reg);
    else
        occupy(entry->allocator, reg, value, is_dirty);
    candidate->value = NULL;
}

static void seat_candidates(LoopEntry *entry, Bank bank, const RegisterFile *from) {
    const RegisterFile *file = &entry->allocator->file;
    uint32_t count = count_affordable(entry, bank);
    RegisterSet all = registers_of(bank), safe = all & ~entry->clobbers & ~entry->call_clobbers;
    uint32_t safe_count = min_u64(__builtin_popcountll(safe), count);
    // The heaviest get the safe registers, and each keeps the one it has if it can.
    const struct {
        uint32_t count;
        RegisterSet allowed;
    } rounds[] = {{safe_count, safe}, {count, all}};
    for (size_t round = 0; round < COUNT_OF(rounds); round++) {
        for (int must_stay = 1; must_stay >= 0; must_stay--) {
            for (Candidate *it = entry->candidates; it < entry->candidates + rounds[round].count;
                 it++) {
                RegisterSet free = rounds[round].allowed & ~file->occupied;
                if (!it->value || !free || (must_stay && !is_free(file, it->incoming, free)))
                    continue;
                if (round > 0 && entry->call_clobbers && it->first_use > entry->first_call)
                    continue;
                seat(entry, it, must_stay ? it->incoming : first_of(free), from);
            }
        }
    }
}

static void enter_loop(Allocator *allocator, Block *header, uint32_t edge) {
    const RegisterFile *from = allocator->exits[header->predecessors.items[edge]->index];
    const Loop *loop = header->loop;
    LoopEntry entry = {.allocator = allocator,
                       .loop = loop,
                       .start = header->start,
                       .end = allocator->unit->blocks.items[loop->end - 1]->last->id};
    find_clobbers(&entry);
    allocator->file = (RegisterFile){0};
    for (Bank bank = 0; bank < BANK_COUNT; bank++) {
        entry.count = entry.unused_count = 0;
        FOR_EACH_PHI (phi, header)
            if (bank_of(phi->type) == bank)
                add_candidate(&entry, phi, incoming_register(from, phi->inputs[edge]));
        for (const LiveValue *in = allocator->live.live_in[header->index]; in; in = in->next)
            if (bank_of(in->value->type) == bank)
                add_candidate(&entry, in->value, register_in(from, in->value));
        seat_candidates(&entry, bank, from);
    }
    FOR_EACH_PHI (phi, header)
        if (phi->location == NOWHERE)
            define_phi(allocator, phi, slot_of(allocator, phi));
}

void enter_block(Allocator *allocator, Block *block) {
    if (block->predecessors.count == 0)
        return;
    if (block->predecessors.count == 1 && block->first->op != IR_PHI) {
        keep_live_values(allocator, block, allocator->exits[block->predecessors.items[0]->index]);
        return;
    }
    if (is_loop_header(block))
        enter_loop(allocator, block, main_edge(allocator, block));
    else
        enter_join(allocator, block, main_edge(allocator, block));
    *(allocator->entries[block->index] = SCRATCH(allocator->unit, RegisterFile, 1)) =
        allocator->file;
}

static Location source_of(const Allocator *allocator, const RegisterFile *from, const Node *value) {
    if (is_constant(value))
        return IN_CONSTANT;
    Location reg = register_in(from, value);
    return reg == NOWHERE ? slot_of(allocator, value) : reg;
}

// The stores of values that the block expects to find in their slots.
static void store_for_edge(Allocator *allocator, const Block *block, const Block *join) {
    const RegisterFile *to = allocator->entries[join->index];
    keep_live_values(allocator, join, allocator->exits[block->index]);
    FOR_EACH_REGISTER (reg, allocator->file.dirty) {
        Node *value = allocator->live.nodes[allocator->file.holders[reg]];
        Location there = register_in(to, value);
        if (there == NOWHERE || !(to->dirty >> there & 1))
            add_store(allocator, block->last, (Location)reg, value);
    }
}

void reconcile_edge(Allocator *allocator, Block *block) {
    const Block *join = block->successors.items[0];
    const RegisterFile *from = allocator->exits[block->index],
                       *to = allocator->entries[join->index];
    if (!to)
        return;
    store_for_edge(allocator, block, join);
    uint32_t count = 0, edge = predecessor_index(allocator->unit, join, block);
    Move *moves = allocator->moves;
    FOR_EACH_REGISTER (reg, to->occupied) {
        Node *value = allocator->live.nodes[to->holders[reg]];
        if (value->block != join)
            moves[count++] = (Move){source_of(allocator, from, value), (Location)reg, value};
    }
    FOR_EACH_PHI (phi, join) {
        Node *input = phi->inputs[edge];
        Location source = source_of(allocator, from, input);
        bool is_there_already = is_register(source) && !(from->dirty >> source & 1) &&
                                slot_of(allocator, input) == phi->location;
        if (!is_there_already)
            moves[count++] = (Move){source, phi->location, input};
    }
    add_parallel_moves(allocator->unit, block->last, moves, count);
}
