// The translator's picture of the operand stack. A value is not computed or moved when it is
// pushed, but described, so that the operation which uses it can take it from where it is.
#pragma once

#include "vm/interpreter/operations.h"

#define SLOT_BYTES ((SlotOffset)sizeof(Slot))

typedef enum { IN_SLOT, IS_CONSTANT, IS_ADDRESS } OperandForm;

// An operand refers only to locals, the header, its own slots, and homes lower on the stack.
typedef struct {
    OperandForm form;
    bool is_wide;    // then always IN_SLOT
    SlotOffset home; // where the value belongs on the stack
    SlotOffset slot; // IN_SLOT: where it is; IS_ADDRESS: the base
    Slot constant;
    int32_t offset;
    uint32_t scale; // 0 if the address has no index
    SlotOffset index;
    Scalar index_type;
} Operand;

// More than this many descriptions at once are rare, and would make `set` search further.
enum { MAX_PENDING = 16 };

typedef struct {
    Machine *machine;
    const Module *module;
    const VerifiedFunction *verified;
    Routine *routines;
    const void *const *handlers;
    uint32_t pc;
    VECTOR(Operation) code;
    VECTOR(uint32_t) pcs;
    SlotOffset *local_slots;
    SlotOffset stack_base, spare_base;
    const StackShape *settled;    // the part of the stack whose values are at home
    Operand pending[MAX_PENDING]; // the rest
    uint32_t pending_count;
    // The last operation wrote the top operand's home, and could write elsewhere instead.
    bool can_redirect;
} Translator;

// The pointer is good until the next operation is added.
Operation *add_operation(Translator *translator, OperationKind kind, Operation operation);

// The lowest slot that the operand stack occupies.
SlotOffset stack_top(const Translator *translator);
void push_operand(Translator *translator, Operand operand);
// Adds an operation whose result, in `d`, is the new top of the stack.
void push_result(Translator *translator, OperationKind kind, Operation operation,
                 ValueClass result);
Operand pop_operand(Translator *translator);

// A slot that holds a popped operand. Of several, ask for the upper ones first.
SlotOffset operand_slot(Translator *translator, Operand *operand);
// Puts a popped operand in a slot, by changing the last operation where it can.
void move_operand(Translator *translator, const Operand *operand, SlotOffset to);
// Makes a popped pointer IS_ADDRESS, and adds `bytes` to it.
void offset_address(Translator *translator, Operand *pointer, int64_t bytes);
void index_address(Translator *translator, Operand *pointer, Operand *index, Scalar type,
                   uint32_t scale);

// Sends every operand home, as the end of a block needs.
void settle_stack(Translator *translator);
// Sends the top `count` home, and all that rely on the slots that a callee overwrites.
void settle_for_call(Translator *translator, uint32_t count);
// Sends home those that depend on a local, before it changes.
void settle_users(Translator *translator, SlotOffset local);

// Translates `add` to `convert`. Returns false for other instructions.
bool translate_arithmetic(Translator *translator, const Instruction *instruction);
// Pops the operands of an integer or f64 comparison and adds a branch on it, if there is one.
Operation *add_compare_branch(Translator *translator, Opcode comparison, Scalar type,
                              bool when_true);
