// The state that the parts of the translation from bytecode share.
#pragma once

#include "vm/jit/fold.h"
#include "vm/jit/runtime.h"

// A unit that has grown so large has only tiny calls inlined.
enum { MAX_UNIT_NODES = 6000 };

// `high` is NULL unless the value is an i128.
typedef struct {
    Node *low, *high;
} Value;

typedef struct {
    uint32_t pc;
    Block *block;
    int64_t charged_cycles;
} PendingBlock;

// One call that is being translated, inlined or not.
typedef struct Activation {
    struct Activation *caller;
    const VerifiedFunction *verified;
    const FunctionFacts *facts;
    uint32_t frame, nesting;
    uint32_t loop_depth;  // of the call, with its callers'
    uint32_t stack_depth; // bytes from the unit's sp down to this call's
    Node **objects;
    Node *caller_floor, *own_floor;
    Value *fixed_locals;       // for parameters that are never set
    uint32_t *local_variables; // the first of one or two, or slots in a function that uses setjmp
    uint32_t *stack_variables; // by depth and class, plus one
    Value *stack;
    uint32_t stack_count;
    Block **blocks; // by pc
    uint32_t *switch_scratch;
    VECTOR(PendingBlock) pending;
    Block *exit; // of an inlined call
    uint32_t result_variable;
    Block *full_call;       // where the other ways go, if only the base case is inlined
    int64_t charged_cycles; // on the way here; meaningful within a base case's tests
} Activation;

// The value that a variable is known to have in the block being filled.
typedef struct {
    const Block *block;
    Node *value;
} KnownValue;

typedef struct {
    Cursor at;
    Jit *jit;
    Unit *unit;
    Node *sp; // the unit's
    Activation *call;
    VECTOR(KnownValue) known;
} Translator;

static inline void push(Translator *translator, Value value) {
    translator->call->stack[translator->call->stack_count++] = value;
}

static inline void push_node(Translator *translator, Node *node) {
    push(translator, (Value){node, NULL});
}

static inline Value pop(Translator *translator) {
    return translator->call->stack[--translator->call->stack_count];
}

static inline Node *pop_node(Translator *translator) {
    return pop(translator).low;
}

// One variable, or two in a row for an i128.
uint32_t new_variables(Translator *translator, Scalar type);
Value read_variables(Translator *translator, uint32_t first, Scalar type);
void write_variables(Translator *translator, uint32_t first, Value value);

// Ends the block. The cursor goes on in the arm where the condition holds; the other is returned.
Block *branch_on(Translator *translator, Node *condition);
void jump_to(Translator *translator, uint32_t pc);
void charge(Translator *translator, int64_t cycles);
// Translates a call's body from the cursor on. An inlined one leaves the cursor after the call.
Value translate_body(Translator *translator, Activation *call, const Value *arguments);

// A choice between a quick way to a result and a rare one.
typedef struct {
    Block *rare, *join;
    Scalar type;
    uint32_t variable;
} Choice;

Choice begin_choice(Translator *translator, Scalar type);
void require_for_quick_way(Translator *translator, Choice *choice, Node *condition);
void end_quick_way(Translator *translator, Choice *choice, Value result);
Value end_rare_way(Translator *translator, Choice *choice, Value result);

void translate_operation(Translator *translator, const Instruction *instruction);
Value translate_wide(Translator *translator, const Instruction *instruction, Value a, Value b);
Value translate_conversion(Translator *translator, Scalar from, Scalar to, Value value);
void translate_switch(Translator *translator, const Instruction *instruction);
// Frames, memory accesses, alloca and setjmp.
void translate_memory(Translator *translator, const Instruction *instruction);
// Copies, or clears if `from` is NULL.
void add_block_access(Translator *translator, Node *to, Node *from, uint32_t size);
void open_frame(Translator *translator);
void close_frame(Translator *translator);

void translate_call(Translator *translator, const Instruction *instruction);
void translate_return(Translator *translator, Value result);
Value call_host(Translator *translator, const Builtin *builtin, const Value *arguments,
                uint32_t count, Scalar result);
// The arguments of a helper are one slot each.
Node *call_helper(Translator *translator, Helper helper, Scalar result, Node *first, Node *second,
                  Node *third);
// These leave the builtin's fixed cycles to the caller. False if it has to be called.
bool translate_memory_intrinsic(Translator *translator, const Builtin *builtin,
                                const Value *arguments, Value *result);
typedef enum { COMPARES_STRINGS, COMPARES_PREFIXES, COMPARES_MEMORY } Comparison;
Value compare_in_line(Translator *translator, const Builtin *builtin, const Value *arguments,
                      Comparison kind);
bool translate_intrinsic(Translator *translator, const Builtin *builtin, const Value *arguments,
                         Value *result);

// How many loops the instruction being translated is in, with those around inlined calls.
uint32_t current_loop_depth(const Translator *translator);
bool should_inline(Translator *translator, uint32_t function, const Value *arguments);
bool should_inline_base_case(Translator *translator, uint32_t function);
// The unit to call: the function's own, or a copy that knows some of these arguments.
Unit *unit_for_call(Translator *translator, uint32_t function, const Value *arguments,
                    uint32_t depth);
// The function that a constant pointer may be called as, or NO_INDEX.
uint32_t function_at(const Jit *jit, const Node *pointer);
