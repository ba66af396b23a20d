// Emits integer arithmetic, comparisons, and integer loads and stores.
#include "vm/jit/emitter.h"

// Parts of opcodes that go in the register field.
enum { UNARY_TEST = 0, UNARY_NOT = 2, UNARY_NEG, UNARY_MUL, UNARY_IMUL, UNARY_DIV, UNARY_IDIV };
enum { SHIFT_ROL = 0, SHIFT_SHL = 4, SHIFT_SHR = 5, SHIFT_SAR = 7 };
enum { X86_TEST = 0x85, X86_IMUL = 0x0faf, X86_SIGN_TO_RDX = 0x99 };

static Arithmetic arithmetic_of(IrOp op) {
    static const uint8_t ops[] = {[IR_ADD] = X86_ADD,
                                  [IR_SUB] = X86_SUB,
                                  [IR_AND] = X86_AND,
                                  [IR_OR] = X86_OR,
                                  [IR_XOR] = X86_XOR};
    return ops[op];
}

static Encoding size_of_access(Scalar access) {
    static const Encoding sizes[] = {[1] = BYTE_OPERAND, [2] = PREFIX_66, [4] = 0, [8] = WIDE};
    return sizes[scalar_info[access].size];
}

static void emit_sum(Assembler *code, Encoding size, Location target, Operand a, Operand b,
                     unsigned scale) {
    Operand sum = in_memory(a.base, b.form == OPERAND_IMMEDIATE ? b.value : 0);
    if (b.form == OPERAND_REGISTER)
        sum.index = b.base;
    sum.scale = scale;
    x86_emit(code, size | X86_LEA, target, sum);
}

static void multiply_by_immediate(Emitter *emitter, const Node *node, int32_t factor) {
    Encoding size = size_of_type(node->type);
    Operand a = input_place(emitter, node, 0);
    if (a.form == OPERAND_REGISTER && (factor == 3 || factor == 5 || factor == 9))
        emit_sum(&emitter->code, size, node->location, a, a, __builtin_ctz(factor - 1));
    else
        x86_with_immediate(&emitter->code, size | 0x69, node->location, a, factor, 4);
}

static void emit_binary(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    Encoding size = size_of_type(node->type);
    Location target = node->location;
    Operand a = input_operand(emitter, node, 0), b = right_operand(emitter, node);
    if (node->op == IR_MUL && b.form == OPERAND_IMMEDIATE) {
        multiply_by_immediate(emitter, node, b.value);
        return;
    }
    if (has_trait(node, COMMUTES) && !is_in(a, target) && reads_register(b, target)) {
        a = b;
        b = input_place(emitter, node, 0);
    }
    if (node->op == IR_ADD && a.form == OPERAND_REGISTER && a.base != target &&
        b.form <= OPERAND_IMMEDIATE) {
        emit_sum(code, size, target, a, b, 0);
        return;
    }
    Location work = !is_in(a, target) && reads_register(b, target) ? TEMPORARY : target;
    note_access(emitter, node, a, SITE_READ);
    x86_load(code, size, work, a);
    note_access(emitter, node, b, SITE_READ);
    if (node->op == IR_MUL)
        x86_emit(code, size | X86_IMUL, work, b);
    else
        x86_arithmetic(code, arithmetic_of(node->op), size, in_register(work), b);
    x86_load(code, size, target, in_register(work));
}

static void emit_shift(Emitter *emitter, const Node *node) {
    static const struct {
        uint8_t field;
        Encoding bmi_prefix;
    } shifts[] = {
        {SHIFT_SHL, PREFIX_66}, {SHIFT_SHR, PREFIX_F2}, {SHIFT_SAR, PREFIX_F3}, {SHIFT_ROL, 0}};
    Assembler *code = &emitter->code;
    Encoding size = size_of_type(node->type);
    Location target = node->location;
    Operand value = input_operand(emitter, node, 0), count = input_operand(emitter, node, 1);
    int field = shifts[node->op - IR_SHL].field;
    if (is_constant(node->inputs[1])) {
        int32_t bits = (int32_t)(node->inputs[1]->value & (type_bits(node->type) - 1));
        if (node->op == IR_SHL && bits == 1 && value.form == OPERAND_REGISTER) {
            emit_sum(code, size, target, value, value, 0);
            return;
        }
        x86_load(code, size, target, value);
        x86_with_immediate(code, size | 0xc1, field, in_register(target), bits, 1);
    } else if (emitter->jit->features.bmi) {
        Location by = count.form == OPERAND_REGISTER ? count.base : TEMPORARY;
        x86_load(code, 0, by, count);
        x86_vex(code, size | shifts[node->op - IR_SHL].bmi_prefix | 0xf7, target, by,
                input_place(emitter, node, 0));
    } else {
        x86_load(code, size, TEMPORARY, value);
        x86_load(code, 0, RCX, count);
        x86_emit(code, size | 0xd3, field, in_register(TEMPORARY));
        x86_load(code, size, target, in_register(TEMPORARY));
    }
}

