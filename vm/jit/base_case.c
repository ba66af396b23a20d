// Finds the part of a function that is worth inlining when the whole is not: the tests at its
// start, and the short ways from those to a return. Half the calls of a recursion end there.
//
// The tests change nothing, so a call that fails them can take back their cycles and start again
// in the function's own code. They form a tree, which makes those cycles a constant on each way.
#include "vm/jit/jit.h"

enum { LARGEST_BASE_CASE = 60 }; // in instructions

// Sizes of what would be inlined from an instruction on, with a shared tail counted for each way
// to it. Zero if there is nothing.
typedef struct {
    uint8_t whole; // every way leads straight to a return
    uint8_t part;  // some way does
} Reach;

static bool is_repeatable(Opcode op) {
    switch (op) {
    case OP_NOP ... OP_GLOBAL:
    case OP_FUNCTION ... OP_LOAD:
    case OP_ADD ... OP_JUMP_UNLESS:
        return true;
    default:
        return false;
    }
}

static Reach reach_from(const Instruction *instruction, uint32_t pc, const Reach *reaches) {
    if (instruction->op == OP_RETURN)
        return (Reach){1, 1};
    if (!is_repeatable(instruction->op) && instruction->op != OP_STORE)
        return (Reach){0};
    uint32_t successors[2], count = 0, size = 0;
    if (opcode_falls_through(instruction->op))
        successors[count++] = pc + 1;
    if (opcode_info[instruction->op].operands == OPERANDS_TARGET)
        successors[count++] = instruction->a;
    bool is_whole = true;
    for (uint32_t i = 0; i < count; i++) {
        if (successors[i] <= pc)
            return (Reach){0};
        is_whole &= reaches[successors[i]].whole != 0;
        size += reaches[successors[i]].part;
    }
    if (!size || !(is_whole || is_repeatable(instruction->op)))
        return (Reach){0};
    size += opcode_info[instruction->op].cycles > 0;
    return size > LARGEST_BASE_CASE ? (Reach){0} : (Reach){is_whole ? size : 0, size};
}

// Whether one call may make several. In a recursion that follows one path, few are base cases.
static bool branches_out(Jit *jit, uint32_t index) {
    const VerifiedFunction *verified = &jit->program->functions[index];
    const FunctionFacts *facts = &jit->facts[index];
    uint32_t count = verified->function->code.count;
    bool *calls_later = scratch_array(jit, count + 1, sizeof(bool));
    for (uint32_t pc = count; pc-- > 0;) {
        const Instruction *instruction = &verified->function->code.items[pc];
        if (!verified->stacks[pc])
            continue;
        bool is_site = instruction->op == OP_CALL && instruction->a == index;
        if (is_site && (calls_later[pc + 1] || facts->instructions[pc].loop_depth))
            return true;
        calls_later[pc] = is_site || instruction->op == OP_SWITCH ||
                          (opcode_falls_through(instruction->op) && calls_later[pc + 1]) ||
                          (opcode_info[instruction->op].operands == OPERANDS_TARGET &&
                           calls_later[instruction->a]);
    }
    return facts->calls_to_itself == 0;
}

void find_base_case(Jit *jit, uint32_t index) {
    const VerifiedFunction *verified = &jit->program->functions[index];
    const Function *function = verified->function;
    FunctionFacts *facts = &jit->facts[index];
    // A profile would count the tests twice, and a frame's objects would be cleared twice.
    if (jit->machine->profile || function->objects.count || verified->uses_setjmp ||
        verified->uses_alloca || !branches_out(jit, index))
        return;
    Reach *reaches = scratch_array(jit, function->code.count + 1, sizeof(Reach));
    for (uint32_t pc = function->code.count; pc-- > 0;) {
        if (!verified->stacks[pc])
            continue;
        Reach reach = reach_from(&function->code.items[pc], pc, reaches);
        if (reach.whole || facts->instructions[pc].ways_in < 2)
            reaches[pc] = reach;
        facts->instructions[pc].is_in_base_case = reaches[pc].part != 0;
    }
    facts->base_case_size = reaches[0].part;
}
