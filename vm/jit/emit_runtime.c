// Emits the nodes that deal with the machine: calls, fuel, the stack's limit, and counters.
#include "vm/jit/emitter.h"

static void jump_to_stub(Emitter *emitter, const Node *node, Condition condition) {
    Assembler *code = &emitter->code;
    Stub stub = {node, x86_new_label(code), x86_new_label(code)};
    x86_jump(code, condition, stub.label);
    x86_place_label(code, stub.resume);
    VECTOR_PUSH(&emitter->jit->arena, &emitter->stubs, stub);
}

void emit_stubs(Emitter *emitter) {
    Assembler *code = &emitter->code;
    for (uint32_t i = 0; i < emitter->stubs.count; i++) {
        const Stub *stub = &emitter->stubs.items[i];
        x86_place_label(code, stub->label);
        x86_call(code, stub->node->op == IR_TEST_FUEL ? emitter->refuel : emitter->deepen_stack);
        add_site(emitter, stub->node, SITE_CALL);
        x86_jump(code, ALWAYS, stub->resume);
    }
    emitter->stubs.count = 0;
}

static void emit_spending(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    if (node->op == IR_SPEND && fits_32_bits(-node->value)) {
        x86_emit(code, WIDE | X86_LEA, FUEL, in_memory(FUEL, (int32_t)-node->value));
        return;
    }
    Operand cycles = fits_32_bits(node->value)
                         ? immediate((int32_t)node->value)
                         : pooled(emitter, constant(emitter->jit, IR_I64, node->value));
    x86_arithmetic(code, X86_SUB, WIDE, in_register(FUEL), cycles);
    emitter->compared = NULL;
    if (node->op == IR_TEST_FUEL)
        jump_to_stub(emitter, node, IF_LESS);
}

static void emit_refund(Emitter *emitter, const Node *node) {
    Operand cycles = input_operand(emitter, node, 0), sum = in_memory(FUEL, 0);
    sum.index = cycles.form == OPERAND_REGISTER ? cycles.base : TEMPORARY;
    x86_load(&emitter->code, WIDE, sum.index, cycles);
    x86_emit(&emitter->code, WIDE | X86_LEA, FUEL, sum);
}

// The thunk finds the new sp in the temporary.
static void emit_stack_check(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    const Node *sp = node->inputs[0];
    Location reg = is_register(node->locations[0]) ? node->locations[0] : TEMPORARY;
    if (is_constant(sp)) {
        x86_load_constant(code, TEMPORARY, sp->value - node->value);
    } else {
        x86_load(code, WIDE, reg, input_operand(emitter, node, 0));
        x86_emit(code, X86_LEA, TEMPORARY, in_memory(reg, (int32_t)-node->value));
    }
    x86_arithmetic(code, X86_CMP, 0, in_register(TEMPORARY), IN_RUNTIME(stack_limit));
    jump_to_stub(emitter, node, IF_BELOW);
}

// A pointer that names no function picks the table's last entry. An adapter checks the signature.
static void emit_indirect_call(Emitter *emitter, const Node *node) {
    enum { ROTATE_BY_IMMEDIATE = 0xc1, FIELD_ROR = 1 };
    Assembler *code = &emitter->code;
    Operand index = in_register(TEMPORARY), other = in_register(CALLER_SIGNATURE);
    Operand entry = {OPERAND_MEMORY, 3, CALLER_SIGNATURE, TEMPORARY, 0};
    x86_emit(code, X86_LEA, TEMPORARY, in_memory(CALLED_POINTER, -(int32_t)FUNCTION_BASE));
    x86_with_immediate(code, ROTATE_BY_IMMEDIATE, FIELD_ROR, index, __builtin_ctz(FUNCTION_STRIDE),
                       1);
    x86_load_constant(code, CALLER_SIGNATURE, emitter->jit->program->module->functions.count);
    x86_arithmetic(code, X86_CMP, 0, index, other);
    x86_emit(code, X86_CMOV + IF_ABOVE, TEMPORARY, other);
    x86_emit(code, WIDE | X86_LEA, CALLER_SIGNATURE, at_label(emitter->adapter_table));
    x86_load(code, WIDE, TEMPORARY, entry);
    x86_load_constant(code, CALLER_SIGNATURE, node->value);
    x86_emit(code, X86_INDIRECT, INDIRECT_CALL, index);
}

// The host's code expects an empty x87 stack.
static void call_address(Emitter *emitter, intptr_t address) {
    if (emitter->jit->uses_x87)
        x86_plain(&emitter->code, X86_EMMS);
    x86_emit(&emitter->code, X86_INDIRECT, INDIRECT_CALL,
             pooled(emitter, constant(emitter->jit, IR_I64, address)));
}

