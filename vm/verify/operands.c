// Verifies each instruction on its own, reachable or not: opcode, type and operands.
#include "vm/status.h"
#include "vm/verify/verifier.h"

static bool verify_index(Verifier *verifier, uint32_t index, uint32_t count, const char *what) {
    return index < count || REFUSE(verifier, "%s %u does not exist", what, index);
}

static bool fits_type(int64_t value, Scalar type) {
    if (type == SCALAR_I32)
        return value == (int32_t)value;
    return type != SCALAR_U32 || value == (uint32_t)value;
}

static bool verify_table(Verifier *verifier, const Function *function, const SwitchTable *table,
                         Scalar type) {
    uint64_t bias = (uint64_t)scalar_info[type].is_signed << 63;
    for (uint32_t i = 0; i < table->cases.count; i++) {
        const SwitchCase *range = &table->cases.items[i];
        if (!fits_type(range->low, type) || !fits_type(range->high, type))
            return REFUSE(verifier, "a case does not fit the type %s", scalar_info[type].suffix);
        uint64_t low = (uint64_t)range->low ^ bias;
        if (low > ((uint64_t)range->high ^ bias) || (i && low <= ((uint64_t)range[-1].high ^ bias)))
            return REFUSE(verifier, "the cases overlap or are not in ascending order");
        if (!verify_index(verifier, range->target, function->code.count, "jump target"))
            return false;
    }
    return verify_index(verifier, table->default_target, function->code.count, "jump target");
}

// A table has one user, so that no pass does work that grows faster than the module.
static bool verify_switch(Verifier *verifier, const Function *function,
                          const Instruction *instruction, bool *used_tables) {
    if (!verify_index(verifier, instruction->a, function->switches.count, "switch table"))
        return false;
    if (used_tables[instruction->a])
        return REFUSE(verifier, "switch table %u is used twice", instruction->a);
    used_tables[instruction->a] = true;
    return verify_table(verifier, function, &function->switches.items[instruction->a],
                        instruction->type);
}

static bool verify_first_operand(Verifier *verifier, const Function *function,
                                 const Instruction *instruction, bool *used_tables) {
    const Module *module = verifier->module;
    uint32_t a = instruction->a;
    switch (opcode_info[instruction->op].operands) {
    case OPERANDS_NONE:
        return a == 0 || REFUSE(verifier, "the instruction takes no operand");
    case OPERANDS_CONSTANT:
        return a <= (instruction->type == SCALAR_F80 ? UINT16_MAX : 0) ||
               REFUSE(verifier, "the constant has stray bits");
    case OPERANDS_LOCAL:
        return verify_index(verifier, a, function->locals.count, "local");
    case OPERANDS_OBJECT:
    case OPERANDS_OBJECT_OFFSET:
        return verify_index(verifier, a, function->objects.count, "object");
    case OPERANDS_GLOBAL_OFFSET:
        return verify_index(verifier, a, module->globals.count, "global");
    case OPERANDS_FUNCTION:
        return verify_index(verifier, a, module->functions.count, "function");
    case OPERANDS_SIGNATURE:
        return verify_index(verifier, a, module->signatures.count, "signature");
    case OPERANDS_ALIGNMENT:
        return is_alignment(a) ||
               REFUSE(verifier, "the alignment is not a power of two up to %d", MAX_ALIGNMENT);
    case OPERANDS_SOURCE_TYPE:
        return is_value_type(a) || REFUSE(verifier, "no value has the type to convert from");
    case OPERANDS_TARGET:
        return verify_index(verifier, a, function->code.count, "jump target");
    case OPERANDS_TABLE:
        return verify_switch(verifier, function, instruction, used_tables);
    case OPERANDS_FAULT:
        return (a < FAULT_KIND_COUNT && fault_status(a) == STATUS_RUNTIME_ERROR) ||
               REFUSE(verifier, "a program cannot raise that fault");
    case OPERANDS_OFFSET:
    case OPERANDS_SIZE:
    case OPERANDS_ELEMENTS:
        break;
    }
    return true;
}

static bool verify_instruction(Verifier *verifier, const Function *function,
                               const Instruction *instruction, bool *used_tables) {
    if (instruction->op >= OPCODE_COUNT)
        return REFUSE(verifier, "opcode %u does not exist", instruction->op);
    const OpcodeInfo *info = &opcode_info[instruction->op];
    if (instruction->type >= SCALAR_COUNT)
        return REFUSE(verifier, "type %u does not exist", instruction->type);
    if (!(info->types >> instruction->type & 1))
        return REFUSE(verifier, "'%s' cannot have the type %s", info->mnemonic,
                      scalar_info[instruction->type].suffix);
    if (instruction->flags & ~ALL_FLAGS)
        return REFUSE(verifier, "the instruction has unknown flags");
    if (instruction->b && !operands_use_b(info->operands))
        return REFUSE(verifier, "'%s' takes no second operand", info->mnemonic);
    return verify_first_operand(verifier, function, instruction, used_tables);
}

bool verify_operands(Verifier *verifier, VerifiedFunction *verified) {
    const Function *function = verified->function;
    bool *used_tables = ARENA_ARRAY(verifier->arena, bool, function->switches.count);
    for (uint32_t pc = 0; pc < function->code.count; pc++) {
        const Instruction *instruction = &function->code.items[pc];
        verifier->pc = pc;
        if (!verify_instruction(verifier, function, instruction, used_tables))
            return false;
        Opcode op = instruction->op;
        verified->uses_setjmp |= op == OP_SETJMP;
        verified->uses_alloca |= op == OP_ALLOCA || op == OP_MARK || op == OP_RELEASE;
        if (op == OP_FUNCTION)
            verifier->functions[instruction->a].is_address_taken = true;
    }
    return true;
}
