// Which action does an instruction quickly. The rest is left to the general one.
#include "vm/check/routine.h"

enum { BY_I32, BY_U32, BY_I64, BY_U64, BY_PTR, BY_F32, BY_F64, BY_OTHER, COLUMN_COUNT };

static int column_of(Scalar type) {
    if (type >= SCALAR_I32 && type <= SCALAR_PTR)
        return BY_I32 + (int)(type - SCALAR_I32);
    return type == SCALAR_F32 ? BY_F32 : type == SCALAR_F64 ? BY_F64 : BY_OTHER;
}

#define A(name) ACTION_##name
// clang-format off
static const uint16_t actions[OPCODE_COUNT][COLUMN_COUNT] = {
    //          i32         u32         i64         u64         ptr         f32         f64
    [OP_ADD] = {A(ADD_S32), A(ADD),     A(ADD_S64), A(ADD),     A(ADD),     A(ADD_F32), A(ADD_F64)},
    [OP_SUB] = {A(SUB_S32), A(SUB),     A(SUB_S64), A(SUB),     A(SUB_PTR), A(SUB_F32), A(SUB_F64)},
    [OP_MUL] = {A(MUL_S32), A(MUL),     A(MUL_S64), A(MUL),     A(MUL),     A(MUL_F32), A(MUL_F64)},
    [OP_DIV] = {A(DIV_I32), A(DIV_U32), A(DIV_I64), A(DIV_U64), A(DIV_U64), A(DIV_F32), A(DIV_F64)},
    [OP_REM] = {A(REM_I32), A(REM_U32), A(REM_I64), A(REM_U64), A(REM_U64)},
    [OP_NEG] = {A(NEG_S32), [BY_F64] = A(NEG_F64)},
    [OP_AND] = {A(AND),     A(AND),     A(AND),     A(AND),     A(AND)},
    [OP_OR]  = {A(OR),      A(OR),      A(OR),      A(OR),      A(OR)},
    [OP_XOR] = {A(XOR),     A(XOR),     A(XOR),     A(XOR),     A(XOR)},
    [OP_NOT] = {A(NOT),     A(NOT),     A(NOT),     A(NOT),     A(NOT)},
    [OP_SHL] = {A(SHL_S32), A(SHL_U32), A(SHL_S64), A(SHL_U64), A(SHL_U64)},
    [OP_SHR] = {A(SHR_I32), A(SHR_U32), A(SHR_I64), A(SHR_U64), A(SHR_U64)},
    [OP_EQ]  = {A(EQ_32),   A(EQ_32),   A(EQ_64),   A(EQ_64),   A(EQ_PTR),  A(EQ_F32),  A(EQ_F64)},
    [OP_LT]  = {A(LT_I32),  A(LT_U32),  A(LT_I64),  A(LT_U64),  A(LT_PTR),  A(LT_F32),  A(LT_F64)},
    [OP_LE]  = {A(LE_I32),  A(LE_U32),  A(LE_I64),  A(LE_U64),  A(LE_PTR),  A(LE_F32),  A(LE_F64)},
    [OP_GT]  = {[BY_F32] = A(GT_F32), A(GT_F64)},
    [OP_GE]  = {[BY_F32] = A(GE_F32), A(GE_F64)},
};
// clang-format on
#undef A

ActionKind select_arithmetic(const Instruction *instruction, bool may_wrap) {
    Opcode op = instruction->op;
    int column = column_of(instruction->type);
    if (op == OP_MUL && instruction->type == SCALAR_U128)
        return ACTION_MUL_128;
    bool ignores_sign = op == OP_ADD || op == OP_SUB || op == OP_MUL || op == OP_SHL;
    if (may_wrap && ignores_sign && (column == BY_I32 || column == BY_I64))
        column++;
    return actions[op][column];
}

ActionKind select_comparison(const Instruction *instruction, bool *is_negated) {
    Opcode op = instruction->op;
    // A NaN makes `gt` differ from the opposite of `le`.
    *is_negated =
        op == OP_NE || ((op == OP_GT || op == OP_GE) && !scalar_is_float(instruction->type));
    if (*is_negated)
        op = op == OP_NE ? OP_EQ : op == OP_GT ? OP_LE : OP_LT;
    return actions[op][column_of(instruction->type)];
}

static ActionKind select_integer_conversion(Scalar from, Scalar to) {
    if (to <= SCALAR_U16)
        return ACTION_FROM_I8 + (to - SCALAR_I8);
    if (from == SCALAR_I32 || from == SCALAR_U32)
        return from == SCALAR_I32 ? ACTION_FROM_I32 : ACTION_FROM_U32;
    bool changes_tag = scalar_class(to) == CLASS_I64 && (from == SCALAR_PTR) != (to == SCALAR_PTR);
    return !changes_tag       ? ACTION_FROM_64
           : to == SCALAR_PTR ? ACTION_TO_POINTER
                              : ACTION_FROM_POINTER;
}

ActionKind select_conversion(Scalar from, Scalar to) {
    if (from <= SCALAR_PTR && to <= SCALAR_PTR)
        return select_integer_conversion(from, to);
    if (scalar_class(to) == CLASS_I128 && (from == SCALAR_I64 || from == SCALAR_U64))
        return from == SCALAR_I64 ? ACTION_I64_TO_128 : ACTION_U64_TO_128;
    if (scalar_class(from) == CLASS_I128 && (to == SCALAR_I64 || to == SCALAR_U64))
        return ACTION_FROM_64;
    if (to == SCALAR_F64 && from == SCALAR_I32)
        return ACTION_I32_TO_F64;
    if (to == SCALAR_F64 && from == SCALAR_I64)
        return ACTION_I64_TO_F64;
    if (to == SCALAR_F64 && from == SCALAR_F32)
        return ACTION_F32_TO_F64;
    if (to == SCALAR_F32 && from == SCALAR_I32)
        return ACTION_I32_TO_F32;
    if (to == SCALAR_F32 && from == SCALAR_F64)
        return ACTION_F64_TO_F32;
    return to == SCALAR_I32 && from == SCALAR_F64 ? ACTION_F64_TO_I32 : ACTION_GENERAL;
}

ActionKind select_load(Scalar type) {
    if (type <= SCALAR_U16)
        return ACTION_LOAD_I8 + (type - SCALAR_I8);
    uint32_t size = scalar_info[type].size;
    return size == 4 ? ACTION_LOAD_32 : size == 8 ? ACTION_LOAD_64 : ACTION_GENERAL;
}

ActionKind select_store(Scalar type) {
    switch (scalar_info[type].size) {
    case 1:
        return ACTION_STORE_8;
    case 2:
        return ACTION_STORE_16;
    case 4:
        return ACTION_STORE_32;
    case 8:
        return ACTION_STORE_64;
    default:
        return ACTION_GENERAL;
    }
}
