// Orders the moves that the register allocator asks for, and lays out the native frame.
#include "vm/jit/liveness.h"

#include <stdlib.h>

enum { SLOT_BYTES = 8, SLOTS_SEARCHED = 64 };

Node *add_move(Unit *unit, Node *before, Move move) {
    Cursor at = cursor_before(unit, before);
    Node *node = add_node(&at, IR_MOVE, move.value->type, move.value, NULL);
    node->location = move.to;
    node->locations = SCRATCH(unit, Location, 1);
    node->locations[0] = move.from;
    if (is_register(move.to))
        unit->clobbers |= ONLY(move.to);
    return node;
}

static bool is_still_read(const Move *moves, uint32_t count, Location location) {
    for (uint32_t i = 0; i < count; i++)
        if (moves[i].from == location)
            return true;
    return false;
}

static void break_cycle(Unit *unit, Node *before, Move *moves, uint32_t count) {
    static const Location temporaries[BANK_COUNT] = {TEMPORARY, FLOAT_TEMPORARY, SPARE_SLOT};
    Move saved = moves[0];
    saved.to = temporaries[bank_of(saved.value->type)];
    add_move(unit, before, saved);
    for (uint32_t i = 0; i < count; i++)
        if (moves[i].from == saved.from)
            moves[i].from = saved.to;
}

void add_parallel_moves(Unit *unit, Node *before, Move *moves, uint32_t count) {
    for (uint32_t i = count; i-- > 0;)
        if (moves[i].from == moves[i].to)
            moves[i] = moves[--count];
    while (count) {
        uint32_t count_before = count;
        spend_work(unit->jit, (uint64_t)count * count / 16);
        for (uint32_t i = count; i-- > 0;) {
            if (!is_still_read(moves, count, moves[i].to)) {
                add_move(unit, before, moves[i]);
                moves[i] = moves[--count];
            }
        }
        if (count == count_before)
            break_cycle(unit, before, moves, count);
    }
}

typedef struct {
    uint32_t start, end, bytes, offset;
} Web;

static bool note_web(Web *webs, Location location, const Node *value) {
    if (location < FIRST_SLOT)
        return false;
    webs[location - FIRST_SLOT].bytes = value->type >= IR_F80 ? 2 * SLOT_BYTES : SLOT_BYTES;
    return true;
}

// Returns whether the node uses any slot.
static bool note_webs(Web *webs, const Node *node) {
    bool uses_slot = note_web(webs, node->location, node);
    for (uint32_t i = 0; node->op != IR_PHI && i < node->input_count; i++)
        uses_slot |= note_web(webs, node->locations[i], node->inputs[i]);
    return uses_slot;
}

static int by_start(const void *left, const void *right) {
    const Web *a = *(Web *const *)left, *b = *(Web *const *)right;
    return a->start != b->start ? (a->start > b->start) - (a->start < b->start) : (a > b) - (a < b);
}

static void measure_webs(const Liveness *liveness, Web *webs, uint32_t values) {
    for (uint32_t id = 1; id <= values; id++) {
        const Lifetime *lifetime = &liveness->lifetimes[id];
        Web *web = &webs[lifetime->web];
        web->start = web->end && web->start < lifetime->start ? web->start : lifetime->start;
        web->end = max_u64(web->end, lifetime->end);
    }
}

// Webs that are never live together share a slot, which keeps deep recursions small.
static void place_webs(Unit *unit, Web **spilled, uint32_t count) {
    Web **occupants = SCRATCH(unit, Web *, count);
    uint32_t slots = 0;
    qsort(spilled, count, sizeof(Web *), by_start);
    for (uint32_t i = 0; i < count; i++) {
        Web *web = spilled[i];
        uint32_t slot = unit->uses_setjmp ? slots : slots - min_u64(slots, SLOTS_SEARCHED);
        while (slot < slots &&
               (occupants[slot]->end >= web->start || occupants[slot]->bytes != web->bytes))
            slot++;
        web->offset = slot < slots ? occupants[slot]->offset : unit->frame_bytes;
        if (slot == slots) {
            unit->frame_bytes += web->bytes;
            slots++;
        }
        occupants[slot] = web;
    }
}

static void resolve_web(const Web *webs, Location *location) {
    if (*location >= FIRST_SLOT)
        *location = FIRST_SLOT + (Location)webs[*location - FIRST_SLOT].offset;
}

void assign_slots(Unit *unit, const Liveness *liveness) {
    Web *webs = SCRATCH(unit, Web, liveness->web_count);
    Web **spilled = SCRATCH(unit, Web *, liveness->web_count / 2);
    NodeList users = scratch_list(unit);
    uint32_t count = 0;
    bool makes_calls = false;
    FOR_EACH (block, unit->blocks) {
        FOR_EACH_NODE (node, block) {
            makes_calls |= has_trait(node, IS_CALL);
            if (note_webs(webs, node))
                users.items[users.count++] = node;
        }
    }
    measure_webs(liveness, webs, liveness->web_count / 2 - 1);
    for (uint32_t i = 0; i < liveness->web_count; i++)
        if (webs[i].bytes)
            spilled[count++] = &webs[i];
    unit->frame_bytes = unit->slot_count * LOCAL_SLOT_BYTES;
    place_webs(unit, spilled, count);
    FOR_EACH (node, users) {
        resolve_web(webs, &node->location);
        for (uint32_t i = 0; node->op != IR_PHI && i < node->input_count; i++)
            resolve_web(webs, &node->locations[i]);
    }
    // With the return address, a frame keeps the stack aligned for the host's code.
    if (makes_calls)
        unit->frame_bytes |= SLOT_BYTES;
}
