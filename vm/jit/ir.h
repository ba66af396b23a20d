// The JIT's intermediate form: blocks of nodes in SSA, where a node is also the value it gives.
//
// Every pass keeps two rules. A block that ends in `branch` or `switch` is the only predecessor of
// its successors, so each edge has a block to put code in. A phi's inputs are in the order of its
// block's predecessors.
#pragma once

#include "vm/machine.h"

typedef enum { IR_VOID, IR_I32, IR_I64, IR_F32, IR_F64, IR_F80, IR_V128 } IrType;

enum {
    IS_PURE = 1,   // depends on its inputs alone, so it can be shared, moved or dropped
    COMMUTES = 2,  // its two inputs may change places
    MAY_FAULT = 4, // unless the node is marked safe
    IS_CALL = 8,   // leaves the function's code
    ENDS_BLOCK = 16,
};

// X(NAME, traits). The comments give the inputs, then the fields that matter.
// clang-format off
#define IR_OPS(X) \
    X(CONSTANT, IS_PURE)            /* value; in no block, and equal constants are one node */ \
    X(PARAMETER, 0)                 /* value: the register that it arrives in */ \
    X(PHI, 0) \
    X(GET_VARIABLE, 0)              /* value: which; build_ssa replaces these two */ \
    X(SET_VARIABLE, 0) \
    X(GET_SLOT, 0)                  /* value: which; a local that has to survive longjmp */ \
    X(SET_SLOT, 0) \
    X(REGION, IS_PURE)              /* address; value: the global or object that starts there */ \
    X(OFFSET, IS_PURE)              /* pointer, bytes: a sum that stays in the pointer's region */ \
    X(ADD, IS_PURE | COMMUTES) \
    X(SUB, IS_PURE) \
    X(MUL, IS_PURE | COMMUTES) \
    X(AND, IS_PURE | COMMUTES) \
    X(OR, IS_PURE | COMMUTES) \
    X(XOR, IS_PURE | COMMUTES) \
    X(SHL, IS_PURE)                 /* value, count modulo the width */ \
    X(SHR, IS_PURE) \
    X(SAR, IS_PURE) \
    X(ROTATE, IS_PURE)              /* to the left, by a constant */ \
    X(NEG, IS_PURE) \
    X(NOT, IS_PURE) \
    X(MUL_HIGH, IS_PURE | COMMUTES) /* the upper half of a signed 64-bit product */ \
    X(MUL_HIGH_UNSIGNED, IS_PURE | COMMUTES) \
    X(DIV, MAY_FAULT) \
    X(DIV_UNSIGNED, MAY_FAULT) \
    X(REM, MAY_FAULT) \
    X(REM_UNSIGNED, MAY_FAULT) \
    X(DIVIDE_WIDE, 0)               /* low, high, a greater divisor; detail: wants the remainder */ \
    X(POPCOUNT, IS_PURE) \
    X(LEADING_ZEROS, IS_PURE) \
    X(TRAILING_ZEROS, IS_PURE) \
    X(BYTE_SWAP, IS_PURE) \
    X(FLOAT_ADD, IS_PURE | COMMUTES) \
    X(FLOAT_SUB, IS_PURE) \
    X(FLOAT_MUL, IS_PURE | COMMUTES) \
    X(FLOAT_DIV, IS_PURE) \
    X(FLOAT_MIN, IS_PURE)           /* a < b ? a : b */ \
    X(FLOAT_MAX, IS_PURE)           /* a > b ? a : b */ \
    X(FLOAT_NEG, IS_PURE) \
    X(FLOAT_ABS, IS_PURE) \
    X(FLOAT_SQRT, IS_PURE) \
    X(FLOAT_ROUND, IS_PURE)         /* detail: the mode of SSE4's round */ \
    X(SPREAD, IS_PURE)              /* a vector with the input in each element */ \
    X(VECTOR, IS_PURE)              /* value: the Encoding of an SSE instruction */ \
    X(COMPARE, IS_PURE)             /* left, right; detail: a Condition */ \
    X(SELECT, IS_PURE)              /* comparison, if it holds, if not */ \
    X(EXTEND, IS_PURE)              /* detail: the Scalar that the input's low bits are */ \
    X(TRUNCATE, IS_PURE) \
    X(BITCAST, IS_PURE) \
    X(INT_TO_FLOAT, IS_PURE)        /* signed */ \
    X(FLOAT_TO_INT, IS_PURE) \
    X(FLOAT_CONVERT, IS_PURE) \
    X(LOAD, MAY_FAULT)              /* address; displacement; detail: a Scalar */ \
    X(STORE, MAY_FAULT)             /* address, value; likewise */ \
    X(MEASURE, MAY_FAULT)           /* address: the length of the string there */ \
    X(COPY, MAY_FAULT)              /* to, from; value: bytes; promote_objects replaces it */ \
    X(ZERO, MAY_FAULT)              /* address; value: bytes */ \
    X(PUT, 0)                       /* value: an offset in the Runtime to write the input at */ \
    X(TAKE, 0)                      /* value: an offset in the Runtime to read */ \
    X(HOST_LOAD, 0)                 /* an address of the host's, never the guest's; access */ \
    X(HOST_STORE, 0)                /* likewise, and the value */ \
    X(LOOKUP, 0)                    /* index, within bounds; lookup */ \
    X(CHARGE, 0)                    /* value: cycles */ \
    X(REFUND, 0)                    /* cycles that were charged for an arm not taken */ \
    X(CHECK_STACK, MAY_FAULT)       /* sp; value: how far below it a frame now reaches */ \
    X(COUNT, 0)                     /* value: the address of a profile's counter */ \
    X(CALL, IS_CALL)                /* sp, arguments; callee; displacement: from sp down to its own */ \
    X(CALL_INDIRECT, IS_CALL)       /* sp, arguments, pointer; value: the signature's id */ \
    X(CALL_MATH, IS_CALL)           /* floats; value: the address of a C function of them */ \
    X(CALL_HOST, IS_CALL)           /* builtin; its arguments are PUT and its result is TAKEn */ \
    X(JUMP, ENDS_BLOCK) \
    X(BRANCH, ENDS_BLOCK)           /* comparison: to the first successor if it holds */ \
    X(SWITCH, ENDS_BLOCK)           /* index, within bounds; table */ \
    X(RETURN, ENDS_BLOCK) \
    X(STOP, ENDS_BLOCK)             /* never reached */ \
    X(ADDRESS, IS_PURE)             /* from here on, only after select_instructions */ \
    X(UPDATE, MAY_FAULT)            /* operand; detail: the IrOp that is done in memory */ \
    X(SPEND, 0)                     /* value: cycles taken from the fuel register */ \
    X(TEST_FUEL, 0)                 /* likewise, and refuels when it is negative */ \
    X(MOVE, 0)
