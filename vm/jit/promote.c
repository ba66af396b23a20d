// Keeps small frame objects in variables, one for each slice that the code accesses, and turns
// small copies into loads and stores. Afterwards addresses are plain arithmetic.
#include "vm/jit/aliases.h"

enum {
    LARGEST_PROMOTED = 63,
    LARGEST_INLINE_COPY = 128,
    LARGEST_INLINE_ZERO = 256,
    MAX_PIECES = 64,
    MAX_ROUNDS = 8,
};

// The masks have a bit for each byte of the object.
typedef struct Slicing {
    uint64_t cuts;   // a slice starts here; the object's end counts too
    uint64_t inside; // a scalar spans this place
    uint64_t floats; // a float starts here
    bool is_refused;
    uint32_t variables[LARGEST_PROMOTED]; // by offset, plus one
} Slicing;

// An address, and where it is if that is known to be within a region.
typedef struct {
    Node *address;
    uint32_t region, offset;
    bool is_exact;
    Slicing *slicing;
} Place;

typedef struct {
    uint32_t offset;
    Scalar scalar;
} Piece;

static uint64_t span(uint32_t offset, uint32_t size) {
    return ((1ULL << size) - 1) << offset;
}

static Place place_of(const Unit *unit, Node *address, uint32_t index, uint64_t offset,
                      uint64_t size) {
    Region *region = &unit->jit->regions.items[index];
    Place place = {.address = address, .region = index};
    if (address->op == IR_OFFSET && is_constant(address->inputs[1])) {
        offset += (uint64_t)address->inputs[1]->value;
        address = address->inputs[0];
    }
    place.offset = offset;
    place.is_exact =
        address->op == IR_REGION && offset <= region->size && size <= region->size - offset;
    if (!index || region->global != NO_INDEX || region->escapes ||
        region->size > LARGEST_PROMOTED || unit->uses_setjmp)
        return place;
    if (!region->slicing) {
        region->slicing = SCRATCH(unit, Slicing, 1);
        region->slicing->cuts = 1 | 1ULL << region->size;
    }
    region->slicing->is_refused |= !place.is_exact;
    place.slicing = region->slicing->is_refused ? NULL : region->slicing;
    return place;
}

static Place target_of(const Unit *unit, const Node *node) {
    if (node->op == IR_MEASURE)
        return place_of(unit, node->inputs[0], node->region, 0, UINT64_MAX);
    if (node->op == IR_LOAD || node->op == IR_STORE)
        return place_of(unit, node->inputs[0], node->region, node->displacement,
                        access_bytes(node));
    return place_of(unit, node->inputs[0], node->region, 0, node->value);
}

static Place source_of(const Unit *unit, const Node *copy) {
    return place_of(unit, copy->inputs[1], copy->source_region, 0, copy->value);
}

static void cut_around(Place place, uint32_t size) {
    if (place.slicing)
        place.slicing->cuts |= 1ULL << place.offset | 1ULL << (place.offset + size);
}

// Returns whether it may concern an object that is sliced.
static bool note_access(const Unit *unit, const Node *node) {
    Place place = target_of(unit, node);
    bool is_scalar = node->op == IR_LOAD || node->op == IR_STORE;
    uint32_t size = is_scalar ? access_bytes(node) : node->value;
    cut_around(place, size);
    if (node->op == IR_COPY)
        cut_around(source_of(unit, node), size);
    if (is_scalar && place.slicing) {
        place.slicing->inside |= span(place.offset + 1, size - 1);
        place.slicing->floats |= (uint64_t)scalar_is_float(node->detail) << place.offset;
        place.slicing->is_refused |= size > sizeof(uint64_t);
    }
    return place.slicing || node->op == IR_COPY;
}

static uint32_t slice_size(const Slicing *slicing, uint32_t offset) {
    return __builtin_ctzll(slicing->cuts >> (offset + 1)) + 1;
}

// Cuts the stretches that no scalar access has shaped into sizes that a register holds.
static bool even_out(Place place) {
    Slicing *slicing = place.slicing;
    uint64_t before = slicing->cuts;
    for (uint32_t offset = 0; slicing->cuts >> offset > 1; offset += slice_size(slicing, offset)) {
        uint32_t size = slice_size(slicing, offset);
        if (size > sizeof(uint64_t) || !is_power_of_two(size)) {
            size = 1U << (31 - __builtin_clz(size));
            slicing->cuts |= 1ULL << (offset + min_u64(size, 1U << __builtin_ctz(offset | 8)));
        }
    }
    slicing->is_refused |= (slicing->cuts & slicing->inside) != 0;
    return slicing->cuts != before;
}

static bool pass_on_cuts(Place from, Place to, uint32_t size) {
    uint64_t cuts = (from.slicing->cuts >> from.offset & span(0, size)) << to.offset;
    bool changed = (cuts & ~to.slicing->cuts) != 0;
    to.slicing->cuts |= cuts;
    to.slicing->floats |= (from.slicing->floats >> from.offset & span(0, size)) << to.offset;
    return changed;
}

// Both sides of a copy have to be cut alike.
static bool agree_on_cuts(const Unit *unit, const NodeList *accesses, int round) {
    bool changed = false;
    FOR_EACH (node, *accesses) {
        Place to = target_of(unit, node), from = node->op == IR_COPY ? source_of(unit, node) : to;
        if (node->op == IR_COPY && from.slicing && to.slicing) {
            changed |= pass_on_cuts(from, to, node->value);
            changed |= pass_on_cuts(to, from, node->value);
            from.slicing->is_refused |= round >= MAX_ROUNDS;
        }
        if (round > 0 && to.slicing)
            changed |= even_out(to);
        if (round > 0 && from.slicing)
            changed |= even_out(from);
    }
    return changed || round == 0;
}

