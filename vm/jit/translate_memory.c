// Translates what concerns guest memory and the guest's stack: addresses, loads and stores,
// frames, alloca and setjmp.
#include "vm/jit/translator.h"

enum { STACK_ALIGNMENT = 16 };

static Node *own_sp(Translator *translator) {
    return make_with(&translator->at, IR_SUB, translator->sp, translator->call->stack_depth);
}

static Node *start_of_region(Translator *translator, uint32_t region, Node *address) {
    Node *node = add_node(&translator->at, IR_REGION, IR_I64, address, NULL);
    node->value = region;
    return node;
}

static uint32_t new_region(Jit *jit, Region region) {
    VECTOR_PUSH(&jit->arena, &jit->regions, region);
    return jit->regions.count - 1;
}

static Node *global_address(Translator *translator, uint32_t global) {
    Jit *jit = translator->jit;
    if (!jit->global_regions[global])
        jit->global_regions[global] =
            new_region(jit, (Region){.size = jit->program->module->globals.items[global].size,
                                     .global = global});
    return start_of_region(translator, jit->global_regions[global],
                           constant(jit, IR_I64, jit->program->global_addresses[global]));
}

void add_block_access(Translator *translator, Node *to, Node *from, uint32_t size) {
    if (size)
        add_node(&translator->at, from ? IR_COPY : IR_ZERO, IR_VOID, to, from)->value = size;
}

static Node *floor_mark(Translator *translator) {
    return call_helper(translator, HELPER_MARK, SCALAR_U64, NULL, NULL, NULL);
}

void open_frame(Translator *translator) {
    Cursor *at = &translator->at;
    Activation *call = translator->call;
    const VerifiedFunction *verified = call->verified;
    const Function *function = verified->function;
    Node *base = own_sp(translator), *large_base = NULL;
    if (verified->frame_alignment > STACK_ALIGNMENT)
        base = make_with(at, IR_AND, make_with(at, IR_ADD, base, verified->frame_alignment - 1),
                         -(int64_t)verified->frame_alignment);
    if (verified->large_bytes || verified->uses_alloca || verified->uses_setjmp)
        call->caller_floor = floor_mark(translator);
    if (verified->large_bytes)
        large_base = call_helper(translator, HELPER_ALLOCA, SCALAR_PTR, own_sp(translator),
                                 integer(at, IR_I64, (int64_t)verified->large_bytes),
                                 integer(at, IR_I32, verified->large_alignment));
    if (verified->uses_alloca)
        call->own_floor = floor_mark(translator);

    call->objects = SCRATCH(translator->unit, Node *, function->objects.count);
    for (uint32_t i = 0; i < function->objects.count; i++) {
        ObjectPlace place = verified->objects[i];
        uint32_t size = function->objects.items[i].size;
        uint32_t region =
            new_region(translator->jit,
                       (Region){.size = size, .global = NO_INDEX, .is_large = place.is_large});
        Node *address =
            make_with(at, IR_ADD, large_base && place.is_large ? large_base : base, place.offset);
        call->objects[i] = start_of_region(translator, region, address);
        if (!place.is_large)
            add_block_access(translator, call->objects[i], NULL, size);
    }
}

void close_frame(Translator *translator) {
    if (translator->call->caller_floor)
        call_helper(translator, HELPER_LEAVE, SCALAR_VOID, own_sp(translator),
                    translator->call->caller_floor, NULL);
}

static Node *add_access(Translator *translator, Scalar scalar, Node *address, uint32_t offset,
                        Node *stored) {
    Node *node = add_node(&translator->at, stored ? IR_STORE : IR_LOAD,
                          stored ? IR_VOID : type_of_scalar(scalar), address, stored);
    node->detail = scalar;
    node->displacement = offset;
    return node;
}

static Value load(Translator *translator, Scalar type, Node *address, uint32_t offset) {
    if (scalar_class(type) != CLASS_I128) {
        Scalar scalar = scalar_info[type].size < 4 ? type : scalar_of_type(type_of_scalar(type));
        return (Value){add_access(translator, scalar, address, offset, NULL), NULL};
    }
    Node *low = add_access(translator, SCALAR_I64, address, offset, NULL);
    return (Value){low, add_access(translator, SCALAR_I64, address, offset + 8, NULL)};
}

static void store(Translator *translator, Scalar type, Node *address, uint32_t offset,
                  Value value) {
    Scalar scalar = scalar_info[type].size < 4 ? type : scalar_of_type(value.low->type);
    add_access(translator, scalar, address, offset, value.low);
    if (value.high)
        add_access(translator, SCALAR_I64, address, offset + 8, value.high);
}

static void translate_index(Translator *translator, const Instruction *instruction) {
    Cursor *at = &translator->at;
    Node *index = pop_node(translator), *pointer = pop_node(translator);
    if (index->type == IR_I32)
        index = make_extend(at, IR_I64, instruction->type, index);
    push_node(translator,
              make_binary(at, IR_OFFSET, pointer, make_with(at, IR_MUL, index, instruction->a)));
}

static void translate_stack_use(Translator *translator, const Instruction *instruction) {
    Cursor *at = &translator->at;
    Node *top = instruction->op == OP_MARK ? NULL : pop_node(translator);
    switch (instruction->op) {
    case OP_ALLOCA:
        push_node(translator, call_helper(translator, HELPER_ALLOCA, SCALAR_PTR, own_sp(translator),
                                          top, integer(at, IR_I32, instruction->a)));
        break;
    case OP_MARK:
        push_node(translator, floor_mark(translator));
        break;
    case OP_RELEASE:
        // Without alloca there is nothing to give back.
        if (translator->call->own_floor)
            call_helper(translator, HELPER_RELEASE, SCALAR_VOID, top, translator->call->own_floor,
                        NULL);
        break;
    case OP_SETJMP:
        push_node(translator, call_helper(translator, HELPER_SETJMP, SCALAR_I32, own_sp(translator),
                                          top, NULL));
        break;
    default:
        call_helper(translator, HELPER_LONGJMP, SCALAR_VOID, pop_node(translator), top, NULL);
        add_node(at, IR_STOP, IR_VOID, NULL, NULL);
    }
}

void translate_memory(Translator *translator, const Instruction *instruction) {
    Cursor *at = &translator->at;
    switch (instruction->op) {
    case OP_GLOBAL:
        push_node(translator, make_with(at, IR_OFFSET, global_address(translator, instruction->a),
                                        instruction->b));
        break;
    case OP_OBJECT:
        push_node(translator, make_with(at, IR_OFFSET, translator->call->objects[instruction->a],
                                        instruction->b));
        break;
    case OP_INDEX:
        translate_index(translator, instruction);
        break;
    case OP_LOAD:
        push(translator, load(translator, instruction->type, pop_node(translator), instruction->a));
        break;
    case OP_STORE: {
        Value value = pop(translator);
        store(translator, instruction->type, pop_node(translator), instruction->a, value);
        break;
    }
    case OP_COPY:
    case OP_ZERO: {
        Node *from = instruction->op == OP_COPY ? pop_node(translator) : NULL;
        add_block_access(translator, pop_node(translator), from, instruction->a);
        break;
    }
    default:
        translate_stack_use(translator, instruction);
    }
}
