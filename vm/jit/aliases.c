// Finds the region of each memory access and the regions that escape, over the whole program.
#include "vm/jit/aliases.h"
#include "vm/jit/runtime.h"

enum { GLOBAL_BITS = 24, OBJECT_BITS = 8, ESCAPED_BITS = 31, MAX_ROUNDS = 6 };

static uint32_t region_of_phi(const Node *phi, const uint32_t *regions, bool is_first_round) {
    uint32_t common = NO_INDEX;
    for (uint32_t i = 0; i < phi->input_count; i++) {
        if (is_first_round && phi->block->predecessors.items[i]->index >= phi->block->index)
            continue;
        uint32_t region = regions[phi->inputs[i]->id];
        if (common != NO_INDEX && common != region)
            return 0;
        common = region;
    }
    return common == NO_INDEX ? 0 : common;
}

// The first round hopes that pointers keep their regions round each loop; the others check.
// Returns whether another round is needed.
static bool trace_pointers(const Unit *unit, uint32_t *regions, int round) {
    bool is_unsettled = false;
    FOR_EACH (block, unit->blocks) {
        FOR_EACH_NODE (node, block) {
            uint32_t region = 0;
            if (node->op == IR_REGION)
                region = node->value;
            else if (node->op == IR_OFFSET)
                region = regions[node->inputs[0]->id];
            else if (node->op == IR_PHI && round < MAX_ROUNDS && (!round || regions[node->id]))
                region = region_of_phi(node, regions, round == 0);
            is_unsettled |= region != regions[node->id] &&
                            (round > 0 || (node->op == IR_PHI && block->is_cycle_entry));
            regions[node->id] = region;
        }
    }
    return is_unsettled;
}

static bool keeps_pointer(const Node *user, uint32_t input, const uint32_t *regions) {
    switch (user->op) {
    case IR_OFFSET:
    case IR_LOAD:
    case IR_STORE:
        return input == 0;
    case IR_MEASURE:
    case IR_COPY:
    case IR_ZERO:
    case IR_COMPARE:
        return true;
    case IR_PHI:
        return regions[user->id] != 0;
    case IR_SUB:
        return regions[user->inputs[0]->id] == regions[user->inputs[1]->id];
    default:
        return false;
    }
}

void find_regions(Unit *unit) {
    Region *all = unit->jit->regions.items;
    uint32_t *regions = SCRATCH(unit, uint32_t, unit->last_id + 1);
    for (int round = 0; trace_pointers(unit, regions, round); round++)
        continue;
    FOR_EACH (block, unit->blocks) {
        FOR_EACH_NODE (node, block) {
            for (uint32_t i = 0; i < node->input_count; i++)
                if (regions[node->inputs[i]->id] && !keeps_pointer(node, i, regions))
                    all[regions[node->inputs[i]->id]].escapes = true;
            if (node->op < IR_LOAD || node->op > IR_ZERO)
                continue;
            node->region = regions[node->inputs[0]->id];
            all[node->region].is_written |= node->op != IR_LOAD && node->op != IR_MEASURE;
            if (node->op == IR_COPY)
                node->source_region = regions[node->inputs[1]->id];
        }
    }
}

void assign_aliases(Jit *jit) {
    const Module *module = jit->program->module;
    Region *regions = jit->regions.items;
    for (uint32_t i = 0; i < module->globals.count; i++) {
        const Global *global = &module->globals.items[i];
        for (uint32_t j = 0; j < global->relocations.count; j++)
            if (!global->relocations.items[j].to_function)
                regions[jit->global_regions[global->relocations.items[j].target]].escapes = true;
    }
    uint32_t globals = 0, objects = 0, escaped = 0;
    for (uint32_t i = 1; i < jit->regions.count; i++) {
        Region *region = &regions[i];
        bool is_global = region->global != NO_INDEX;
        if (is_global && (module->globals.items[region->global].is_read_only ||
                          (!region->escapes && !region->is_written)))
            region->aliases = 0;
        else if (region->escapes)
            region->aliases = 1ULL << (GLOBAL_BITS + OBJECT_BITS + escaped++ % ESCAPED_BITS);
        else if (is_global)
            region->aliases = 1ULL << globals++ % GLOBAL_BITS;
        else
            region->aliases = 1ULL << (GLOBAL_BITS + objects++ % OBJECT_BITS);
    }
    regions[0].aliases = ESCAPED_MEMORY;
}

