// Emits x87 code for long doubles. Between nodes the top of its stack stays put, so its registers
// serve as a flat file: an operation pushes its operands and pops into its result's register.
#include "vm/jit/emitter.h"

enum { PUSH_REGISTER = 0xd9c0, POP_TO_REGISTER = 0xddd8, COMPARE_AND_POP = 0xdfe9 };
enum { MEMORY_F80 = 0xdb, FIELD_PUSH_F80 = 5, FIELD_POP_F80 = 7 };

// `depth` is how many values are pushed already.
static void push(Emitter *emitter, Operand source, int depth) {
    if (source.form == OPERAND_REGISTER)
        x86_plain(&emitter->code, PUSH_REGISTER + source.base - ST0 + depth);
    else
        x86_emit(&emitter->code, MEMORY_F80, FIELD_PUSH_F80, source);
}

static void pop(Emitter *emitter, Operand target) {
    if (target.form == OPERAND_REGISTER)
        x86_plain(&emitter->code, POP_TO_REGISTER + target.base - ST0 + 1);
    else
        x86_emit(&emitter->code, MEMORY_F80, FIELD_POP_F80, target);
}

void emit_x87_move(Emitter *emitter, Operand to, Operand from) {
    push(emitter, from, 0);
    pop(emitter, to);
}

void emit_x87_comparison(Emitter *emitter, const Node *node) {
    push(emitter, input_operand(emitter, node, 1), 0);
    push(emitter, input_operand(emitter, node, 0), 1);
    x86_plain(&emitter->code, COMPARE_AND_POP);
    x86_plain(&emitter->code, POP_TO_REGISTER);
}

static void push_result_of_binary(Emitter *emitter, const Node *node) {
    static const Encoding with_register[] = {0xd8c0, 0xd8e0, 0xd8c8, 0xd8f0};
    static const Encoding with_pushed[] = {0xdec1, 0xdee9, 0xdec9, 0xdef9};
    Operand right = input_operand(emitter, node, 1);
    push(emitter, input_operand(emitter, node, 0), 0);
    if (right.form == OPERAND_REGISTER) {
        x86_plain(&emitter->code, with_register[node->op - IR_FLOAT_ADD] + right.base - ST0 + 1);
    } else {
        push(emitter, right, 1);
        x86_plain(&emitter->code, with_pushed[node->op - IR_FLOAT_ADD]);
    }
}

// How x87 reads and writes the other types, which it can only do in memory.
static const struct {
    uint8_t push_opcode, push_field, pop_opcode, pop_field;
} conversions[] = {
    [IR_I32] = {0xdb, 0, 0xdb, 1},
    [IR_I64] = {0xdf, 5, 0xdd, 1},
    [IR_F32] = {0xd9, 0, 0xd9, 3},
    [IR_F64] = {0xdd, 0, 0xdd, 3},
};

static void push_converted(Emitter *emitter, const Node *node) {
    Operand source = input_place(emitter, node, 0);
    if (source.form == OPERAND_REGISTER) {
        emit_move(emitter, IN_RUNTIME(spare), source, node->inputs[0]);
        source = IN_RUNTIME(spare);
    }
    x86_emit(&emitter->code, conversions[node->operand_type].push_opcode,
             conversions[node->operand_type].push_field, source);
}

static void emit_conversion_from_f80(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    // The store that truncates came with SSE3.
    if (!emitter->jit->features.sse3)
        give_up(emitter->jit);
    push(emitter, input_operand(emitter, node, 0), 0);
    x86_emit(code, conversions[node->type].pop_opcode, conversions[node->type].pop_field,
             IN_RUNTIME(spare));
    if (is_integer_type(node->type))
        x86_load(code, size_of_type(node->type), node->location, IN_RUNTIME(spare));
    else
        x86_emit(code, scalar_prefix(node->type) | X86_LOAD_VECTOR, node->location,
                 IN_RUNTIME(spare));
}

// Ten bytes of value and six of zero.
static void emit_store(Emitter *emitter, const Node *node) {
    Operand target = address_operand(node);
    push(emitter, input_operand(emitter, node, 0), 0);
    add_site(emitter, node, SITE_WRITE);
    pop(emitter, target);
    target.value = (int32_t)(node->displacement + 10);
    add_site(emitter, node, SITE_WRITE);
    x86_with_immediate(&emitter->code, PREFIX_66 | X86_STORE_IMMEDIATE, 0, target, 0, 2);
    target.value = (int32_t)(node->displacement + 12);
    add_site(emitter, node, SITE_WRITE);
    x86_with_immediate(&emitter->code, X86_STORE_IMMEDIATE, 0, target, 0, 4);
}

void emit_x87_node(Emitter *emitter, const Node *node) {
    static const Encoding unary[] = {0xd9e0, 0xd9e1, 0xd9fa};
    if (node->op == IR_STORE) {
        emit_store(emitter, node);
        return;
    }
    if (node->type != IR_F80) {
        emit_conversion_from_f80(emitter, node);
        return;
    }
    if (node->op == IR_LOAD) {
        add_site(emitter, node, SITE_READ);
        push(emitter, address_operand(node), 0);
    } else if (node->op <= IR_FLOAT_DIV) {
        push_result_of_binary(emitter, node);
    } else if (node->op <= IR_FLOAT_SQRT) {
        push(emitter, input_operand(emitter, node, 0), 0);
        x86_plain(&emitter->code, unary[node->op - IR_FLOAT_NEG]);
    } else {
        push_converted(emitter, node);
    }
    pop(emitter, in_register(node->location));
}
