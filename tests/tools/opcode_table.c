// Prints the table of instructions in docs/bytecode.md, which a test compares with it.
#include "vm/opcodes.h"

#include <stdio.h>

static const char *const operand_syntax[] = {
    [OPERANDS_NONE] = "",
    [OPERANDS_CONSTANT] = " VALUE",
    [OPERANDS_LOCAL] = " LOCAL",
    [OPERANDS_OBJECT] = " OBJECT",
    [OPERANDS_OBJECT_OFFSET] = " OBJECT [+N]",
    [OPERANDS_GLOBAL_OFFSET] = " DATA [+N]",
    [OPERANDS_FUNCTION] = " FUNCTION",
    [OPERANDS_SIGNATURE] = " SIGNATURE",
    [OPERANDS_OFFSET] = " [+N]",
    [OPERANDS_SIZE] = " BYTES",
    [OPERANDS_ALIGNMENT] = " ALIGNMENT",
    [OPERANDS_ELEMENTS] = " BYTES [, COUNT]",
    [OPERANDS_SOURCE_TYPE] = " S",
    [OPERANDS_TARGET] = " LABEL",
    [OPERANDS_TABLE] = " CASES",
    [OPERANDS_FAULT] = " FAULT",
};

static const char *types_name(uint32_t types) {
    return types == TYPES_WORD      ? "word"
           : types == TYPES_INTEGER ? "integer"
           : types == TYPES_NUMBER  ? "number"
           : types == TYPES_ANY     ? "any"
                                    : "";
}

int main(void) {
    puts("| Code | Instruction | `T` | Stack | Cycles | Meaning |\n|---|---|---|---|---|---|");
    for (int op = 0; op < OPCODE_COUNT; op++) {
        const OpcodeInfo *info = &opcode_info[op];
        printf("| %d | `%s%s%s` | %s | `%s→%s` | %u | %s |\n", op, info->mnemonic,
               info->types == TYPES_NONE ? "" : ".T", operand_syntax[info->operands],
               types_name(info->types), info->pops, info->pushes, info->cycles, info->meaning);
    }
    return 0;
}