static void emit_host_access(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    bool is_byte = node->access == SCALAR_U8;
    Location base = is_register(node->locations[0]) ? node->locations[0] : TEMPORARY;
    emit_move(emitter, in_register(base), input_operand(emitter, node, 0), node->inputs[0]);
    if (node->op == IR_HOST_LOAD)
        x86_emit(code,
                 is_byte                      ? X86_LOAD_BYTE
                 : node->access == SCALAR_U32 ? X86_LOAD
                                              : WIDE | X86_LOAD,
                 node->location, in_memory(base, 0));
    else if (is_constant(node->inputs[1]))
        x86_with_immediate(code, X86_STORE_IMMEDIATE - 1, 0, in_memory(base, 0),
                           (int32_t)node->inputs[1]->value, 1);
    else
        x86_emit(code, is_byte ? BYTE_FIELD | X86_STORE_BYTE : WIDE | X86_STORE, node->locations[1],
                 in_memory(base, 0));
}

static void emit_lookup(Emitter *emitter, const Node *node) {
    const Node *index = node->inputs[0];
    if (is_constant(index)) {
        int64_t entry = node->lookup->entries[min_u64(index->value, node->lookup->count - 1)];
        x86_load_constant(&emitter->code, node->location,
                          node->type == IR_I32 ? (uint32_t)entry : entry);
        return;
    }
    x86_emit(&emitter->code, WIDE | X86_LEA, TEMPORARY, pooled_lookup(emitter, node->lookup));
    x86_load(&emitter->code, size_of_type(node->type), node->location,
             (Operand){OPERAND_MEMORY, 3, TEMPORARY, (int8_t)node->locations[0], 0});
}

static void emit_call_in_registers(Emitter *emitter, const Node *node) {
    if (node->displacement)
        x86_arithmetic(&emitter->code, X86_SUB, 0, in_register(node->locations[0]),
                       immediate((int32_t)node->displacement));
    if (node->op == IR_CALL)
        x86_call(&emitter->code, node->callee->label);
    else if (node->op == IR_CALL_MATH)
        call_address(emitter, node->value);
    else
        emit_indirect_call(emitter, node);
    add_site(emitter, node, SITE_CALL);
    if (node->type != IR_VOID)
        emit_move(emitter, in_register(node->location), in_register(result_register(node->type)),
                  (Node *)node);
}

static void emit_host_call(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    const Builtin *builtin = node->builtin;
    bool uses_machine = !(builtin->flags & BUILTIN_ARITHMETIC);
    x86_load_constant(code, RDI, (intptr_t)emitter->jit->machine);
    if (uses_machine) {
        x86_emit(code, WIDE | X86_STORE, FUEL, in_memory(RDI, offsetof(Machine, fuel)));
        x86_load_constant(code, TEMPORARY, (intptr_t)builtin);
        x86_emit(code, WIDE | X86_STORE, TEMPORARY, in_memory(RDI, offsetof(Machine, builtin)));
        x86_emit(code, WIDE | X86_STORE, RSP, IN_RUNTIME(exit_rsp));
    }
    x86_emit(code, WIDE | X86_LEA, RSI, IN_RUNTIME(transfer));
    x86_load(code, WIDE, RDX, in_register(RSI));
    call_address(emitter, (intptr_t)builtin->function);
    if (uses_machine) {
        add_site(emitter, node, SITE_CALL);
        x86_load_constant(code, TEMPORARY, (intptr_t)emitter->jit->machine);
        x86_load(code, WIDE, FUEL, in_memory(TEMPORARY, offsetof(Machine, fuel)));
    }
}

void emit_runtime_node(Emitter *emitter, const Node *node) {
    switch (node->op) {
    case IR_SPEND:
    case IR_TEST_FUEL:
        emit_spending(emitter, node);
        break;
    case IR_REFUND:
        emit_refund(emitter, node);
        break;
    case IR_CHECK_STACK:
        emit_stack_check(emitter, node);
        break;
    case IR_COUNT:
        x86_load_constant(&emitter->code, TEMPORARY, node->value);
        x86_emit(&emitter->code, WIDE | X86_INDIRECT, INDIRECT_INCREMENT, in_memory(TEMPORARY, 0));
        break;
    case IR_HOST_LOAD:
    case IR_HOST_STORE:
        emit_host_access(emitter, node);
        break;
    case IR_LOOKUP:
        emit_lookup(emitter, node);
        break;
    case IR_CALL_HOST:
        emit_host_call(emitter, node);
        break;
    default:
        emit_call_in_registers(emitter, node);
    }
}