static void emit_high_product(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    emit_move(emitter, in_register(RAX), input_operand(emitter, node, 1), node->inputs[1]);
    x86_emit(code, WIDE | X86_UNARY, node->op == IR_MUL_HIGH ? UNARY_IMUL : UNARY_MUL,
             input_place(emitter, node, 0));
    x86_load(code, WIDE, node->location, in_register(RDX));
}

static void emit_division(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    Encoding size = size_of_type(node->type);
    uint32_t last = node->input_count - 1;
    bool is_signed = node->op == IR_DIV || node->op == IR_REM;
    Location divisor = node->locations[last];
    if (divisor == RDX || divisor == IN_CONSTANT) {
        emit_move(emitter, IN_RUNTIME(spare), input_operand(emitter, node, last),
                  node->inputs[last]);
        divisor = SPARE_SLOT;
    }
    x86_load(code, size, RAX, input_operand(emitter, node, 0));
    if (node->op == IR_DIVIDE_WIDE)
        x86_load(code, WIDE, RDX, input_operand(emitter, node, 1));
    else if (is_signed)
        x86_plain(code, size | X86_SIGN_TO_RDX);
    else
        x86_arithmetic(code, X86_XOR, 0, in_register(RDX), in_register(RDX));
    CodeSite *site = add_site(emitter, node, SITE_DIVISION);
    site->divisor = divisor;
    site->is_wide = size == WIDE;
    x86_emit(code, size | X86_UNARY, is_signed ? UNARY_IDIV : UNARY_DIV,
             operand_at(emitter, divisor, node->inputs[last]));
    bool wants_remainder = node->op == IR_REM || node->op == IR_REM_UNSIGNED || node->detail;
    x86_load(code, size, node->location, in_register(wants_remainder ? RDX : RAX));
}

static void emit_unary(Emitter *emitter, const Node *node) {
    static const Encoding counts[] = {0x0fb8, 0x0fbd, 0x0fbc};
    Assembler *code = &emitter->code;
    Encoding size = size_of_type(node->type);
    Location target = node->location;
    // Working in place also avoids a false dependence on the target.
    x86_load(code, size, target, input_operand(emitter, node, 0));
    if (node->op == IR_NEG || node->op == IR_NOT) {
        x86_emit(code, size | X86_UNARY, node->op == IR_NEG ? UNARY_NEG : UNARY_NOT,
                 in_register(target));
    } else if (node->op == IR_BYTE_SWAP) {
        // Its register is in the opcode, where a ModRM byte with a field of 1 would have it.
        x86_emit(code, size | 0x0f, 1, in_register(target));
    } else {
        x86_emit(code, PREFIX_F3 | size | counts[node->op - IR_POPCOUNT], target,
                 in_register(target));
    }
}

static void emit_widening(Emitter *emitter, const Node *node, Scalar from, Operand source) {
    static const Encoding loads[] = {
        [SCALAR_I8] = BYTE_OPERAND | 0x0fbe,
        [SCALAR_U8] = BYTE_OPERAND | X86_LOAD_BYTE,
        [SCALAR_I16] = 0x0fbf,
        [SCALAR_U16] = 0x0fb7,
        [SCALAR_I32] = 0x63,
        [SCALAR_U32] = X86_LOAD,
        [SCALAR_I64] = X86_LOAD,
    };
    Encoding size = scalar_info[from].is_signed ? size_of_type(node->type) : 0;
    note_access(emitter, node, source, SITE_READ);
    x86_emit(&emitter->code, from == SCALAR_I32 && !size ? X86_LOAD : size | loads[from],
             node->location, source);
}

// What an instruction that writes memory can take as its source.
static Operand stored_operand(Emitter *emitter, const Node *node) {
    Operand source = input_operand(emitter, node, 0);
    if (source.form <= OPERAND_IMMEDIATE)
        return source;
    x86_load(&emitter->code, WIDE, TEMPORARY, source);
    return in_register(TEMPORARY);
}

static void emit_store(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    Operand source = stored_operand(emitter, node), target = address_operand(node);
    Encoding size = size_of_access(node->access);
    unsigned bytes = scalar_info[node->access].size;
    add_site(emitter, node, SITE_WRITE);
    if (source.form == OPERAND_IMMEDIATE)
        x86_with_immediate(code, size | (X86_STORE_IMMEDIATE - (bytes == 1)), 0, target,
                           source.value, min_u64(bytes, 4));
    else
        x86_emit(code, bytes == 1 ? BYTE_FIELD | X86_STORE_BYTE : size | X86_STORE, source.base,
                 target);
}

static void emit_update(Emitter *emitter, const Node *node) {
    Operand source = stored_operand(emitter, node);
    add_site(emitter, node, SITE_READ)->origin.pc = node->read_pc;
    add_site(emitter, node, SITE_WRITE);
    x86_arithmetic(&emitter->code, arithmetic_of(node->detail), size_of_access(node->access),
                   address_operand(node), source);
}

