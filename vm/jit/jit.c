// The JIT's pipeline. docs/jit.md describes the passes.
#include "vm/engines.h"
#include "vm/jit/emitter.h"
#include "vm/jit/host.h"

#include <stdlib.h>

// Past these limits a program is left to the interpreter.
#define MAX_COMPILER_BYTES (512 * MIB)
#define USUAL_BYTES_PER_INSTRUCTION 400
#define BASE_WORK 20000000LL
#define WORK_PER_INSTRUCTION 400LL
// Inlining may add this many instructions, and as many again as the program has.
#define BASE_GROWTH 12000LL
// In nodes. A function of thousands of lines is seldom where the time goes, and no longer fits
// in the caches, so it gets fewer passes.
enum { LARGEST_RESHAPED = 20000, LARGEST_OPTIMIZED = 60000 };

static void finish_pass(Unit *unit, const char *name) {
    dump_unit(unit, name);
    reset_scratch(unit->jit);
}

static void run(Unit *unit, void (*pass)(Unit *), const char *name) {
    pass(unit);
    finish_pass(unit, name);
}

// For after a pass that may have left variables, or a flow graph that is not analysed.
static void mend(Unit *unit, const char *name) {
    if (unit->variables.count || unit->has_new_edges)
        build_ssa(unit);
    finish_pass(unit, name);
    run(unit, simplify, "simplify");
}

static bool try(Unit *unit, bool (*pass)(Unit *), const char *name) {
    bool changed = pass(unit);
    if (changed)
        mend(unit, name);
    reset_scratch(unit->jit);
    return changed;
}

static void read_unit(Unit *unit) {
    run(unit, translate_unit, "translate");
    run(unit, build_ssa, "ssa");
    run(unit, simplify, "simplify");
    run(unit, find_regions, "regions");
}

// These copy code, and each is followed by another look at the whole unit.
static void reshape_loops(Unit *unit) {
    try(unit, rotate_loops, "rotate");
    run(unit, hoist_invariants, "hoist");
    for (int level = 0; level < 2 && try(unit, unroll_short_loops, "unroll"); level++)
        continue;
    try(unit, peel_loops, "peel");
    try(unit, promote_globals, "globals");
    run(unit, hoist_invariants, "hoist");
    if (try(unit, vectorize_loops, "vectorize"))
        run(unit, hoist_invariants, "hoist");
    try(unit, bypass_accumulators, "accumulate");
    try(unit, unroll_tiny_loops, "unroll");
}

static void optimize(Unit *unit) {
    promote_objects(unit);
    mend(unit, "promote");
    if (unit->node_count > LARGEST_OPTIMIZED)
        return;
    try(unit, thread_jumps, "thread");
    run(unit, hoist_invariants, "hoist");
    run(unit, shape_addresses, "addresses");
    run(unit, simplify, "simplify");
    bool changed = expand_divisions(unit);
    finish_pass(unit, "divide");
    changed |= convert_branches(unit);
    finish_pass(unit, "convert");
    if (changed)
        run(unit, simplify, "simplify");
    if (!unit->loops.count)
        try(unit, promote_globals, "globals");
    else if (unit->node_count <= LARGEST_RESHAPED)
        reshape_loops(unit);
    else
        run(unit, hoist_invariants, "hoist");
    run(unit, sink_nodes, "sink");
}

static void generate(Emitter *emitter, Unit *unit) {
    run(unit, select_instructions, "select");
    // What the allocator leaves in the nodes is in scratch memory.
    allocate_registers(unit);
    dump_unit(unit, "allocate");
    place_fuel(unit);
    dump_unit(unit, "fuel");
    emit_unit(emitter, unit);
    reset_scratch(unit->jit);
}

static void read_program(Jit *jit) {
    const Module *module = jit->program->module;
    jit->adapters = ARENA_ARRAY(&jit->arena, Unit *, module->functions.count);
    jit->global_regions = ARENA_ARRAY(&jit->arena, uint32_t, module->globals.count);
    VECTOR_PUSH(&jit->arena, &jit->regions, (Region){.global = NO_INDEX});
    survey_program(jit);
    adapter_of(jit, module->entry);
    bool has_all_adapters = false;
    FOR_EACH (unit, jit->units) {
        read_unit(unit);
        for (uint32_t i = 0;
             jit->calls_indirectly && !has_all_adapters && i < module->functions.count; i++)
            if (jit->program->functions[i].is_address_taken)
                adapter_of(jit, i);
        has_all_adapters = jit->calls_indirectly;
    }
}

// Callees first, so that their callers know what they write and which registers they use.
static int by_rank(const void *left, const void *right) {
    const Unit *a = *(Unit *const *)left, *b = *(Unit *const *)right;
    uint32_t rank_a = a->jit->facts[a->function].rank, rank_b = b->jit->facts[b->function].rank;
    if (rank_a != rank_b)
        return rank_a < rank_b ? -1 : 1;
    return a->is_adapter != b->is_adapter ? a->is_adapter - b->is_adapter
                                          : (a->label < b->label) - (a->label > b->label);
}

static Runtime *compile_program(Jit *jit) {
    if (setjmp(jit->give_up))
        return NULL;
    Emitter emitter = {.jit = jit, .code.jit = jit};
    read_program(jit);
    emit_thunks(&emitter);
    FOR_EACH (unit, jit->units)
        unit->label = x86_new_label(&emitter.code);
    qsort(jit->units.items, jit->units.count, sizeof(Unit *), by_rank);
    assign_aliases(jit);
    summarize_writes(jit);
    FOR_EACH (unit, jit->units) {
        optimize(unit);
        generate(&emitter, unit);
    }
    Runtime *runtime = install_code(&emitter);
    if (runtime)
        dump_code(&emitter, runtime);
    return runtime;
}

void jit_run(Machine *machine) {
    const Features *features = prepare_host();
    if (!features)
        return;
    int64_t size = machine->program->instruction_count;
    Jit jit = {.machine = machine,
               .program = machine->program,
               .features = *features,
               .work_left = BASE_WORK + WORK_PER_INSTRUCTION * size,
               .growth_left = BASE_GROWTH + size};
    jit.arena = (Arena){.limit_bytes = MAX_COMPILER_BYTES,
                        .expected_bytes = size * USUAL_BYTES_PER_INSTRUCTION,
                        .on_exhausted = &jit.give_up};
    Runtime *runtime = compile_program(&jit);
    arena_release(&jit.arena);
    if (runtime)
        run_compiled_code(runtime);
}

void jit_warm_up(Machine *machine) {
    (void)machine;
    prepare_host();
}
