// What Carp and miniVM have in common: registers and a stack of 64-bit words.
#include "compiler/machines/stack_machine.h"

#include "base/text.h"

static const Scalar WORD = SCALAR_I64;

void emit_word(Builder *builder, int64_t value) {
    emit(builder, OP_CONST, WORD, 0, value);
}

void emit_call(Builder *builder, uint32_t function) {
    emit(builder, OP_CALL, SCALAR_VOID, function, 0);
}

void emit_read(Builder *builder, uint32_t global) {
    emit(builder, OP_GLOBAL, SCALAR_VOID, global, 0);
    emit(builder, OP_LOAD, WORD, 0, 0);
}

void emit_write(Builder *builder, uint32_t global) {
    emit(builder, OP_GLOBAL, SCALAR_VOID, global, 0);
    emit(builder, OP_SWAP, SCALAR_VOID, 0, 0);
    emit(builder, OP_STORE, WORD, 0, 0);
}

void emit_require(Builder *builder, FaultKind fault) {
    emit(builder, OP_JUMP_IF, SCALAR_I32, current_function(builder)->code.count + 2, 0);
    emit(builder, OP_TRAP, SCALAR_VOID, fault, 0);
}

void emit_print_top(StackMachine *machine) {
    emit_call(&machine->builder, machine->pop);
    emit(&machine->builder, OP_DUP, SCALAR_VOID, 0, 0);
    emit_call(&machine->builder, machine->push);
    emit_call(&machine->builder, machine->print);
}

void emit_binary(StackMachine *machine, Opcode op) {
    Builder *builder = &machine->builder;
    emit_call(builder, machine->pop);
    if (op == OP_SHL || op == OP_SHR)
        emit(builder, OP_CONVERT, SCALAR_I32, WORD, 0);
    emit_call(builder, machine->pop);
    emit(builder, OP_SWAP, SCALAR_VOID, 0, 0);
    builder->flags = FLAG_WRAPS;
    emit(builder, op, WORD, 0, 0);
    if (op >= OP_EQ && op <= OP_GE)
        emit(builder, OP_CONVERT, WORD, SCALAR_I32, 0);
    emit_call(builder, machine->push);
}

uint32_t add_register(Builder *builder, const char *name) {
    uint32_t global = add_global(builder, name, sizeof(int64_t), sizeof(int64_t));
    name_variable(builder, name, scalar_debug_type(builder, WORD), STORAGE_GLOBAL, global);
    return global;
}

static uint32_t start_helper(Builder *builder, const char *name, Scalar result,
                             uint32_t parameter_count) {
    builder->function = add_function(builder, name, result, &WORD, parameter_count);
    current_function(builder)->is_library = true;
    return builder->function;
}

static void emit_argument(Builder *builder) {
    emit(builder, OP_GET, SCALAR_VOID, 0, 0);
}

static void emit_return(Builder *builder) {
    emit(builder, OP_RETURN, SCALAR_VOID, 0, 0);
}

// Pops a word, and faults unless it compares so with the bound.
static void emit_bound(Builder *builder, Opcode comparison, Scalar type, int64_t bound,
                       FaultKind fault) {
    emit_word(builder, bound);
    emit(builder, comparison, type, 0, 0);
    emit_require(builder, fault);
}

static void emit_move_sp(StackMachine *machine, int64_t words) {
    emit_read(&machine->builder, machine->sp);
    emit_word(&machine->builder, words);
    emit(&machine->builder, OP_ADD, SCALAR_U64, 0, 0);
    emit_write(&machine->builder, machine->sp);
}

static void add_helpers(StackMachine *machine, uint32_t capacity) {
    Builder *builder = &machine->builder;
    machine->word_at = start_helper(builder, "word_at", SCALAR_PTR, 1);
    emit_argument(builder);
    emit_bound(builder, OP_LT, SCALAR_U64, capacity, FAULT_OUT_OF_BOUNDS);
    emit(builder, OP_GLOBAL, SCALAR_VOID, machine->stack, 0);
    emit_argument(builder);
    emit(builder, OP_INDEX, WORD, sizeof(int64_t), 0);
    emit_return(builder);

    machine->push = start_helper(builder, "push", SCALAR_VOID, 1);
    emit_read(builder, machine->sp);
    emit_bound(builder, OP_LT, WORD, capacity, FAULT_STACK_OVERFLOW);
    emit_read(builder, machine->sp);
    emit_call(builder, machine->word_at);
    emit_argument(builder);
    emit(builder, OP_STORE, WORD, 0, 0);
    emit_move_sp(machine, 1);
    emit_return(builder);

    machine->pop = start_helper(builder, "pop", WORD, 0);
    emit_read(builder, machine->sp);
    emit_bound(builder, OP_GT, WORD, 0, FAULT_STACK_UNDERFLOW);
    emit_move_sp(machine, -1);
    emit_read(builder, machine->sp);
    emit_call(builder, machine->word_at);
    emit(builder, OP_LOAD, WORD, 0, 0);
    emit_return(builder);

    machine->print = start_helper(builder, "print", SCALAR_VOID, 1);
    emit_argument(builder);
    emit_variadic_list(builder, &WORD, 1);
    emit(builder, OP_GLOBAL, SCALAR_VOID, add_string(builder, bytes_of("%ld\n")), 0);
    emit_call(builder, add_import(builder, builtin_find("printf")));
    emit_return(builder);
}

StackMachine start_stack_machine(const Diagnostics *diagnostics, uint32_t capacity) {
    StackMachine machine = {.builder = start_module(diagnostics)};
    Builder *builder = &machine.builder;
    builder->module->entry = add_function(builder, "main", WORD, NULL, 0);
    machine.sp = add_register(builder, "sp");
    machine.stack = add_global(builder, "stack", capacity * sizeof(int64_t), sizeof(int64_t));
    add_helpers(&machine, capacity);
    builder->function = builder->module->entry;
    return machine;
}

Module *finish_stack_machine(StackMachine *machine) {
    Builder *builder = &machine->builder;
    builder->position = (Position){0};
    name_variable(builder, "stack", array_debug_type(builder, WORD, LENGTH_GLOBAL, machine->sp),
                  STORAGE_GLOBAL, machine->stack);
    return builder->module;
}
