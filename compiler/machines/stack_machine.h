// What Carp and miniVM have in common: registers and a stack of 64-bit words. They are globals, so
// a trace shows the guest machine's own state; each of its instructions is one step.
#pragma once

#include "compiler/machines/builder.h"

typedef struct {
    Builder builder;
    uint32_t sp, stack;        // globals
    uint32_t push, pop, print; // functions: (i64), () -> i64, (i64)
    uint32_t word_at;          // a function from a place on the stack (i64) to its address
} StackMachine;

// Leaves the builder in `main`, which returns an i64.
StackMachine start_stack_machine(const Diagnostics *diagnostics, uint32_t capacity);
uint32_t add_register(Builder *builder, const char *name);
// Adds `stack` to what a trace shows, after the registers.
Module *finish_stack_machine(StackMachine *machine);

void emit_word(Builder *builder, int64_t value);
void emit_call(Builder *builder, uint32_t function);
void emit_read(Builder *builder, uint32_t global);
// Pops into the register.
void emit_write(Builder *builder, uint32_t global);
// Pops an i32, and faults if it is zero.
void emit_require(Builder *builder, FaultKind fault);
// Prints the top of the guest's stack, leaving it there.
void emit_print_top(StackMachine *machine);
// Replaces the guest's top two words by the result of an arithmetic instruction or a comparison.
void emit_binary(StackMachine *machine, Opcode op);
