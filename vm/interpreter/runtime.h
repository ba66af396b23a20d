// The interpreter's state, and the work that is too rare to belong in its loop.
#pragma once

#include "vm/interpreter/operations.h"

typedef struct {
    // As of the last call out of the loop.
    const Operation *operation;
    char *frame;
    Routine *routines;
} Interpreter;

static inline FrameHeader *frame_header(char *frame) {
    return (FrameHeader *)frame - 1;
}

// Sets up machine->engine_state. Its frame is one from which the entry function can be called.
Interpreter *interpreter_begin(Machine *machine);
// Where the operation is in the bytecode.
Site interpreter_site(const Machine *machine, const Operation *operation);

// The part of a call that gives the callee its objects.
void enter_objects(Machine *machine, const VerifiedFunction *callee, FrameHeader *header);
void call_profiled_builtin(Machine *machine, const Builtin *builtin, const Slot *arguments,
                           Slot *result);
// Copies arguments to below `from`, as `callee` wants them, and returns where they start.
Slot *adapt_call(const Module *module, const Signature *caller, const VerifiedFunction *callee,
                 Slot *from);
const Operation *find_case(const CaseTable *table, uint64_t key);

static inline void call_builtin(Machine *machine, const Builtin *builtin, const Slot *arguments,
                                Slot *result) {
    if (UNLIKELY(machine->profile)) {
        call_profiled_builtin(machine, builtin, arguments, result);
        return;
    }
    machine->builtin = builtin;
    machine_charge(machine, builtin->cycles);
    builtin->function(machine, arguments, result);
}
