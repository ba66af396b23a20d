// Carp's assembly as its machine sees it: every label, opcode and operand is one word.
#pragma once

#include "compiler/machines/words.h"

// X(NAME, mnemonic, operands): r a register, v a number, x either, t a label or an address, k a
// key. Up to PTOP the order is Carp's own, because a jump into an operand runs its value as an
// opcode. The rest are the earlier generation's forms.
#define CARP_INSTRUCTIONS(X)       \
    X(HALT, "halt", "v")           \
    X(NOP, "nop", "")              \
    X(LOADR, "loadr", "rv")        \
    X(LOAD, "load", "v")           \
    X(STORE, "store", "vv")        \
    X(MOV, "mov", "rr")            \
    X(ADD, "add", "")              \
    X(SUB, "sub", "")              \
    X(MUL, "mul", "")              \
    X(MOD, "mod", "")              \
    X(SHR, "shr", "")              \
    X(SHL, "shl", "")              \
    X(NOT, "not", "")              \
    X(XOR, "xor", "")              \
    X(OR, "or", "")                \
    X(AND, "and", "")              \
    X(INCR, "incr", "r")           \
    X(DECR, "decr", "r")           \
    X(INC, "inc", "")              \
    X(DEC, "dec", "")              \
    X(PUSHR, "pushr", "r")         \
    X(PUSH, "push", "v")           \
    X(POP, "pop", "r")             \
    X(CMP, "cmp", "")              \
    X(LT, "lt", "")                \
    X(GT, "gt", "")                \
    X(JZ, "jz", "t")               \
    X(RJZ, "rjz", "v")             \
    X(JNZ, "jnz", "t")             \
    X(RJNZ, "rjnz", "v")           \
    X(JMP, "jmp", "t")             \
    X(RJMP, "rjmp", "v")           \
    X(CALL, "call", "t")           \
    X(RET, "ret", "")              \
    X(PREG, "preg", "r")           \
    X(PTOP, "ptop", "")            \
    X(LOAD_REGISTER, "load", "rv") \
    X(GLOAD, "gload", "v")         \
    X(POP_GARBAGE, "pop", "")      \
    X(NOT_REGISTER, "not", "r")    \
    X(MOD_OPERANDS, "mod", "xx")   \
    X(CALL_COUNTED, "call", "tv")  \
    X(RET_VALUE, "ret", "x")       \
    X(DBS, "dbs", "kt")            \
    X(DBG, "dbg", "kr")            \
    X(HALT_PLAINLY, "halt", "")

typedef enum {
#define X(name, ...) CARP_##name,
    CARP_INSTRUCTIONS(X)
#undef X
        CARP_OPCODE_COUNT
} CarpOpcode;

typedef struct {
    const char *mnemonic, *operands;
} CarpForm;

extern const CarpForm carp_forms[CARP_OPCODE_COUNT];

// Numbered as Carp numbers them, after r0 to r9.
enum {
    CARP_AX = 10,
    CARP_BX,
    CARP_CX,
    CARP_DX,
    CARP_RX,
    CARP_IP,
    CARP_SP,
    CARP_FP,
    CARP_GBG,
    CARP_RUN,
    CARP_EXT,
    CARP_REGISTER_COUNT
};

extern const char *const carp_register_names[CARP_REGISTER_COUNT];

typedef enum {
    CARP_IS_LABEL,
    CARP_IS_OPCODE,
    CARP_IS_NUMBER,
    CARP_IS_REGISTER,
    CARP_IS_KEY
} CarpRole;

typedef struct {
    int64_t value;
    CarpRole role;
    const Word *source;
} CarpWord;

typedef struct {
    VECTOR(CarpWord) words;
    VECTOR(const char *) keys;
    uint32_t main_address;
    bool counts_arguments; // calls are of the earlier generation, and so are returns
} CarpProgram;

bool parse_carp(Diagnostics *diagnostics, const InputFile *file, CarpProgram *program);