static void emit_test(Assembler *code, Encoding size, Operand a, Operand b) {
    bool is_byte = size & BYTE_OPERAND;
    if (b.form == OPERAND_IMMEDIATE)
        x86_with_immediate(code, size | (X86_UNARY - is_byte), UNARY_TEST, a, b.value,
                           is_byte            ? 1
                           : size & PREFIX_66 ? 2
                                              : 4);
    else if (b.form == OPERAND_REGISTER)
        x86_emit(code, size | X86_TEST, b.base, a);
    else
        x86_emit(code, size | X86_TEST, a.base, b);
}

static Condition emit_integer_comparison(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    Encoding size =
        node->has_address ? size_of_access(node->access) : size_of_type(node->operand_type);
    Operand a = input_operand(emitter, node, 0), b = right_operand(emitter, node);
    Condition condition = node->detail;
    if (a.form == OPERAND_IMMEDIATE && b.form != OPERAND_IMMEDIATE) {
        Operand other = a;
        a = b;
        b = other;
        condition = swapped_condition(condition);
    } else if (a.form != OPERAND_REGISTER &&
               (a.form == OPERAND_IMMEDIATE || b.form > OPERAND_IMMEDIATE)) {
        x86_load(code, size, TEMPORARY, a);
        a = in_register(TEMPORARY);
    }
    note_access(emitter, node, a.form == OPERAND_GUEST ? a : b, SITE_READ);
    if (node->is_test)
        emit_test(code, size, a, b);
    else if (a.form == OPERAND_REGISTER && b.form == OPERAND_IMMEDIATE && b.value == 0)
        emit_test(code, size, a, a);
    else
        x86_arithmetic(code, X86_CMP, size, a, b);
    return condition;
}

static bool is_compared_already(const Emitter *emitter, const Node *node) {
    const Node *last = emitter->compared;
    return !node->inputs[0] || (last && !node->has_address && is_same_comparison(last, node));
}

Condition emit_comparison(Emitter *emitter, const Node *node) {
    if (is_compared_already(emitter, node))
        return node->detail;
    emitter->compared = node->has_address || is_constant(node->inputs[0]) ? NULL : node;
    if (is_integer_type(node->operand_type))
        return emit_integer_comparison(emitter, node);
    if (node->operand_type == IR_F80)
        emit_x87_comparison(emitter, node);
    else
        emit_float_comparison(emitter, node);
    return node->detail;
}

static void emit_flag(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    Operand target = in_register(node->location), temporary = in_register(TEMPORARY);
    bool can_clear_first = !is_compared_already(emitter, node);
    for (uint32_t i = 0; i < node->input_count; i++)
        can_clear_first &= node->locations[i] != node->location;
    if (can_clear_first)
        x86_arithmetic(code, X86_XOR, 0, target, target);
    Condition condition = emit_comparison(emitter, node);
    x86_emit(code, BYTE_OPERAND | (X86_SET + condition), 0, target);
    if (!can_clear_first)
        x86_emit(code, BYTE_OPERAND | X86_LOAD_BYTE, node->location, target);
    // A NaN sets the parity flag, and the zero flag with it.
    if (!is_integer_type(node->operand_type) && (condition | 1) == IF_NOT_EQUAL) {
        x86_load_constant(code, TEMPORARY, condition == IF_NOT_EQUAL);
        x86_emit(code, X86_CMOV + IF_PARITY, node->location, temporary);
    }
}

static void emit_select(Emitter *emitter, const Node *node) {
    Encoding size = size_of_type(node->type);
    Condition condition = emit_comparison(emitter, node);
    // The one that is not moved conditionally: that in the target, or else a constant.
    uint32_t first = node->locations[2] == node->location   ? 2
                     : node->locations[3] == node->location ? 3
                     : is_constant(node->inputs[2])         ? 2
                                                            : 3;
    x86_load(&emitter->code, size, node->location, input_operand(emitter, node, first));
    x86_emit(&emitter->code, size | (X86_CMOV + (condition ^ (first == 2))), node->location,
             input_place(emitter, node, first ^ 1));
}

void emit_integer_node(Emitter *emitter, const Node *node) {
    switch (node->op) {
    case IR_ADD ... IR_XOR:
        emit_binary(emitter, node);
        break;
    case IR_SHL ... IR_ROTATE:
        emit_shift(emitter, node);
        break;
    case IR_MUL_HIGH:
    case IR_MUL_HIGH_UNSIGNED:
        emit_high_product(emitter, node);
        break;
    case IR_DIV ... IR_DIVIDE_WIDE:
        emit_division(emitter, node);
        break;
    case IR_COMPARE:
        emit_flag(emitter, node);
        break;
    case IR_SELECT:
        emit_select(emitter, node);
        break;
    case IR_EXTEND:
        emit_widening(emitter, node, node->detail, input_place(emitter, node, 0));
        break;
    case IR_LOAD:
        emit_widening(emitter, node, node->access, address_operand(node));
        break;
    case IR_STORE:
        emit_store(emitter, node);
        break;
    case IR_UPDATE:
        emit_update(emitter, node);
        break;
    case IR_ADDRESS:
        x86_emit(&emitter->code, size_of_type(node->type) | X86_LEA, node->location,
                 address_operand(node));
        break;
    default:
        emit_unary(emitter, node);
    }
}