// clang-format on

typedef enum {
#define X(name, traits) IR_##name,
    IR_OPS(X)
#undef X
        IR_OP_COUNT
} IrOp;

extern const uint8_t ir_traits[IR_OP_COUNT];

// x86's numbers, so flipping the lowest bit negates. Floats use the unsigned ones: `above` and
// `above or equal` fail for a NaN, and their negations hold.
typedef enum {
    IF_BELOW = 2,
    IF_ABOVE_EQUAL,
    IF_EQUAL,
    IF_NOT_EQUAL,
    IF_BELOW_EQUAL,
    IF_ABOVE,
    IF_SIGN,
    IF_PARITY = 10,
    IF_NO_PARITY,
    IF_LESS,
    IF_GREATER_EQUAL,
    IF_LESS_EQUAL,
    IF_GREATER,
} Condition;

typedef struct Node Node;
typedef struct Block Block;
typedef struct Loop Loop;
typedef struct Unit Unit;
typedef struct Jit Jit;

typedef VECTOR(Node *) NodeList;
typedef VECTOR(Block *) BlockList;

// Where a node came from: an instruction, in one of Jit.frames.
typedef struct {
    uint32_t frame, pc;
} Origin;

// For each index, which of the block's successors to go to.
typedef struct {
    uint32_t count;
    uint32_t successors[];
} JumpTable;

typedef struct {
    uint32_t count;
    uint32_t label; // plus one, once it is in the pool
    int64_t entries[];
} LookupTable;

// A register, a stack slot, or one of these two.
typedef int32_t Location;
enum { NOWHERE = -1, IN_CONSTANT = -2 };

enum { INLINE_INPUTS = 3 };