static Scalar integer_of_size(uint32_t size) {
    return size == 16  ? SCALAR_U128
           : size == 8 ? SCALAR_I64
           : size == 4 ? SCALAR_I32
           : size == 2 ? SCALAR_U16
                       : SCALAR_U8;
}

static Scalar slice_scalar(const Slicing *slicing, uint32_t offset) {
    uint32_t size = slice_size(slicing, offset);
    if (slicing->floats >> offset & 1 && size >= 4)
        return size == 4 ? SCALAR_F32 : SCALAR_F64;
    return integer_of_size(size);
}

static IrType type_of_piece(Scalar scalar) {
    return scalar == SCALAR_U128 ? IR_V128 : type_of_scalar(scalar);
}

static uint32_t slice_variable(Unit *unit, Slicing *slicing, uint32_t offset) {
    if (!slicing->variables[offset])
        slicing->variables[offset] =
            new_variable(unit, type_of_scalar(slice_scalar(slicing, offset))) + 1;
    return slicing->variables[offset] - 1;
}

// A frame is there while its function runs; static data is checked by its address later.
static bool is_always_mapped(const Unit *unit, Place place) {
    return place.is_exact && unit->jit->regions.items[place.region].global == NO_INDEX;
}

static Node *access_piece(Cursor *at, Place place, Piece piece, Node *stored) {
    if (place.slicing) {
        uint32_t offset = place.offset + piece.offset;
        uint32_t variable = slice_variable(at->unit, place.slicing, offset);
        if (!stored)
            return as_loaded(at, get_variable(at, variable), piece.scalar);
        set_variable(at, variable, as_loaded(at, stored, slice_scalar(place.slicing, offset)));
        return NULL;
    }
    Node *node = add_node(at, stored ? IR_STORE : IR_LOAD,
                          stored ? IR_VOID : type_of_piece(piece.scalar), place.address, stored);
    node->detail = piece.scalar;
    node->displacement = piece.offset;
    node->region = place.region;
    node->is_safe = is_always_mapped(at->unit, place);
    return node;
}

static uint32_t list_pieces(Place shape, uint32_t size, Piece pieces[MAX_PIECES]) {
    uint32_t count = 0;
    for (uint32_t offset = 0; offset < size; offset += scalar_info[pieces[count++].scalar].size) {
        uint32_t widest = 1U << (31 - __builtin_clz(min_u64(size - offset, 16)));
        pieces[count] =
            (Piece){offset, shape.slicing ? slice_scalar(shape.slicing, shape.offset + offset)
                                          : integer_of_size(widest)};
    }
    return count;
}

static void expand_block_access(Unit *unit, Node *node) {
    bool is_copy = node->op == IR_COPY;
    if (node->value > (is_copy ? LARGEST_INLINE_COPY : LARGEST_INLINE_ZERO))
        return;
    Cursor at = cursor_before(unit, node);
    Place to = target_of(unit, node), from = is_copy ? source_of(unit, node) : to;
    Piece pieces[MAX_PIECES];
    Node *values[MAX_PIECES];
    uint32_t count = list_pieces(to.slicing ? to : from, node->value, pieces);
    // All are read before any is written, because the two may overlap.
    for (uint32_t i = 0; i < count; i++)
        values[i] = is_copy ? access_piece(&at, from, pieces[i], NULL)
                            : constant(unit->jit, type_of_piece(pieces[i].scalar), 0);
    for (uint32_t i = 0; i < count; i++)
        access_piece(&at, to, pieces[i], values[i]);
    remove_node(node);
}

static void rewrite_access(Unit *unit, Node *node) {
    Cursor at = cursor_before(unit, node);
    Place place = target_of(unit, node);
    if (node->op == IR_COPY || node->op == IR_ZERO)
        expand_block_access(unit, node);
    else if (!place.slicing)
        node->is_safe = is_always_mapped(unit, place);
    else
        replace_node(node, access_piece(&at, place, (Piece){0, node->detail},
                                        node->op == IR_STORE ? node->inputs[1] : NULL));
}

static bool is_access(const Node *node) {
    return node->op >= IR_LOAD && node->op <= IR_ZERO;
}

void promote_objects(Unit *unit) {
    NodeList accesses = scratch_list(unit), markers = scratch_list(unit);
    NodeList sliced = scratch_list(unit);
    FOR_EACH (block, unit->blocks) {
        FOR_EACH_NODE (node, block) {
            if (node->op == IR_REGION || node->op == IR_OFFSET)
                markers.items[markers.count++] = node;
            if (!is_access(node))
                continue;
            accesses.items[accesses.count++] = node;
            if (note_access(unit, node))
                sliced.items[sliced.count++] = node;
        }
    }
    for (int round = 0; agree_on_cuts(unit, &sliced, round); round++)
        spend_work(unit->jit, sliced.count);
    FOR_EACH (node, accesses)
        rewrite_access(unit, node);
    FOR_EACH (node, markers) {
        if (node->op == IR_REGION)
            replace_node(node, node->inputs[0]);
        else
            node->op = IR_ADD;
    }
}
