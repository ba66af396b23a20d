// A function as the checked engine runs it. Locals and operand slots are cells of its frame, and
// each action names the cells it works on, so most `get`, `set` and `const` instructions vanish.
#pragma once

#include "vm/verify.h"

// `unset` has a 1 for each bit of the value that was never given.
typedef struct {
    Slot value;
    uint64_t unset;
} Cell;

// With all bits unset: a local that has not been assigned, as against one assigned unset memory.
#define NEVER_ASSIGNED 0x9e3779b97f4a7c15ULL
#define NEVER_ASSIGNED_CELL ((Cell){{.u64 = NEVER_ASSIGNED}, UINT64_MAX})

// Each of these is followed by a twin whose right operand is `constant`. S stands for signed
// arithmetic that faults on overflow.
// clang-format off
#define PAIRED_ACTIONS(X) \
    X(ADD) X(SUB) X(MUL) X(AND) X(OR) X(XOR) \
    X(ADD_S32) X(SUB_S32) X(MUL_S32) X(ADD_S64) X(SUB_S64) X(MUL_S64) \
    X(DIV_I32) X(DIV_U32) X(DIV_I64) X(DIV_U64) X(REM_I32) X(REM_U32) X(REM_I64) X(REM_U64) \
    X(SHL_S32) X(SHL_U32) X(SHL_S64) X(SHL_U64) X(SHR_I32) X(SHR_U32) X(SHR_I64) X(SHR_U64) \
    X(ADD_F32) X(SUB_F32) X(MUL_F32) X(DIV_F32) X(ADD_F64) X(SUB_F64) X(MUL_F64) X(DIV_F64) \
    X(SUB_PTR) X(INDEX_I32) X(INDEX_U32) X(INDEX_64) \
    X(STORE_8) X(STORE_16) X(STORE_32) X(STORE_64) \
    X(GT_F32) X(GE_F32) X(GT_F64) X(GE_F64)

// Each has four forms: a value and its twin, then a branch and its twin.
#define COMPARISON_ACTIONS(X) \
    X(EQ_32) X(LT_I32) X(LE_I32) X(LT_U32) X(LE_U32) \
    X(EQ_64) X(LT_I64) X(LE_I64) X(LT_U64) X(LE_U64) \
    X(EQ_PTR) X(LT_PTR) X(LE_PTR) X(EQ_F32) X(LT_F32) X(LE_F32) X(EQ_F64) X(LT_F64) X(LE_F64)

#define SINGLE_ACTIONS(X) \
    X(GENERAL) X(MOVE) X(CONSTANT) X(UNSET) X(OBJECT) X(END) X(NARROW) X(COPY) \
    X(LOAD_I8) X(LOAD_U8) X(LOAD_I16) X(LOAD_U16) X(LOAD_32) X(LOAD_64) \
    X(FROM_I8) X(FROM_U8) X(FROM_I16) X(FROM_U16) X(FROM_I32) X(FROM_U32) X(FROM_64) \
    X(I32_TO_F64) X(I64_TO_F64) X(F32_TO_F64) X(I32_TO_F32) X(F64_TO_F32) X(F64_TO_I32) \
    X(TO_POINTER) X(FROM_POINTER) X(I64_TO_128) X(U64_TO_128) X(MUL_128) X(NEG_F64) X(NEG_S32) X(NOT) \
    X(JUMP) X(BRANCH_32) X(BRANCH_64) X(SWITCH) X(BLOCK) X(STEP) X(COUNT_LINE_STEP) \
    X(CALL) X(CALL_BUILTIN) X(CALL_INDIRECT) X(RETURN) X(RETURN_VOID) X(LONGJMP)
// clang-format on

typedef enum {
#define X(name) ACTION_##name,
    SINGLE_ACTIONS(X)
#undef X
#define X(name) ACTION_##name, ACTION_##name##_CONSTANT,
        PAIRED_ACTIONS(X)
#undef X
#define X(name)                                                      \
    ACTION_##name, ACTION_##name##_CONSTANT, ACTION_##name##_BRANCH, \
        ACTION_##name##_BRANCH_CONSTANT,
            COMPARISON_ACTIONS(X)
#undef X
                ACTION_COUNT
} ActionKind;

enum { CONSTANT_FORM = 1, BRANCH_FORM = 2 };

// A `switch` whose cases lie close together, as the action to go to for each value.
typedef struct {
    uint64_t lowest;
    uint32_t count; // 0 when the cases are too far apart
    bool is_used;   // only then has the verifier checked it
    const uint32_t *actions;
} CaseTable;

// Cells are named by their byte offset in the frame, and jump targets by their distance in bytes.
typedef struct {
    uint16_t kind;
    bool has_constant;
    bool is_negated; // of a comparison's value
    uint32_t cycles; // charged by whatever jumps here
    union {
        uint32_t result;
        int32_t if_true;
    };
    uint32_t left;
    union {
        uint32_t right;
        uint32_t callee; // a function, or an indirect call's signature
    };
    union {
        int32_t if_false;
        uint32_t offset;       // of a load or store
        uint32_t type;         // of `switch`
        uint32_t size;         // of `copy` and `narrow`
        uint32_t element_size; // of `index`
        uint32_t callee_cells; // where a callee's frame starts: above all that is in use
        uint32_t event;        // of a step
    };
    union {
        Slot constant;
        uint64_t last_index;       // of `index`, unless its constant is known to be in range
        const uint32_t *arguments; // a call's cells, in the order of the parameters' slots
        const CaseTable *cases;
        uint64_t line_steps; // how many of those a step begins
    };
} Action;

// A frame's cells: locals, a pointer for each frame object (0 while it is not alive), operands,
// and two to spare.
typedef struct {
    const Action *actions; // NULL until the first call
    uint32_t cell_count, parameter_cells;
    uint32_t first_object_cell, first_operand_cell;
    const Cell *initial_cells; // up to first_operand_cell
    bool needs_cleanup;        // has frame objects, `alloca` or `setjmp`
    const VerifiedFunction *verified;
    const Function *function;
    uint32_t index;
    const uint32_t *local_cells;   // for each local
    const uint32_t *pcs;           // for each action
    const uint32_t *block_actions; // for each instruction that starts a block
} Routine;

typedef struct Checker Checker;

void translate_routine(Checker *checker, Routine *routine, uint32_t function);

// Returns, for each instruction, the local whose declaration with an initialiser starts there, or
// NO_INDEX.
const uint32_t *lay_out_cells(Checker *checker, Routine *routine);
// Faults when there are too many cells or actions for their offsets.
void require_small_enough(Checker *checker, const Function *function, uint64_t count);

// The action that does an arithmetic, comparing or converting instruction, or ACTION_GENERAL.
ActionKind select_arithmetic(const Instruction *instruction, bool may_wrap);
ActionKind select_comparison(const Instruction *instruction, bool *is_negated);
ActionKind select_conversion(Scalar from, Scalar to);
ActionKind select_load(Scalar type);
ActionKind select_store(Scalar type);
