// One compilation of a whole program, and the passes that it is made of, in their order.
#pragma once

#include "vm/jit/ir.h"

// What the processor has beyond SSE2.
typedef struct {
    bool sse3, sse4, popcnt, lzcnt, bmi;
} Features;

typedef struct {
    uint8_t loop_depth;
    uint8_t ways_in; // at most 2
    bool is_in_base_case, is_tail_call;
} InstructionFacts;

typedef struct {
    bool is_reachable, is_recursive;
    uint32_t rank; // a callee's is lower than its caller's, or equal in a cycle of calls
    uint32_t call_sites, calls_to_itself, size, copy_count;
    uint32_t tail_calls;                // of itself, whose result it returns
    uint32_t base_case_size;            // 0 unless it is recursive and has one
    bool has_loop, divides_by_variable; // the latter, here or in a callee
    bool *is_local_set;
    InstructionFacts *instructions;
    Unit *copies;
} FunctionFacts;

// A guest call whose code is part of a unit.
typedef struct {
    uint32_t function; // NO_INDEX in an adapter
    Origin caller;     // its frame is NO_INDEX unless the call was inlined
} InlineFrame;

// A global, or an object of one InlineFrame. Region 0 stands for any memory that a pointer of
// unknown source may reach.
typedef struct {
    uint32_t size;
    uint32_t global; // NO_INDEX for an object
    bool is_large, escapes, is_written;
    AliasSet aliases;
    struct Slicing *slicing; // see promote.c
} Region;

typedef struct ScratchChunk ScratchChunk;

// For arrays that last no longer than one pass.
typedef struct {
    ScratchChunk *first, *current;
    size_t used_bytes; // of the current chunk
    size_t total_bytes;
} Scratch;

struct Jit {
    Arena arena;
    jmp_buf give_up;
    int64_t work_left;
    Machine *machine;
    const Program *program;
    Features features;
    FunctionFacts *facts;
    int64_t growth_left;  // instructions that inlining and specialising may still add
    VECTOR(Unit *) units; // the first is the entry's adapter
    Unit **adapters;      // for each function
    bool calls_indirectly, uses_x87;
    VECTOR(InlineFrame) frames;
    VECTOR(Region) regions;
    uint32_t *global_regions;
    Node **constants;
    uint32_t constant_count, constant_capacity;
    uint32_t fold_depth;
    struct BlockWithEdges *spare_blocks;
    uint32_t spare_block_count;
    Scratch scratch;
};

// Leaves the program to the interpreter.
static inline _Noreturn void give_up(Jit *jit) {
    longjmp(jit->give_up, 1);
}

// Whatever could take more than linear time on a hostile module counts its steps here.
static inline void spend_work(Jit *jit, uint64_t steps) {
    jit->work_left -= (int64_t)steps;
    if (UNLIKELY(jit->work_left < 0))
        give_up(jit);
}

// Zeroed, and valid until the pass ends.
void *scratch_array(Jit *jit, size_t count, size_t size) __attribute__((returns_nonnull));
// Empty, with room for all the unit's nodes.
NodeList scratch_list(Unit *unit);
void reset_scratch(Jit *jit);
#define SCRATCH(unit, Type, count) ((Type *)scratch_array((unit)->jit, count, sizeof(Type)))
#define PUSH(unit, vector, ...) VECTOR_PUSH(&(unit)->jit->arena, vector, __VA_ARGS__)

void survey_program(Jit *jit);
void find_base_case(Jit *jit, uint32_t index);
Unit *adapter_of(Jit *jit, uint32_t function);
void translate_unit(Unit *unit);

// Drops unreachable blocks, orders the others, and finds dominators, loops and frequencies.
void analyze_flow(Unit *unit);
// The passes that change the flow graph analyse it again themselves. Those with a result say
// whether they changed anything.
void build_ssa(Unit *unit);
void simplify(Unit *unit);
void remove_dead_code(Unit *unit);
// Merges blocks into this one for as long as it jumps to one that nothing else leads to.
bool absorb_successors(Unit *unit, Block *block);

void find_regions(Unit *unit);
void assign_aliases(Jit *jit);
void promote_objects(Unit *unit);
void shape_addresses(Unit *unit);
void summarize_writes(Jit *jit);

// Gives each loop one block that leads into it, which is then its header's dominator.
void add_preheaders(Unit *unit);

// By how much the low 32 bits of a value grow on each round; false if that varies. `is_steady`,
// by id, may name nodes of the loop that count as invariant.
bool find_step(const Loop *loop, const bool *is_steady, const Node *value, uint32_t *step);

bool thread_jumps(Unit *unit);
bool rotate_loops(Unit *unit);
void mark_dispatch_state(Unit *unit);
bool convert_branches(Unit *unit);
// Leaves the flow graph to be analysed again.
bool convert_switch(Unit *unit, Block *block);
void hoist_invariants(Unit *unit);
bool peel_loops(Unit *unit);
bool promote_globals(Unit *unit);
bool bypass_accumulators(Unit *unit);
bool vectorize_loops(Unit *unit);
bool unroll_short_loops(Unit *unit);
bool unroll_tiny_loops(Unit *unit);
bool expand_divisions(Unit *unit);
void sink_nodes(Unit *unit);

void select_instructions(Unit *unit);
void allocate_registers(Unit *unit);
void place_fuel(Unit *unit);
enum { LONGEST_DISPATCH_PATH = 4 };
// The blocks to emit again after this one, in place of its jump. Returns how many.
uint32_t find_way_to_dispatch(Block *from, const Block *next, Block *path[LONGEST_DISPATCH_PATH]);
// The blocks that have code, in the order to emit them.
BlockList lay_out_blocks(Unit *unit);
// Follows blocks that hold nothing but a jump.
Block *final_target(Block *block);

// Does nothing unless RunOptions asks for this pass.
void dump_unit(const Unit *unit, const char *pass);
