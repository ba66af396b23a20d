// The interpreter's own form of a function: operations that name their operands' slots, so that
// `get a; get b; add; set c` is one dispatch. Each function is translated at its first call.
#pragma once

#include "vm/machine.h"

// Operations that come as a pair: NAME takes its right operand from slot b, NAME_K from `constant`.
// X(NAME, field of Slot, expression in x and y)
#define ARITHMETIC_OPERATIONS(X)   \
    X(ADD_32, u32, x + y)          \
    X(ADD_64, u64, x + y)          \
    X(SUB_32, u32, x - y)          \
    X(SUB_64, u64, x - y)          \
    X(MUL_32, u32, (x) * (y))      \
    X(MUL_64, u64, (x) * (y))      \
    X(AND, u64, (x) & (y))         \
    X(OR, u64, x | y)              \
    X(XOR, u64, x ^ y)             \
    X(SHL_32, u32, x << (y & 31))  \
    X(SHL_64, u64, x << (y & 63))  \
    X(SHR_I32, i32, x >> (y & 31)) \
    X(SHR_U32, u32, x >> (y & 31)) \
    X(SHR_I64, i64, x >> (y & 63)) \
    X(SHR_U64, u64, x >> (y & 63))

#define FLOAT_OPERATIONS(X)    \
    X(ADD_F32, f32, x + y)     \
    X(ADD_F64, f64, x + y)     \
    X(SUB_F32, f32, x - y)     \
    X(SUB_F64, f64, x - y)     \
    X(MUL_F32, f32, (x) * (y)) \
    X(MUL_F64, f64, (x) * (y)) \
    X(DIV_F32, f32, x / y)     \
    X(DIV_F64, f64, x / y)

