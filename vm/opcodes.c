// The instruction table, and what follows from an instruction alone.
#include "vm/opcodes.h"

enum { BYTES_PER_CYCLE = 8 };

const OpcodeInfo opcode_info[OPCODE_COUNT] = {
#define X(name, ...) {__VA_ARGS__},
    OPCODES(X)
#undef X
};

uint64_t instruction_cycles(const Instruction *instruction, uint32_t pc) {
    uint64_t cycles = opcode_info[instruction->op].cycles;
    if (instruction->op == OP_COPY || instruction->op == OP_ZERO)
        return cycles + instruction->a / BYTES_PER_CYCLE;
    return cycles + (instruction->op == OP_JUMP && instruction->a <= pc);
}

void instruction_constant(const Instruction *instruction, Slot value[2]) {
    value[0].i64 = instruction->b;
    value[1].i64 = 0;
    if (instruction->type == SCALAR_F80)
        value[1].u64 = (uint16_t)instruction->a;
    else if (instruction->type == SCALAR_I128 && instruction->b < 0)
        value[1].i64 = -1;
}
