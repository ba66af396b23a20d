// Turns allocated nodes into machine code. An operand may be in a register, in a slot or constant,
// and the result's register may be any operand's: the emitter has temporaries of its own for that.
#pragma once

#include "vm/jit/runtime.h"
#include "vm/jit/x86.h"

// Code for after the function, to which a node jumps in a rare case.
typedef struct {
    const Node *node;
    uint32_t label, resume;
} Stub;

typedef struct {
    Assembler code;
    Jit *jit;
    Unit *unit;
    uint32_t first_block_label;
    VECTOR(Stub) stubs;
    NodeList pool;
    VECTOR(LookupTable *) lookups;
    VECTOR(CodeSite) sites;
    const Node *compared; // the node whose comparison the flags still hold
    // Labels.
    uint32_t enter, resume, refuel, deepen_stack, adapt_call, adapter_table;
} Emitter;

#define IN_RUNTIME(field) in_runtime(offsetof(Runtime, field))

static inline Encoding size_of_type(IrType type) {
    return type == IR_I64 ? WIDE : 0;
}

// The prefix that makes an SSE instruction work on one float of the type.
static inline Encoding scalar_prefix(IrType type) {
    return type == IR_F32 ? PREFIX_F3 : type == IR_F64 ? PREFIX_F2 : 0;
}

Operand pooled(Emitter *emitter, Node *value);
Operand pooled_lookup(Emitter *emitter, LookupTable *table);
// An integer constant is an immediate if it fits in one.
Operand operand_at(Emitter *emitter, Location location, Node *value);
Operand input_operand(Emitter *emitter, const Node *node, uint32_t input);
// Likewise, but never an immediate.
Operand input_place(Emitter *emitter, const Node *node, uint32_t input);
// The node's last operand, which is in guest memory if it has an address.
Operand right_operand(Emitter *emitter, const Node *node);
Operand address_operand(const Node *node);
// Call these just before an instruction that may fault, or just after a call.
CodeSite *add_site(Emitter *emitter, const Node *node, SiteKind kind);
void note_access(Emitter *emitter, const Node *node, Operand operand, SiteKind kind);

// Between any two places. `from` holds `value`.
void emit_move(Emitter *emitter, Operand to, Operand from, Node *value);
void emit_integer_node(Emitter *emitter, const Node *node);
void emit_float_node(Emitter *emitter, const Node *node);
void emit_x87_node(Emitter *emitter, const Node *node);
void emit_x87_move(Emitter *emitter, Operand to, Operand from);
// Sets the flags from the node's first two operands, and returns the condition to test.
Condition emit_comparison(Emitter *emitter, const Node *node);
void emit_float_comparison(Emitter *emitter, const Node *node);
void emit_x87_comparison(Emitter *emitter, const Node *node);

// Calls, fuel and the stack's limit.
void emit_runtime_node(Emitter *emitter, const Node *node);
void emit_stubs(Emitter *emitter);
void emit_thunks(Emitter *emitter);
void emit_unit(Emitter *emitter, Unit *unit);
void emit_pool(Emitter *emitter);

// Maps the code and a stack for it. NULL if the memory cannot be had.
Runtime *install_code(Emitter *emitter);
void dump_code(const Emitter *emitter, const Runtime *runtime);
