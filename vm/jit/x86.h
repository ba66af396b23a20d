// Encodes x86-64 instructions into a growing buffer, with labels.
#pragma once

#include "vm/jit/jit.h"
#include "vm/jit/registers.h"

typedef enum {
    OPERAND_REGISTER,
    OPERAND_IMMEDIATE,
    OPERAND_MEMORY,  // base, index and offset; either register may be NOWHERE
    OPERAND_GUEST,   // likewise, added in 32 bits so that it stays in the guest's window
    OPERAND_RUNTIME, // an offset in the Runtime
    OPERAND_LABEL,
} OperandForm;

typedef struct {
    uint8_t form, scale;
    int8_t base, index;
    int32_t value; // the immediate, offset or label
} Operand;

// An opcode of up to three bytes, its first in the highest, with these above it.
typedef uint32_t Encoding;
enum {
    WIDE = 1 << 24,         // REX.W
    BYTE_FIELD = 1 << 25,   // the register field names a byte register
    BYTE_OPERAND = 1 << 26, // the other operand does
    PREFIX_66 = 1 << 27,
    PREFIX_F2 = 1 << 28,
    PREFIX_F3 = 1 << 29,
};

// The first eight are the arithmetic group, by their numbers there.
typedef enum { X86_ADD, X86_OR, X86_AND = 4, X86_SUB, X86_XOR, X86_CMP } Arithmetic;

enum {
    X86_STORE_BYTE = 0x88,
    X86_STORE = 0x89,
    X86_LOAD = 0x8b,
    X86_LOAD_BYTE = 0x0fb6, // with zeros above it
    X86_LEA = 0x8d,
    X86_STORE_IMMEDIATE = 0xc7,
    X86_RET = 0xc3,
    X86_UNARY = 0xf7,    // with the operation in the register field
    X86_INDIRECT = 0xff, // likewise
    X86_CMOV = 0x0f40,
    X86_SET = 0x0f90,
    X86_LOAD_VECTOR = 0x0f10, // a prefix makes these two scalar
    X86_STORE_VECTOR = 0x0f11,
    X86_MOVE_VECTOR = 0x0f28,
    X86_XOR_VECTOR = 0x0f57,
    X86_TO_VECTOR = PREFIX_66 | 0x0f6e,
    X86_FROM_VECTOR = PREFIX_66 | 0x0f7e,
    X86_EMMS = 0x0f77,
    X86_UD2 = 0x0f0b,
};
enum { INDIRECT_INCREMENT = 0, INDIRECT_CALL = 2, INDIRECT_JUMP = 4 };
enum { ALWAYS = 16 }; // in place of a Condition

typedef struct {
    uint32_t offset, label;
    // A relative field counts from `origin`. If that is 0 the field is an address of 8 bytes.
    uint32_t origin;
} Fixup;

typedef struct {
    Jit *jit;
    uint8_t *code;
    uint32_t size, capacity;
    VECTOR(uint32_t) labels; // offsets, or NO_INDEX until they are placed
    VECTOR(Fixup) fixups;
} Assembler;

static inline Operand in_register(Location reg) {
    return (Operand){.form = OPERAND_REGISTER, .base = (int8_t)reg};
}

static inline Operand immediate(int32_t value) {
    return (Operand){.form = OPERAND_IMMEDIATE, .value = value};
}

static inline Operand in_memory(Location base, int32_t offset) {
    return (Operand){
        .form = OPERAND_MEMORY, .base = (int8_t)base, .index = NOWHERE, .value = offset};
}

static inline Operand in_runtime(size_t offset) {
    return (Operand){.form = OPERAND_RUNTIME, .value = (int32_t)offset};
}

static inline Operand at_label(uint32_t label) {
    return (Operand){.form = OPERAND_LABEL, .value = (int32_t)label};
}

static inline bool is_in(Operand operand, Location reg) {
    return operand.form == OPERAND_REGISTER && operand.base == reg;
}

static inline bool reads_register(Operand operand, Location reg) {
    bool is_address = operand.form == OPERAND_MEMORY || operand.form == OPERAND_GUEST;
    return is_in(operand, reg) || (is_address && (operand.base == reg || operand.index == reg));
}

void x86_bytes(Assembler *code, uint64_t value, unsigned count);
// An instruction without operands.
void x86_plain(Assembler *code, Encoding encoding);
// `field` is a register, or part of the opcode.
void x86_emit(Assembler *code, Encoding encoding, int field, Operand operand);
void x86_with_immediate(Assembler *code, Encoding encoding, int field, Operand operand,
                        int32_t value, unsigned bytes);
// A BMI instruction of the 0f38 map, with its extra register.
void x86_vex(Assembler *code, Encoding encoding, int field, Location extra, Operand operand);

// `size` is WIDE or 0; for memory, also PREFIX_66 or BYTE_OPERAND. One operand is no memory.
void x86_arithmetic(Assembler *code, Arithmetic op, Encoding size, Operand target, Operand source);
// These two leave the flags alone. A move to the same register is left out.
void x86_load(Assembler *code, Encoding size, Location reg, Operand source);
void x86_load_constant(Assembler *code, Location reg, int64_t value);

uint32_t x86_new_label(Assembler *code);
void x86_place_label(Assembler *code, uint32_t label);
void x86_jump(Assembler *code, unsigned condition, uint32_t label);
void x86_call(Assembler *code, uint32_t label);
void x86_address_of(Assembler *code, uint32_t label);
void x86_padding(Assembler *code, uint32_t alignment);
// Completes the code, for the address that it will run at.
void x86_resolve_labels(Assembler *code, uintptr_t address);