// Pairs too, in the order i32, u32, i64, u64.
#define FOR_WORDS(X, name, expression) \
    X(name##_I32, i32, expression)     \
    X(name##_U32, u32, expression) X(name##_I64, i64, expression) X(name##_U64, u64, expression)
#define DIVISIONS(X) FOR_WORDS(X, DIV, x / y) FOR_WORDS(X, REM, x % y)

// Fours: a pair that gives 0 or 1, then a pair that branches. In the order of the opcodes, and
// within each i32, u32, i64, u64, f64.
#define FOR_COMPARED(X, name, expression) \
    FOR_WORDS(X, name, expression) X(name##_F64, f64, expression)
#define COMPARISONS(X)          \
    FOR_COMPARED(X, EQ, x == y) \
    FOR_COMPARED(X, NE, x != y) \
    FOR_COMPARED(X, LT, x < y)  \
    FOR_COMPARED(X, LE, x <= y) \
    FOR_COMPARED(X, GT, x > y)  \
    FOR_COMPARED(X, GE, x >= y)
enum { COMPARED_TYPES = 5, COMPARISON_FORMS = 4 };

// Threes, one for each AddressForm. X(NAME, type in memory)
#define LOADS(X)        \
    X(LOAD_I8, int8_t)  \
    X(LOAD_U8, uint8_t) \
    X(LOAD_I16, int16_t) X(LOAD_U16, uint16_t) X(LOAD_32, uint32_t) X(LOAD_64, uint64_t)
#define STORES(X) \
    X(STORE_8, uint8_t) X(STORE_16, uint16_t) X(STORE_32, uint32_t) X(STORE_64, uint64_t)
typedef enum {
    ADDRESS_BASED,   // slot a + offset
    ADDRESS_INDEXED, // slot a + slot b * scale + offset
    ADDRESS_STATIC,  // offset, known to be valid
    ADDRESS_FORMS
} AddressForm;

// X(NAME, field written, expression in the Slot x)
#define UNARY_OPERATIONS(X)             \
    X(MOVE, u64, x.u64)                 \
    X(EXTEND_I8, i64, (int8_t)x.u32)    \
    X(EXTEND_U8, u64, (uint8_t)x.u32)   \
    X(EXTEND_I16, i64, (int16_t)x.u32)  \
    X(EXTEND_U16, u64, (uint16_t)x.u32) \
    X(EXTEND_I32, i64, x.i32)           \
    X(EXTEND_U32, u64, x.u32)           \
    X(NEGATE, u64, -x.u64)              \
    X(I32_TO_F64, f64, x.i32)           \
    X(U32_TO_F64, f64, x.u32)           \
    X(I64_TO_F64, f64, (double)x.i64)   \
    X(I32_TO_F32, f32, (float)x.i32)    \
    X(F32_TO_F64, f64, x.f32)           \
    X(F64_TO_F32, f32, (float)x.f64)

// clang-format off
#define OTHER_OPERATIONS(X) \
    X(CONSTANT) X(MOVE_WIDE) X(INDEX_I32) X(INDEX_U32) X(INDEX_64) X(LOAD_WIDE) X(STORE_WIDE) \
    X(COPY) X(ZERO) X(EVALUATE) X(CONVERT) X(F64_TO_I32) \
    X(JUMP) X(CHARGE) X(COUNT) X(SWITCH_DENSE) X(SWITCH_SPARSE) \
    X(CALL) X(CALL_BUILTIN) X(CALL_INDIRECT) X(ADAPT_RESULT) X(RETURN) X(RETURN_WIDE) X(UNWIND) \
    X(ALLOCA) X(MARK) X(RELEASE) X(SETJMP) X(LONGJMP) X(TRAP) X(EXIT)

// Expands ONE(NAME) for every operation; the user defines ONE.
#define ONE_OF(name, ...) ONE(name)
#define PAIR_OF(name, ...) ONE(name) ONE(name##_K)
#define THREE_OF(name, ...) ONE(name) ONE(name##_INDEXED) ONE(name##_STATIC)
#define FOUR_OF(name, ...) PAIR_OF(name) PAIR_OF(BRANCH_##name)
#define ALL_OPERATIONS \
    ARITHMETIC_OPERATIONS(PAIR_OF) FLOAT_OPERATIONS(PAIR_OF) DIVISIONS(PAIR_OF) \
    COMPARISONS(FOUR_OF) LOADS(THREE_OF) STORES(THREE_OF) UNARY_OPERATIONS(ONE_OF) \
    OTHER_OPERATIONS(ONE_OF)
// clang-format on

typedef enum {
#define ONE(name) DO_##name,
    ALL_OPERATIONS
#undef ONE
} OperationKind;

// A slot, as bytes from the frame pointer.
typedef int32_t SlotOffset;

typedef struct Routine Routine;
typedef struct Operation Operation;

typedef struct {
    uint64_t low, high; // biased so that they compare unsigned
    const Operation *target;
} CaseRange;

typedef struct {
    uint64_t mask, bias; // what turns the slot into a key
    uint64_t count;
    const Operation *otherwise;
    CaseRange *ranges;
    uint64_t lowest;           // if dense
    const Operation **targets; // if dense: `count` of them, from `lowest` on
} CaseTable;

struct Operation {
    const void *handler;
    // The result's slot; a store's value; for a branch, the bytes from here to its target.
    SlotOffset d;
    SlotOffset a;
    // In the first operation of a block, what entering the block costs.
    uint32_t cycles;
    SlotOffset b;
    union {
        Slot constant;
        struct {
            uint32_t scale;
            int32_t offset;
        };
        Routine *routine;
        const Builtin *builtin;
        const CaseTable *cases;
        const Instruction *instruction;
        uint64_t *counter;
    };
};

// Slots grow downwards, so a call's first argument is lowest, and the callee's frame pointer is
// simply the top of the caller's operand stack. Parameters lie from the frame pointer up; below
// it come this header, the other locals and the operand stack.
typedef struct FrameHeader {
    uint64_t large_base;
    uint32_t caller_floor, own_floor; // stack_floor before and after the large objects
    uint64_t callee_result;           // a Scalar, during a call that has to be adapted
    uint64_t frame_base;
    uint64_t zero; // the base of addresses that have none
    char *caller;
    const Operation *return_to; // its predecessor's `d` takes the result
} FrameHeader;

#define HEADER_SLOT(member) \
    ((SlotOffset)offsetof(FrameHeader, member) - (SlotOffset)sizeof(FrameHeader))

struct Routine {
    const Operation *code; // NULL until translated
    uint32_t stack_bytes, entry_cycles;
    uint32_t local_slots; // other than parameters
    bool has_objects;     // or uses alloca
    const VerifiedFunction *verified;
    uint32_t operation_count;
    const uint32_t *pcs; // for each operation
};

// `routines` has one entry for each function; `handlers` one for each OperationKind.
void translate(Machine *machine, Routine *routines, uint32_t function, const void *const *handlers);