struct Node {
    uint8_t op, type, detail;
    uint8_t operand_type; // of the first input
    bool is_safe : 1;     // cannot fault after all
    // After select_instructions: the last two inputs are a base and an index, and either may be
    // NULL. In arithmetic, the memory there is the last operand.
    bool has_address : 1;
    bool is_test : 1;       // compares by `and`
    bool steers_switch : 1; // see dispatch.c
    uint8_t scale : 2;      // log2 of the index's factor
    uint8_t access;         // the Scalar at the address
    uint16_t exponent;      // of an f80 constant, with its sign
    uint32_t id;
    uint32_t input_count;
    Node **inputs;
    union {
        int64_t value; // a 32-bit constant is sign-extended
        Unit *callee;
        const Builtin *builtin;
        const JumpTable *table;
        LookupTable *lookup;
    };
    union {
        uint32_t displacement;
        uint32_t source_region; // of a copy
    };
    union {
        uint32_t region;  // that a memory access stays in; 0 if unknown
        uint32_t read_pc; // of an update, whose origin is that of its store
        uint32_t label;   // of a switch's table; of a constant's place in the pool, plus one
    };
    Block *block;
    Node *previous, *next;
    union {
        Node *replacement; // users move to it when they are next visited
        int64_t pending;   // after place_fuel: cycles used but not yet taken from the register
    };
    Origin origin;
    uint32_t uses; // as of remove_dead_code
    Location location;
    union {
        Node *earlier_write; // in this block; see loads.c
        Node *copy;          // while its block is being duplicated
        Location *locations; // of the inputs, after allocate_registers
    };
    Node *inline_inputs[INLINE_INPUTS];
};

struct Block {
    Node *first, *last;
    BlockList predecessors, successors;
    uint32_t edge_hint; // where it probably is among its successor's predecessors
    bool is_cold;
    // The rest is set by analyze_flow.
    bool is_cycle_entry; // an edge comes back here
    uint32_t index;      // in Unit.blocks
    Block *dominator;
    uint32_t tree_start, tree_end; // a block dominates those whose start lies between
    Loop *loop;                    // the innermost
    uint32_t start;                // the position of its first node, for the register allocator
    float frequency;               // a guess, for each call
    uint32_t mark;
};

// A loop's blocks are Unit.blocks from its header's index up to `end`.
struct Loop {
    Block *header;
    Loop *parent;
    uint32_t index, end, depth, exit_count;
    bool has_inner_loop;
};

// A set of regions, of which several may share a bit.
typedef uint64_t AliasSet;
// One bit for each register.
typedef uint64_t RegisterSet;

// What becomes one native function: a guest function with others inlined into it.
struct Unit {
    Jit *jit;
    uint32_t function;
    // Stands for the function in indirect calls: it has no frame, and makes a direct call.
    bool is_adapter;
    bool runs_once;            // it is only called from outside all loops, as `main` is
    uint32_t known_sp;         // 0 unless all its calls are at one depth
    Node **constant_arguments; // in a specialised copy, for each parameter; else NULL
    Unit *next_copy;

    BlockList blocks;          // the entry is first
    VECTOR(Loop *) loops;      // outer before inner
    VECTOR(uint8_t) variables; // their types
    uint32_t node_count;       // with any that were removed since remove_dead_code
    uint32_t last_id, slot_count, marks;
    bool uses_setjmp, uses_alloca;
    bool has_new_edges; // since analyze_flow
    AliasSet writes;    // with all that it calls

    bool is_emitted;
    RegisterSet clobbers;
    uint32_t label, code_end, frame_bytes;
};

// A place to add nodes: before `before`, or at the block's end if that is NULL.
typedef struct ValueTable ValueTable;
typedef struct {
    Unit *unit;
    Block *block;
    Node *before;
    Origin origin;
    ValueTable *values; // shares equal nodes, unless it is NULL
} Cursor;

static inline bool has_trait(const Node *node, unsigned trait) {
    return ir_traits[node->op] & trait;
}

static inline bool is_constant(const Node *node) {
    return node->op == IR_CONSTANT;
}

static inline bool is_constant_of(const Node *node, int64_t value) {
    return node->op == IR_CONSTANT && node->value == value;
}

static inline bool may_fault(const Node *node) {
    return has_trait(node, MAY_FAULT) && !node->is_safe;
}

static inline bool is_division(const Node *node) {
    return node->op >= IR_DIV && node->op <= IR_REM_UNSIGNED;
}

static inline bool is_integer_type(IrType type) {
    return type == IR_I32 || type == IR_I64;
}

static inline unsigned type_bits(IrType type) {
    return type == IR_I32 || type == IR_F32 ? 32 : 64;
}

// An integer constant without its sign extension.
static inline uint64_t unsigned_value(const Node *constant) {
    return constant->type == IR_I32 ? (uint32_t)constant->value : (uint64_t)constant->value;
}

static inline bool is_power_of_two(uint64_t value) {
    return value && !(value & (value - 1));
}

static inline bool fits_32_bits(int64_t value) {
    return value == (int32_t)value;
}

