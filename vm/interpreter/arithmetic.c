// Chooses the operations for arithmetic, comparisons and conversions. What is rare goes to
// vm/evaluate.h.
#include "vm/evaluate.h"
#include "vm/interpreter/translator.h"

enum { NO_OPERATION = -1, PAIR = 2 };

// The position among i32, u32, i64, u64, f64; or -1.
static int type_position(Scalar type) {
    if (type == SCALAR_F64)
        return COMPARED_TYPES - 1;
    return TYPES_WORD >> type & 1 ? (int)min_u64(type, SCALAR_U64) - SCALAR_I32 : -1;
}

static bool is_comparison(Opcode op) {
    return op >= OP_EQ && op <= OP_GE;
}

static int float_operation(Opcode op, Scalar type) {
    if (type == SCALAR_F80 || op < OP_ADD || op > OP_DIV)
        return NO_OPERATION;
    return DO_ADD_F32 + PAIR * (2 * (int)(op - OP_ADD) + (type == SCALAR_F64));
}

static int binary_operation(Opcode op, Scalar type) {
    int position = type_position(type);
    if (is_comparison(op) && position >= 0)
        return DO_EQ_I32 + COMPARISON_FORMS * (COMPARED_TYPES * (int)(op - OP_EQ) + position);
    if (scalar_is_float(type))
        return float_operation(op, type);
    if (position < 0)
        return NO_OPERATION;
    int is_long = scalar_class(type) == CLASS_I64;
    switch (op) {
    case OP_DIV:
        return DO_DIV_I32 + PAIR * position;
    case OP_REM:
        return DO_REM_I32 + PAIR * position;
    case OP_AND:
    case OP_OR:
    case OP_XOR:
        return DO_AND + PAIR * (int)(op - OP_AND);
    case OP_SHL:
        return DO_SHL_32 + PAIR * is_long;
    case OP_SHR:
        return DO_SHR_I32 + PAIR * position;
    default:
        return DO_ADD_32 + PAIR * (2 * (int)(op - OP_ADD) + is_long);
    }
}

// Fills in the operands, and returns 1 if the right one is a constant, as the pairs are ordered.
static int take_pair(Translator *translator, Operand *left, Operand *right, Operation *operation) {
    if (right->form == IS_CONSTANT)
        operation->constant = right->constant;
    else
        operation->b = operand_slot(translator, right);
    operation->a = operand_slot(translator, left);
    return right->form == IS_CONSTANT;
}

static bool commutes(Opcode op, Scalar type) {
    return !scalar_is_float(type) &&
           (op == OP_ADD || op == OP_MUL || (op >= OP_AND && op <= OP_XOR));
}

static void translate_binary(Translator *translator, const Instruction *instruction) {
    Operand right = pop_operand(translator), left = pop_operand(translator);
    ValueClass result =
        is_comparison(instruction->op) ? CLASS_I32 : scalar_class(instruction->type);
    int kind = binary_operation(instruction->op, instruction->type);
    Operation operation = {0};
    if (kind == NO_OPERATION) {
        operation.b = operand_slot(translator, &right);
        operation.a = operand_slot(translator, &left);
        operation.instruction = instruction;
        push_result(translator, DO_EVALUATE, operation, result);
        return;
    }
    if (left.form == IS_CONSTANT && commutes(instruction->op, instruction->type))
        kind += take_pair(translator, &right, &left, &operation);
    else
        kind += take_pair(translator, &left, &right, &operation);
    push_result(translator, kind, operation, result);
}

static void translate_unary(Translator *translator, const Instruction *instruction) {
    Operand value = pop_operand(translator);
    if (value.form == IS_CONSTANT) {
        evaluate(instruction->op, instruction->type, &value.constant, &value.constant,
                 &value.constant);
        push_operand(translator, value);
        return;
    }
    SlotOffset slot = operand_slot(translator, &value);
    Operation operation = {.a = slot, .b = slot, .instruction = instruction};
    OperationKind kind = DO_EVALUATE;
    if (instruction->type == SCALAR_F64) {
        kind = DO_XOR_K;
        operation.constant.u64 = 1ULL << 63;
    } else if (TYPES_WORD >> instruction->type & 1) {
        kind = instruction->op == OP_NEG ? DO_NEGATE : DO_XOR_K;
        operation.constant.u64 = UINT64_MAX;
    }
    push_result(translator, kind, operation, scalar_class(instruction->type));
}

// DO_MOVE where the slot's bits are right as they are.
static OperationKind conversion(Scalar from, Scalar to) {
    if (TYPES_WORD >> from & 1 && to <= SCALAR_PTR) {
        if (to < SCALAR_I32)
            return DO_EXTEND_I8 + (to - SCALAR_I8);
        if (scalar_info[to].size <= scalar_info[from].size)
            return DO_MOVE;
        return from == SCALAR_I32 ? DO_EXTEND_I32 : DO_EXTEND_U32;
    }
    if (to == SCALAR_F64 && from >= SCALAR_I32 && from <= SCALAR_I64)
        return DO_I32_TO_F64 + (from - SCALAR_I32);
    if (from == SCALAR_F64)
        return to == SCALAR_I32 ? DO_F64_TO_I32 : to == SCALAR_F32 ? DO_F64_TO_F32 : DO_CONVERT;
    if (from == SCALAR_I32 && to == SCALAR_F32)
        return DO_I32_TO_F32;
    return from == SCALAR_F32 && to == SCALAR_F64 ? DO_F32_TO_F64 : DO_CONVERT;
}

static void translate_convert(Translator *translator, const Instruction *instruction) {
    Scalar from = instruction->a, to = instruction->type;
    OperationKind kind = conversion(from, to);
    Operand value = pop_operand(translator);
    if (value.form == IS_CONSTANT && class_slots(scalar_class(to)) == 1)
        evaluate_convert(from, to, &value.constant, &value.constant);
    else if (kind != DO_MOVE) {
        Operation operation = {.a = operand_slot(translator, &value), .instruction = instruction};
        push_result(translator, kind, operation, scalar_class(to));
        return;
    }
    push_operand(translator, value);
}

bool translate_arithmetic(Translator *translator, const Instruction *instruction) {
    if (instruction->op < OP_ADD || instruction->op > OP_CONVERT)
        return false;
    if (instruction->op == OP_CONVERT)
        translate_convert(translator, instruction);
    else if (instruction->op == OP_NEG || instruction->op == OP_NOT)
        translate_unary(translator, instruction);
    else
        translate_binary(translator, instruction);
    return true;
}

Operation *add_compare_branch(Translator *translator, Opcode comparison, Scalar type,
                              bool when_true) {
    static const Opcode opposites[] = {OP_NE, OP_EQ, OP_GE, OP_GT, OP_LE, OP_LT};
    // With a NaN, both a comparison and its opposite are false.
    if (!is_comparison(comparison) || type_position(type) < 0 ||
        (!when_true && scalar_is_float(type)))
        return NULL;
    Operand right = pop_operand(translator), left = pop_operand(translator);
    Operation operation = {0};
    int kind = binary_operation(when_true ? comparison : opposites[comparison - OP_EQ], type);
    kind += PAIR + take_pair(translator, &left, &right, &operation);
    settle_stack(translator);
    return add_operation(translator, kind, operation);
}
