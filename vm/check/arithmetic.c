// The full form of arithmetic: its faults, and what becomes of unset bits and pointers' tags.
#include "vm/check/expression.h"
#include "vm/check/general.h"
#include "vm/check/unset.h"
#include "vm/check/wording.h"
#include "vm/evaluate.h"

typedef struct {
    Slot value[2];
    uint64_t unset;
    const Cell *unset_cell; // NULL if it is wholly set
} Operand;

static uint64_t width_mask(Scalar type) {
    return scalar_info[type].size <= 4 ? UINT32_MAX : UINT64_MAX;
}

static inline void read_operand(Checker *checker, uint32_t offset, Scalar type, Operand *operand) {
    const Cell *cells = cell_at(checker->frame->cells, offset);
    const Cell *last = scalar_info[type].size == 16 ? cells + 1 : cells;
    operand->value[0] = cells->value;
    operand->value[1] = last->value;
    const Cell *doubtful = cells->unset ? cells : last;
    operand->unset = doubtful->unset & width_mask(type);
    operand->unset_cell = operand->unset ? doubtful : NULL;
    if (operand->unset)
        require_assigned(checker, doubtful);
}

static void require_set(Checker *checker, const Operand *operand) {
    if (operand->unset_cell)
        fault_unset_use(checker, operand->unset_cell);
}

static int128_t signed_value(Scalar type, const Slot *value) {
    return type == SCALAR_I32   ? value->i32
           : type == SCALAR_I64 ? value->i64
                                : (int128_t)slots_get_u128(value);
}

static const char *type_words(Scalar type) {
    return type == SCALAR_I32 ? "an int" : type == SCALAR_I64 ? "a long" : "an __int128";
}

static bool overflows(Opcode op, Scalar type, int128_t a, int128_t b) {
    int128_t exact;
    bool overflowed;
    if (op == OP_SHL) {
        exact = (int128_t)((uint128_t)a << b);
        // A bit may reach the sign, as in 1 << 31, but none may be lost.
        if (a >= 0)
            return b && (uint128_t)a >> (8 * scalar_info[type].size - b) != 0;
        overflowed = exact >> b != a;
    } else {
        overflowed = op == OP_ADD   ? __builtin_add_overflow(a, b, &exact)
                     : op == OP_SUB ? __builtin_sub_overflow(a, b, &exact)
                     : op == OP_MUL ? __builtin_mul_overflow(a, b, &exact)
                                    : __builtin_sub_overflow(0, a, &exact);
    }
    return overflowed || (type == SCALAR_I32 && exact != (int32_t)exact) ||
           (type == SCALAR_I64 && exact != (int64_t)exact);
}

static void check_overflow(Checker *checker, const Instruction *instruction, const Slot *left,
                           const Slot *right) {
    static const char *const symbols[OPCODE_COUNT] = {
        [OP_ADD] = "+", [OP_SUB] = "-", [OP_MUL] = "*", [OP_NEG] = "-", [OP_SHL] = "<<"};
    Opcode op = instruction->op;
    Scalar type = instruction->type;
    if (!symbols[op] || !scalar_info[type].is_signed || scalar_is_float(type))
        return;
    int128_t a = signed_value(type, left),
             b = signed_value(op == OP_SHL ? SCALAR_I32 : type, right);
    if (!overflows(op, type, a, b))
        return;
    const char *sum = op == OP_NEG ? words(checker, "-(%s)", number_words(checker, a))
                                   : words(checker, "%s %s %s", number_words(checker, a),
                                           symbols[op], number_words(checker, b));
    machine_fault(checker->machine, FAULT_SIGNED_OVERFLOW, "%s does not fit in %s", sum,
                  type_words(type));
}

static void check_shift(Checker *checker, Scalar type, int32_t count) {
    int bits = 8 * scalar_info[type].size;
    if (count < 0)
        machine_fault(checker->machine, FAULT_INVALID_SHIFT, "shift by %d, which is negative",
                      count);
    if (count >= bits)
        machine_fault(checker->machine, FAULT_INVALID_SHIFT,
                      "shift by %d, but the value has only %d bits", count, bits);
}

static _Noreturn void fault_division(Checker *checker, const Instruction *instruction,
                                     FaultKind kind, const Slot *left) {
    if (kind == FAULT_SIGNED_OVERFLOW)
        machine_fault(checker->machine, kind, "%s %s -1 does not fit in %s",
                      number_words(checker, signed_value(instruction->type, left)),
                      instruction->op == OP_DIV ? "/" : "%", type_words(instruction->type));
    const char *divisor = operand_name(checker, checker->frame, 0);
    if (!divisor)
        machine_trap(checker->machine, kind);
    machine_fault(checker->machine, kind, "division by zero: %s is 0", divisor);
}