void note_if_mapped(const Jit *jit, Node *access) {
    if (access->is_safe || !access->region)
        return;
    const Memory *memory = &jit->machine->memory;
    Range range = range_of(access->inputs[0]);
    int64_t start = access->op == IR_LOAD ? STATIC_BASE : memory->writable_start;
    access->is_safe = range.low >= start - access->displacement &&
                      range.high <= (int64_t)memory->heap_end - access->displacement - 16;
}

AliasSet writes_of(const Jit *jit, const Node *node) {
    switch (node->op) {
    case IR_STORE:
    case IR_COPY:
    case IR_ZERO:
        return aliases_of(jit, node);
    case IR_CALL:
        return node->callee->writes;
    case IR_CALL_INDIRECT:
        return ~PRIVATE_OBJECTS;
    case IR_CALL_HOST:
        // A longjmp comes back to the first from anywhere.
        if (node->builtin == &jit_helpers[HELPER_SETJMP] ||
            node->builtin == &jit_helpers[HELPER_COPY_ROUNDS] ||
            node->builtin == &jit_helpers[HELPER_FILL_ROUNDS])
            return ALL_MEMORY;
        return node->builtin->flags & (BUILTIN_ARITHMETIC | BUILTIN_READS_ONLY) ? HEAP_MEMORY
                                                                                : ESCAPED_MEMORY;
    default:
        return 0;
    }
}

// The units are in the order of their ranks. Those of one rank may call each other, and so share
// one set.
void summarize_writes(Jit *jit) {
    Unit **units = jit->units.items;
    for (uint32_t first = 0, end = 0; first < jit->units.count; first = end) {
        uint32_t rank = jit->facts[units[first]->function].rank;
        AliasSet writes = 0;
        for (; end < jit->units.count && jit->facts[units[end]->function].rank == rank; end++)
            FOR_EACH (block, units[end]->blocks)
                FOR_EACH_NODE (node, block)
                    writes |= writes_of(jit, node);
        for (uint32_t i = first; i < end; i++)
            units[i]->writes = writes & ~PRIVATE_OBJECTS;
    }
}

bool may_overwrite(const Jit *jit, const Node *write, const Node *load) {
    if (!(writes_of(jit, write) & aliases_of(jit, load)))
        return false;
    if (has_trait(write, IS_CALL))
        return true;
    if (write->region && load->region && write->region != load->region)
        return false;
    if (write->op != IR_STORE || load->op != IR_LOAD || write->inputs[0] != load->inputs[0])
        return true;
    return write->displacement - load->displacement < access_bytes(load) ||
           load->displacement - write->displacement < access_bytes(write);
}

AliasSet *writes_of_blocks(Unit *unit) {
    AliasSet *writes = SCRATCH(unit, AliasSet, unit->blocks.count);
    FOR_EACH (block, unit->blocks)
        FOR_EACH_NODE (node, block)
            if (node->op >= IR_STORE)
                writes[block->index] |= writes_of(unit->jit, node);
    return writes;
}

AliasSet *writes_of_loops(Unit *unit, const AliasSet *by_block) {
    AliasSet *writes = SCRATCH(unit, AliasSet, unit->loops.count);
    FOR_EACH (block, unit->blocks)
        if (block->loop)
            writes[block->loop->index] |= by_block[block->index];
    for (uint32_t i = unit->loops.count; i-- > 0;)
        if (unit->loops.items[i]->parent)
            writes[unit->loops.items[i]->parent->index] |= writes[i];
    return writes;
}

Node *as_loaded(Cursor *at, Node *stored, Scalar scalar) {
    if (scalar == SCALAR_U128)
        return stored;
    if (scalar_info[scalar].size < 4)
        return make_extend(at, IR_I32, scalar, stored);
    IrType type = type_of_scalar(scalar);
    return stored->type == type ? stored : make_unary(at, IR_BITCAST, type, stored);
}
