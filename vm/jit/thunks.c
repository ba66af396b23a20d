// The hand-made pieces of code between compiled code and the host.
#include "vm/jit/emitter.h"

enum { FXSAVE_BYTES = 512, SAVED_STATE = 0x0fae, FIELD_FXSAVE = 0, FIELD_FXRSTOR = 1 };

static Operand saved_register(Location reg) {
    return in_runtime(offsetof(Runtime, registers) + reg * sizeof(Slot));
}

static void transfer_registers(Assembler *code, RegisterSet registers, bool is_saving) {
    for (Location reg = 0; reg < ST0; reg++) {
        Encoding encoding = reg < XMM0
                                ? WIDE | (is_saving ? X86_STORE : X86_LOAD)
                                : PREFIX_F2 | (is_saving ? X86_STORE_VECTOR : X86_LOAD_VECTOR);
        if (registers >> reg & 1)
            x86_emit(code, encoding, reg, saved_register(reg));
    }
}

// For the start of a thunk that was called: the caller's rsp is just above the return address.
static void note_exit(Assembler *code, Location temporary) {
    x86_emit(code, WIDE | X86_LEA, temporary, in_memory(RSP, 8));
    x86_emit(code, WIDE | X86_STORE, temporary, IN_RUNTIME(exit_rsp));
}

// The first argument is the Runtime and the second is `argument`.
static void call_runtime(Assembler *code, uintptr_t function, Location argument) {
    x86_plain(code, X86_EMMS);
    x86_load(code, WIDE, RSI, in_register(argument));
    x86_emit(code, WIDE | X86_LEA, RDI, in_runtime(0));
    x86_load_constant(code, TEMPORARY, (int64_t)function);
    x86_emit(code, X86_INDIRECT, INDIRECT_CALL, in_register(TEMPORARY));
}

static void align_stack(Assembler *code) {
    x86_arithmetic(code, X86_AND, WIDE, in_register(RSP), immediate(-16));
}

static void store_fuel(Assembler *code) {
    x86_load(code, WIDE, TEMPORARY, IN_RUNTIME(machine));
    x86_emit(code, WIDE | X86_STORE, FUEL, in_memory(TEMPORARY, offsetof(Machine, fuel)));
}

// Called from C with the stack's top, the fuel and the entry's adapter.
static void emit_enter(Emitter *emitter) {
    Assembler *code = &emitter->code;
    x86_place_label(code, emitter->enter);
    x86_load(code, WIDE, RSP, in_register(RDI));
    x86_load(code, WIDE, FUEL, in_register(RSI));
    x86_load(code, WIDE, TEMPORARY, in_register(RDX));
    transfer_registers(code, INTEGER_REGISTERS | FLOAT_REGISTERS, false);
    x86_emit(code, X86_INDIRECT, INDIRECT_CALL, in_register(TEMPORARY));
    transfer_registers(code, ONLY(RAX) | ONLY(XMM0), true);
    store_fuel(code);
    call_runtime(code, (uintptr_t)runtime_finish, RSI);
}

static void emit_resume(Emitter *emitter) {
    Assembler *code = &emitter->code;
    x86_place_label(code, emitter->resume);
    x86_load(code, WIDE, RSP, in_register(RDI));
    x86_emit(code, X86_INDIRECT, INDIRECT_JUMP, in_register(RSI));
}

// Keeps every register, since a test of the fuel can be anywhere.
static void emit_refuel(Emitter *emitter) {
    Assembler *code = &emitter->code;
    RegisterSet kept = INTEGER_REGISTERS | ONLY(RSP);
    x86_place_label(code, emitter->refuel);
    transfer_registers(code, kept, true);
    note_exit(code, TEMPORARY);
    x86_arithmetic(code, X86_SUB, WIDE, in_register(RSP), immediate(FXSAVE_BYTES));
    align_stack(code);
    x86_emit(code, SAVED_STATE, FIELD_FXSAVE, in_memory(RSP, 0));
    call_runtime(code, (uintptr_t)runtime_refuel, FUEL);
    x86_load(code, WIDE, FUEL, in_register(RAX));
    x86_emit(code, SAVED_STATE, FIELD_FXRSTOR, in_memory(RSP, 0));
    transfer_registers(code, kept, false);
    x86_plain(code, X86_RET);
}

// The new sp, in the temporary, is either the lowest so far or below the floor. A recursion comes
// here at each level on its first way down, so the first case stays out of C.
static void emit_deepen_stack(Emitter *emitter) {
    Assembler *code = &emitter->code;
    uint32_t overflow = x86_new_label(code);
    x86_place_label(code, emitter->deepen_stack);
    x86_emit(code, WIDE | X86_STORE, RCX, saved_register(RCX));
    x86_load(code, WIDE, RCX, IN_RUNTIME(machine));
    x86_arithmetic(code, X86_CMP, 0, in_register(TEMPORARY),
                   in_memory(RCX, offsetof(Machine, stack_floor)));
    x86_jump(code, IF_BELOW, overflow);
    x86_emit(code, X86_STORE, TEMPORARY, in_memory(RCX, offsetof(Machine, stack_low)));
    x86_emit(code, X86_STORE, TEMPORARY, IN_RUNTIME(stack_limit));
    x86_load(code, WIDE, RCX, saved_register(RCX));
    x86_plain(code, X86_RET);
    x86_place_label(code, overflow);
    note_exit(code, TEMPORARY);
    align_stack(code);
    call_runtime(code, (uintptr_t)runtime_overflow, FUEL);
}

// Stands in for the callee of an indirect call whose pointer or signature is wrong.
static void emit_adapt_call(Emitter *emitter) {
    enum { FRAME_BYTES = 8 };
    Assembler *code = &emitter->code;
    x86_place_label(code, emitter->adapt_call);
    transfer_registers(code, INTEGER_REGISTERS | FLOAT_REGISTERS, true);
    note_exit(code, TEMPORARY);
    store_fuel(code);
    x86_arithmetic(code, X86_SUB, WIDE, in_register(RSP), immediate(FRAME_BYTES));
    call_runtime(code, (uintptr_t)runtime_adapt_call, RSP);
    transfer_registers(code, INTEGER_REGISTERS | FLOAT_REGISTERS, false);
    x86_emit(code, X86_INDIRECT, INDIRECT_CALL, in_register(RAX));
    VECTOR_PUSH(
        &emitter->jit->arena, &emitter->sites,
        (CodeSite){.offset = code->size, .frame_bytes = FRAME_BYTES, .origin = {NO_INDEX, 0}});
    transfer_registers(code, ONLY(RAX) | ONLY(XMM0), true);
    call_runtime(code, (uintptr_t)runtime_adapt_result, RSP);
    transfer_registers(code, ONLY(RAX) | ONLY(XMM0), false);
    x86_arithmetic(code, X86_ADD, WIDE, in_register(RSP), immediate(FRAME_BYTES));
    x86_plain(code, X86_RET);
}

void emit_thunks(Emitter *emitter) {
    uint32_t *labels[] = {&emitter->enter,        &emitter->resume,     &emitter->refuel,
                          &emitter->deepen_stack, &emitter->adapt_call, &emitter->adapter_table};
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        *labels[i] = x86_new_label(&emitter->code);
    emit_enter(emitter);
    emit_resume(emitter);
    emit_refuel(emitter);
    emit_deepen_stack(emitter);
    emit_adapt_call(emitter);
}
