// Checks a module from any source, and works out what the engines need to run it.
#pragma once

#include "vm/builtin.h"
#include "vm/module.h"

// Operand stacks are shared lists, so equal stacks are the same pointer.
typedef struct StackShape {
    const struct StackShape *below; // NULL in the empty stack
    ValueClass top;                 // CLASS_VOID in the empty stack
    uint32_t depth, slots;
} StackShape;

// Objects up to this size are cleared by each call. Clearing larger ones would turn a recursive
// function with a big scratch array quadratic, so they lie with `alloca`'s memory and keep what
// was last written there. Engines never leave out a write to that area.
enum { LARGEST_CLEARED_OBJECT = 4096 };

typedef struct {
    uint32_t offset; // from the frame's base, or from its base in the large area
    bool is_large;
} ObjectPlace;

// A call does this on every engine (the names are Machine's):
//     sp -= stack_bytes; fault if sp < stack_floor;          [then stack_low = min(stack_low, sp)]
//     base = align_up(sp, frame_alignment); clear frame_bytes at base;
//     if (large_bytes) large_base = machine_alloca(large_bytes, large_alignment);
// and its return puts sp and stack_floor back. sp is always a multiple of 16.
typedef struct {
    const Function *function;
    const Builtin *builtin; // for an import
    // Equal for signatures with the same classes.
    uint32_t signature_id;
    uint32_t parameter_slots;
    // Before each instruction; NULL where it cannot be reached.
    const StackShape **stacks;
    // At each instruction that starts a block, that block's cycles; else NOT_A_BLOCK. Blocks start
    // at 0, at jump targets, and after jumps, returns, traps and `setjmp`; calls do not end them.
    // Entering a block charges all of it.
    const int64_t *block_cycles;
    // Charged by each call, before the first block: clearing the frame and the locals.
    uint32_t entry_cycles;
    uint32_t max_stack_slots;
    const ObjectPlace *objects;
    uint32_t frame_bytes, frame_alignment; // frame_bytes is a multiple of 16
    uint64_t large_bytes;
    uint32_t large_alignment;
    // The frame, and room for locals, operands and a return address, though engines keep those
    // out of the guest's reach.
    uint32_t stack_bytes;
    // Where this function's instructions start when all the module's are numbered in a row.
    uint32_t first_address;
    bool uses_setjmp, uses_alloca, is_address_taken;
} VerifiedFunction;

enum { NOT_A_BLOCK = -1 };

typedef struct Program {
    const Module *module;
    const VerifiedFunction *functions;
    const uint32_t *signature_ids; // for each of Module.signatures
    uint32_t instruction_count;
    // Read-only globals lie from STATIC_BASE, and the others from data_start, a page boundary.
    // Addresses mean something only if static_bytes is within the heap limit.
    const uint32_t *global_addresses;
    uint64_t data_start, data_end, static_bytes;
    bool calls_host_functions;
} Program;

typedef struct {
    char message[200];
    uint32_t function, pc; // NO_INDEX where they do not apply
} VerifyError;

// The program lives in the module's arena. Imports are looked up among `host_functions` and then
// among the builtins. Returns NULL, with the reason, for a module that may not run.
const Program *verify_module(const Module *module, const Builtin *host_functions,
                             size_t host_function_count, VerifyError *error);
