// Verifies the operand stack: every instruction finds the types it needs, on every path.
#include "vm/verify/verifier.h"

struct ShapeNode {
    StackShape shape;
    ShapeNode *above[CLASS_F80 + 1];
};

typedef struct {
    Verifier *verifier;
    const Function *function;
    const StackShape **stacks;
    const StackShape *stack;
    uint32_t max_slots;
    VECTOR(uint32_t) waiting; // jump targets whose code has not been followed
} Walk;

static const char *const class_names[] = {"nothing", "i32", "i64", "i128", "f32", "f64", "f80"};

static const char *mnemonic(const Walk *walk) {
    return opcode_info[walk->function->code.items[walk->verifier->pc].op].mnemonic;
}

static bool push(Walk *walk, ValueClass value_class) {
    const StackShape *below = walk->stack;
    if (value_class == CLASS_VOID)
        return true;
    if (below->depth == MAX_STACK_DEPTH)
        return REFUSE(walk->verifier, "the operand stack is more than %d deep", MAX_STACK_DEPTH);
    ShapeNode **node = &((ShapeNode *)below)->above[value_class];
    if (!*node) {
        *node = ARENA_NEW(walk->verifier->arena, ShapeNode);
        (*node)->shape = (StackShape){below, value_class, below->depth + 1,
                                      below->slots + class_slots(value_class)};
    }
    walk->stack = &(*node)->shape;
    walk->max_slots = max_u64(walk->max_slots, walk->stack->slots);
    return true;
}

static bool pop(Walk *walk, ValueClass wanted) {
    if (!walk->stack->below)
        return REFUSE(walk->verifier, "'%s' needs a value, but the stack is empty", mnemonic(walk));
    if (walk->stack->top != wanted)
        return REFUSE(walk->verifier, "'%s' needs %s on the stack, but finds %s", mnemonic(walk),
                      class_names[wanted], class_names[walk->stack->top]);
    walk->stack = walk->stack->below;
    return true;
}

static bool apply_call(Walk *walk, const Signature *signature) {
    for (uint32_t i = 0; i < signature->parameters.count; i++)
        if (!pop(walk, scalar_class(signature->parameters.items[i])))
            return false;
    return push(walk, scalar_class(signature->result));
}

// `any` holds the classes of x and y.
static ValueClass letter_class(const Walk *walk, const Instruction *instruction, char letter,
                               const ValueClass any[2]) {
    switch (letter) {
    case 'T':
        return scalar_class(instruction->type);
    case 'S':
        return scalar_class(instruction->a);
    case 'L':
        return scalar_class(walk->function->locals.items[instruction->a]);
    case 'i':
        return CLASS_I32;
    case 'p':
        return CLASS_I64;
    default:
        return any[letter == 'y'];
    }
}

static bool apply_letters(Walk *walk, const Instruction *instruction) {
    const OpcodeInfo *info = &opcode_info[instruction->op];
    ValueClass any[2] = {CLASS_VOID, CLASS_VOID};
    for (size_t i = strlen(info->pops); i-- > 0;) {
        char letter = info->pops[i];
        if (letter == 'x' || letter == 'y')
            any[letter == 'y'] = walk->stack->top;
        if (!pop(walk, letter_class(walk, instruction, letter, any)))
            return false;
    }
    for (const char *letter = info->pushes; *letter; letter++)
        if (!push(walk, letter_class(walk, instruction, *letter, any)))
            return false;
    return true;
}

static bool apply(Walk *walk, const Instruction *instruction) {
    const Module *module = walk->verifier->module;
    switch (instruction->op) {
    case OP_CALL:
        return apply_call(walk,
                          function_signature(module, &module->functions.items[instruction->a]));
    case OP_CALL_INDIRECT:
        return pop(walk, CLASS_I64) && apply_call(walk, &module->signatures.items[instruction->a]);
    case OP_RETURN: {
        Scalar result = function_signature(module, walk->function)->result;
        return result == SCALAR_VOID || pop(walk, scalar_class(result));
    }
    case OP_SETJMP:
        if (walk->stack->depth > 1)
            return REFUSE(walk->verifier, "'setjmp' needs its buffer alone on the stack");
        return apply_letters(walk, instruction);
    default:
        return apply_letters(walk, instruction);
    }
}

static bool agrees(Walk *walk, uint32_t target) {
    const StackShape *known = walk->stacks[target];
    if (known == walk->stack)
        return true;
    if (known->depth != walk->stack->depth)
        return REFUSE(
            walk->verifier,
            "this path leaves %u values on the stack, but another that it joins leaves %u",
            walk->stack->depth, known->depth);
    return REFUSE(walk->verifier,
                  "this path and another that it joins leave different types on the stack");
}

static bool reach(Walk *walk, uint32_t target) {
    if (walk->stacks[target])
        return agrees(walk, target);
    walk->stacks[target] = walk->stack;
    VECTOR_PUSH(walk->verifier->arena, &walk->waiting, target);
    return true;
}

static bool reach_targets(Walk *walk, const Instruction *instruction) {
    if (opcode_info[instruction->op].operands == OPERANDS_TARGET)
        return reach(walk, instruction->a);
    if (instruction->op != OP_SWITCH)
        return true;
    const SwitchTable *table = &walk->function->switches.items[instruction->a];
    for (uint32_t i = 0; i < table->cases.count; i++)
        if (!reach(walk, table->cases.items[i].target))
            return false;
    return reach(walk, table->default_target);
}

static bool follow(Walk *walk, uint32_t pc) {
    walk->stack = walk->stacks[pc];
    for (;;) {
        const Instruction *instruction = &walk->function->code.items[pc];
        walk->verifier->pc = pc;
        if (!apply(walk, instruction) || !reach_targets(walk, instruction))
            return false;
        if (!opcode_falls_through(instruction->op))
            return true;
        if (++pc == walk->function->code.count)
            return REFUSE(walk->verifier, "the function runs past its end without 'return'");
        if (walk->stacks[pc])
            return agrees(walk, pc);
        walk->stacks[pc] = walk->stack;
    }
}

bool verify_stacks(Verifier *verifier, VerifiedFunction *verified) {
    if (!verifier->empty_stack)
        verifier->empty_stack = ARENA_NEW(verifier->arena, ShapeNode);
    Walk walk = {.verifier = verifier, .function = verified->function};
    walk.stacks = ARENA_ARRAY(verifier->arena, const StackShape *, walk.function->code.count);
    walk.stacks[0] = &verifier->empty_stack->shape;
    if (!follow(&walk, 0))
        return false;
    while (walk.waiting.count)
        if (!follow(&walk, walk.waiting.items[--walk.waiting.count]))
            return false;
    verified->stacks = walk.stacks;
    verified->max_stack_slots = walk.max_slots;
    return true;
}