// Which bits of the result are unset. Faults unless the operation only moves or flips bits.
static uint64_t follow_unset_bits(Checker *checker, const Instruction *instruction,
                                  const Operand *left, const Operand *right) {
    Slot bits[2] = {{.u64 = left->unset}};
    switch (instruction->type <= SCALAR_PTR ? instruction->op : OP_NOP) {
    case OP_XOR:
    case OP_NOT:
        return left->unset | right->unset;
    case OP_SHL:
    case OP_SHR:
        require_set(checker, right);
        evaluate(instruction->op, instruction->type, bits, right->value, bits);
        return bits[0].u64 & width_mask(instruction->type);
    case OP_CONVERT:
        if (instruction->a > SCALAR_PTR)
            break;
        evaluate_convert(instruction->a, instruction->type, bits, bits);
        return bits[0].u64 & width_mask(instruction->type);
    default:
        break;
    }
    fault_unset_use(checker, left->unset_cell ? left->unset_cell : right->unset_cell);
}

void perform_mask(Checker *checker, Cell *cells, const Action *action) {
    const Cell constant = {action->constant, 0};
    const Cell *left = cell_at(cells, action->left);
    const Cell *right = action->has_constant ? &constant : cell_at(cells, action->right);
    if (left->unset)
        require_assigned(checker, left);
    if (right->unset)
        require_assigned(checker, right);
    // A set 0 decides a bit of `and`, and a set 1 a bit of `or`.
    bool is_and = action->kind - action->has_constant == ACTION_AND;
    uint64_t a = left->value.u64, b = right->value.u64, flip = is_and ? 0 : UINT64_MAX;
    uint64_t unset =
        (left->unset | right->unset) & ((a ^ flip) | left->unset) & ((b ^ flip) | right->unset);
    uint32_t origin = origin_of(checker, left->unset ? left : right);
    Cell *result = cell_at(cells, action->result);
    result->value.u64 = is_and ? a & b : a | b;
    mark_unset(checker, result, unset, origin);
}

static void convert(Checker *checker, const Instruction *instruction, Slot *value, Slot *result) {
    if (instruction->a == SCALAR_PTR)
        value->u64 = pointer_to_integer(checker, value->u64);
    evaluate_convert(instruction->a, instruction->type, value, result);
    if (instruction->type == SCALAR_PTR)
        result->u64 = integer_to_pointer(checker, result->u64);
}

static void compute(Checker *checker, const Instruction *instruction, Operand *left, Operand *right,
                    Slot *result) {
    Opcode op = instruction->op;
    bool is_users =
        !(instruction->flags & FLAG_WRAPS) && !checker->frame->routine->function->is_library;
    if (is_users && (op == OP_SHL || op == OP_SHR))
        check_shift(checker, instruction->type, right->value[0].i32);
    if (is_users && !left->unset)
        check_overflow(checker, instruction, left->value, right->value);
    if (instruction->type == SCALAR_PTR && (op == OP_SUB || op >= OP_EQ)) {
        left->value[0].u64 = pointer_to_integer(checker, left->value[0].u64);
        right->value[0].u64 = pointer_to_integer(checker, right->value[0].u64);
    }
    FaultKind fault = evaluate(op, instruction->type, left->value, right->value, result);
    if (fault != FAULT_NONE)
        fault_division(checker, instruction, fault, left->value);
}

bool perform_arithmetic(Checker *checker, const Instruction *instruction) {
    const Action *action = checker->frame->action;
    Opcode op = instruction->op;
    Scalar type = instruction->type;
    Operand left, right = {.value = {action->constant}};
    read_operand(checker, action->left, op == OP_CONVERT ? instruction->a : type, &left);
    if (!action->has_constant && op != OP_NEG && op != OP_NOT && op != OP_CONVERT)
        read_operand(checker, action->right, op == OP_SHL || op == OP_SHR ? SCALAR_I32 : type,
                     &right);

    uint64_t unset = 0;
    uint32_t origin = 0;
    if (left.unset || right.unset) {
        unset = follow_unset_bits(checker, instruction, &left, &right);
        origin = origin_of(checker, left.unset ? left.unset_cell : right.unset_cell);
    }
    Slot result[2] = {0};
    if (op == OP_CONVERT)
        convert(checker, instruction, left.value, result);
    else
        compute(checker, instruction, &left, &right, result);

    if (action->kind >= ACTION_EQ_32 && (action->kind - ACTION_EQ_32) & BRANCH_FORM)
        return (result[0].u32 != 0) != action->is_negated;
    Cell *cells = cell_at(checker->frame->cells, action->result);
    bool compares = op >= OP_EQ && op <= OP_GE;
    for (uint32_t i = 0; i < (compares ? 1 : class_slots(scalar_class(type))); i++)
        cells[i] = (Cell){result[i], 0};
    mark_unset(checker, cells, unset, origin);
    return false;
}