static inline Node *resolved(Node *node) {
    while (node && node->replacement)
        node = node->replacement;
    return node;
}

// Of nodes that compare their first two inputs.
static inline bool is_same_comparison(const Node *a, const Node *b) {
    return a->inputs[0] == b->inputs[0] && a->inputs[1] == b->inputs[1] &&
           a->operand_type == b->operand_type && a->is_test == b->is_test;
}

static inline bool dominates(const Block *a, const Block *b) {
    return a->tree_start <= b->tree_start && b->tree_start < a->tree_end;
}

static inline bool loop_contains(const Loop *loop, const Block *block) {
    return loop->header->index <= block->index && block->index < loop->end;
}

static inline bool is_invariant(const Loop *loop, const Node *value) {
    return is_constant(value) || !loop_contains(loop, value->block);
}

static inline bool is_loop_header(const Block *block) {
    return block->loop && block->loop->header == block;
}

// Nodes lie in memory roughly in their order, and those of a long function outgrow the caches.
enum { PREFETCH_BYTES = 3072, CACHE_LINE_BYTES = 64 };

static inline Node *with_prefetch(Node *node, intptr_t distance) {
    __builtin_prefetch((void *)((uintptr_t)node + distance));
    __builtin_prefetch((void *)((uintptr_t)node + distance + CACHE_LINE_BYTES));
    return node;
}

// The body may remove `node`, and add nodes before it.
#define FOR_EACH_NODE(node, block)                                                \
    for (Node *node = (block)->first, *node##_next;                               \
         node && (node##_next = with_prefetch(node, PREFETCH_BYTES)->next, true); \
         node = node##_next)
#define FOR_EACH_NODE_BACKWARDS(node, block) \
    for (Node *node = (block)->last; node; node = with_prefetch(node, -PREFETCH_BYTES)->previous)
#define FOR_EACH_PHI(phi, block) \
    for (Node *phi = (block)->first; phi && phi->op == IR_PHI; phi = phi->next)
// The body may add to the list.
#define FOR_EACH(item, list)                                      \
    for (__typeof__(*(list).items) item = NULL, item##_at = NULL; \
         (uintptr_t)item##_at < (list).count &&                   \
         ((item = (list).items[(uintptr_t)item##_at]), true);     \
         item##_at = (__typeof__(item))((uintptr_t)item##_at + 1))

Condition swapped_condition(Condition condition);
// The type that holds a scalar, or half of an i128.
IrType type_of_scalar(Scalar scalar);
// In a load or store, u128 stands for sixteen bytes in a vector register.
Scalar scalar_of_type(IrType type);

Node *constant(Jit *jit, IrType type, int64_t value);
Node *f80_constant(Jit *jit, int64_t significand, uint16_t exponent);
// In no block yet, with its inputs NULL.
Node *new_node(Unit *unit, IrOp op, IrType type, uint32_t input_count);
void insert_node(Block *block, Node *before, Node *node);
void remove_node(Node *node);
void replace_node(Node *node, Node *replacement);
Node *follow_replacements(Node *node);
// Adds a node as it is. Inputs that are NULL are left out.
Node *add_node(Cursor *at, IrOp op, IrType type, Node *first, Node *second);
Node *first_after_phis(const Block *block);

Block *new_block(Unit *unit);
// Moves the node and what follows it to a new block, which takes over the successors.
Block *split_before(Unit *unit, Node *first);
// Leaves the phis of `to` to the caller.
void add_edge(Unit *unit, Block *from, Block *to);
void end_with_jump(Unit *unit, Block *from, Block *to);
uint32_t predecessor_index(const Unit *unit, const Block *block, const Block *predecessor);
void replace_predecessor(const Unit *unit, Block *block, const Block *old, Block *replacement);
// With its input to each phi. The last predecessor takes its place.
void remove_predecessor(Block *block, uint32_t index);
// Unequal to every block's mark.
uint32_t fresh_mark(Unit *unit);

uint32_t new_variable(Unit *unit, IrType type);
Node *get_variable(Cursor *at, uint32_t variable);
void set_variable(Cursor *at, uint32_t variable, Node *value);

static inline void resolve_inputs(Node *node) {
    for (uint32_t i = 0; i < node->input_count; i++)
        if (node->inputs[i] && UNLIKELY(node->inputs[i]->replacement))
            node->inputs[i] = follow_replacements(node->inputs[i]);
}

static inline Cursor cursor_before(Unit *unit, Node *node) {
    return (Cursor){.unit = unit, .block = node->block, .before = node, .origin = node->origin};
}
