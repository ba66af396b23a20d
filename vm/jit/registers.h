// The x86-64 registers as the allocator sees them, and how guest functions call each other.
//
// A guest call keeps no register for its caller, who spills what it needs and knows from
// Unit.clobbers which registers a finished callee leaves alone. Arguments lie in the Runtime's
// transfer slots as they do for a builtin, but for those that find a register here.
#pragma once

#include "vm/jit/ir.h"

// clang-format off
enum {
    RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15,
    XMM0, XMM15 = XMM0 + 15,
    // Six of the x87 registers, used as a flat file. The other two are for pushing onto.
    ST0, REGISTER_COUNT = ST0 + 6,
    SPARE_SLOT = 63, // Runtime.spare
    FIRST_SLOT,
    // The emitter's own, which never hold a value from one node to the next.
    TEMPORARY = RAX, FLOAT_TEMPORARY = XMM15,
    FUEL = R15,
    // In an indirect call.
    CALLED_POINTER = RBX, CALLER_SIGNATURE = RBP,
};
// clang-format on

#define ONLY(reg) ((RegisterSet)1 << ((reg)&63))
#define INTEGER_REGISTERS (0xffffULL & ~(ONLY(TEMPORARY) | ONLY(RSP) | ONLY(FUEL)))
#define FLOAT_REGISTERS (0x7fffULL << XMM0)
#define X87_REGISTERS (0x3fULL << ST0)
#define ALL_REGISTERS (INTEGER_REGISTERS | FLOAT_REGISTERS | X87_REGISTERS)
#define KEPT_BY_HOST (ONLY(RBX) | ONLY(RBP) | ONLY(R12) | ONLY(R13) | ONLY(R14))

typedef enum { BANK_INTEGER, BANK_FLOAT, BANK_X87, BANK_COUNT } Bank;

static inline Bank bank_of(IrType type) {
    return is_integer_type(type) ? BANK_INTEGER : type == IR_F80 ? BANK_X87 : BANK_FLOAT;
}

static inline RegisterSet registers_of(Bank bank) {
    return bank == BANK_INTEGER ? INTEGER_REGISTERS
           : bank == BANK_FLOAT ? FLOAT_REGISTERS
                                : X87_REGISTERS;
}

static inline bool is_register(Location location) {
    return location >= 0 && location < REGISTER_COUNT;
}

typedef struct {
    uint8_t integers, floats;
} ArgumentCounts;

enum { INTEGER_ARGUMENTS = 9, FLOAT_ARGUMENTS = 8 };
// The frame starts with the locals of a function that uses setjmp.
enum { LOCAL_SLOT_BYTES = 16 };

// The register of the next argument, or NOWHERE. The callee's sp is the first; an i128 is two.
static inline Location next_argument(ArgumentCounts *used, IrType type) {
    static const uint8_t order[INTEGER_ARGUMENTS] = {RDI, RSI, RCX, R8, R9, R10, R11, RDX, R12};
    if (is_integer_type(type))
        return used->integers < INTEGER_ARGUMENTS ? order[used->integers++] : NOWHERE;
    return type != IR_F80 && used->floats < FLOAT_ARGUMENTS ? XMM0 + used->floats++ : NOWHERE;
}

// An f80 result, and the upper half of an i128, are in the transfer slots.
static inline Location result_register(IrType type) {
    return is_integer_type(type) ? RAX : XMM0;
}

// The registers that the node's own code overwrites, apart from its result.
RegisterSet clobbers_of(const Unit *unit, const Node *node);
