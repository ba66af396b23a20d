// Emits SSE code for floats and doubles, and for vectors of sixteen bytes.
#include "vm/jit/emitter.h"

enum { X86_AND_VECTOR = 0x0f54, X86_COMPARE_FLOAT = 0x0f2e };

static void load_operand(Emitter *emitter, const Node *node, Location reg, Operand source) {
    if (source.form == OPERAND_GUEST) {
        add_site(emitter, node, SITE_READ);
        x86_emit(&emitter->code, scalar_prefix(node->type) | X86_LOAD_VECTOR, reg, source);
    } else {
        emit_move(emitter, in_register(reg), source, node->inputs[0]);
    }
}

// The register that holds the first input, which is loaded into the temporary if need be.
static Location first_in_register(Emitter *emitter, const Node *node) {
    if (is_register(node->locations[0]))
        return node->locations[0];
    load_operand(emitter, node, FLOAT_TEMPORARY, input_operand(emitter, node, 0));
    return FLOAT_TEMPORARY;
}

static void emit_binary(Emitter *emitter, const Node *node) {
    static const Encoding opcodes[] = {0x0f58, 0x0f5c, 0x0f59, 0x0f5e, 0x0f5d, 0x0f5f};
    Location target = node->location;
    Operand a = input_operand(emitter, node, 0), b = right_operand(emitter, node);
    if (has_trait(node, COMMUTES) && is_in(b, target)) {
        b = a;
        a = in_register(target);
    }
    Location work = is_in(b, target) && !is_in(a, target) ? FLOAT_TEMPORARY : target;
    if (!is_in(a, work))
        load_operand(emitter, node, work, a);
    note_access(emitter, node, b, SITE_READ);
    x86_emit(&emitter->code, scalar_prefix(node->type) | opcodes[node->op - IR_FLOAT_ADD], work, b);
    if (work != target)
        x86_emit(&emitter->code, X86_MOVE_VECTOR, target, in_register(work));
}

// These work in place, because otherwise they would wait for the target's old value.
static void emit_unary(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    Operand target = in_register(node->location);
    uint64_t sign = 1ULL << (type_bits(node->type) - 1);
    load_operand(emitter, node, node->location, input_operand(emitter, node, 0));
    if (node->op == IR_FLOAT_NEG || node->op == IR_FLOAT_ABS) {
        bool negates = node->op == IR_FLOAT_NEG;
        Node *mask = constant(emitter->jit, IR_I64, (int64_t)(negates ? sign : sign - 1));
        x86_emit(code, negates ? X86_XOR_VECTOR : X86_AND_VECTOR, node->location,
                 pooled(emitter, mask));
    } else if (node->op == IR_FLOAT_ROUND) {
        x86_with_immediate(code, PREFIX_66 | (0x0f3a0a + (node->type == IR_F64)), node->location,
                           target, node->detail, 1);
    } else {
        x86_emit(code,
                 scalar_prefix(node->operand_type) | (node->op == IR_FLOAT_SQRT ? 0x0f51 : 0x0f5a),
                 node->location, target);
    }
}

static void emit_spread(Emitter *emitter, const Node *node) {
    enum { SHUFFLE = PREFIX_66 | 0x0f70, EACH_OF_FOUR = 0x00, EACH_OF_TWO = 0x44 };
    bool is_wide = type_bits(node->operand_type) == 64;
    Operand source = input_place(emitter, node, 0), target = in_register(node->location);
    if (source.form != OPERAND_REGISTER || is_integer_type(node->operand_type)) {
        x86_emit(&emitter->code, (is_wide ? WIDE : 0) | X86_TO_VECTOR, node->location, source);
        source = target;
    }
    x86_with_immediate(&emitter->code, SHUFFLE, node->location, source,
                       is_wide ? EACH_OF_TWO : EACH_OF_FOUR, 1);
}

// These instructions want memory aligned, and slots are not.
static void emit_vector(Emitter *emitter, const Node *node) {
    Operand right = input_operand(emitter, node, 1), target = in_register(node->location);
    if (right.form != OPERAND_REGISTER || right.base == node->location) {
        emit_move(emitter, in_register(FLOAT_TEMPORARY), right, node->inputs[1]);
        right = in_register(FLOAT_TEMPORARY);
    }
    emit_move(emitter, target, input_operand(emitter, node, 0), node->inputs[0]);
    x86_emit(&emitter->code, (Encoding)node->value, node->location, right);
}

static void emit_bitcast(Emitter *emitter, const Node *node) {
    Encoding size = type_bits(node->type) == 64 ? WIDE : 0;
    Operand source = input_place(emitter, node, 0);
    if (!is_integer_type(node->type))
        x86_emit(&emitter->code, size | X86_TO_VECTOR, node->location, source);
    else if (source.form == OPERAND_REGISTER)
        x86_emit(&emitter->code, size | X86_FROM_VECTOR, source.base, in_register(node->location));
    else
        x86_load(&emitter->code, size, node->location, source);
}

void emit_float_comparison(Emitter *emitter, const Node *node) {
    Location left = first_in_register(emitter, node);
    Operand right = right_operand(emitter, node);
    note_access(emitter, node, right, SITE_READ);
    x86_emit(&emitter->code, (node->operand_type == IR_F64 ? PREFIX_66 : 0) | X86_COMPARE_FLOAT,
             left, right);
}

void emit_float_node(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    switch (node->op) {
    case IR_FLOAT_ADD ... IR_FLOAT_MAX:
        emit_binary(emitter, node);
        break;
    case IR_SPREAD:
        emit_spread(emitter, node);
        break;
    case IR_VECTOR:
        emit_vector(emitter, node);
        break;
    case IR_BITCAST:
        emit_bitcast(emitter, node);
        break;
    case IR_INT_TO_FLOAT:
        x86_emit(code, X86_XOR_VECTOR, node->location, in_register(node->location));
        x86_emit(code, scalar_prefix(node->type) | size_of_type(node->operand_type) | 0x0f2a,
                 node->location, input_place(emitter, node, 0));
        break;
    case IR_FLOAT_TO_INT:
        x86_emit(code, scalar_prefix(node->operand_type) | size_of_type(node->type) | 0x0f2c,
                 node->location, input_place(emitter, node, 0));
        break;
    case IR_LOAD:
        load_operand(emitter, node, node->location, address_operand(node));
        break;
    case IR_STORE: {
        Location source = first_in_register(emitter, node);
        add_site(emitter, node, SITE_WRITE);
        x86_emit(code, scalar_prefix(node->inputs[0]->type) | X86_STORE_VECTOR, source,
                 address_operand(node));
        break;
    }
    default:
        emit_unary(emitter, node);
    }
}
