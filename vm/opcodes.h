// The one list of instructions. The enum, the verifier's rules, the assembler's syntax, cycle
// costs and the reference in docs/bytecode.md all come from it.
#pragma once

#include "vm/scalar.h"

// The types an instruction may carry, as a mask over Scalar.
enum {
    TYPES_NONE = 1 << SCALAR_VOID,
    TYPES_WORD =
        1 << SCALAR_I32 | 1 << SCALAR_U32 | 1 << SCALAR_I64 | 1 << SCALAR_U64 | 1 << SCALAR_PTR,
    TYPES_INTEGER = TYPES_WORD | 1 << SCALAR_I128 | 1 << SCALAR_U128,
    TYPES_NUMBER = TYPES_INTEGER | 1 << SCALAR_F32 | 1 << SCALAR_F64 | 1 << SCALAR_F80,
    TYPES_ANY = TYPES_NUMBER | 1 << SCALAR_I8 | 1 << SCALAR_U8 | 1 << SCALAR_I16 | 1 << SCALAR_U16,
};

// What an instruction's `a` and `b` hold. Unused ones are zero.
typedef enum {
    OPERANDS_NONE,
    // b: the integer (an i128 is b sign-extended, a u128 b zero-extended), or the bits of an f32
    // or f64, or an f80's significand with its sign and exponent in a.
    OPERANDS_CONSTANT,
    OPERANDS_LOCAL,         // a: index into Function.locals
    OPERANDS_OBJECT,        // a: index into Function.objects
    OPERANDS_OBJECT_OFFSET, // a: likewise; b: bytes added
    OPERANDS_GLOBAL_OFFSET, // a: index into Module.globals; b: bytes added
    OPERANDS_FUNCTION,      // a: index into Module.functions
    OPERANDS_SIGNATURE,     // a: index into Module.signatures
    OPERANDS_OFFSET,        // a: bytes added to the address, wrapping in 32 bits
    OPERANDS_SIZE,          // a: bytes
    OPERANDS_ALIGNMENT,     // a: a power of two, at most MAX_ALIGNMENT
    OPERANDS_ELEMENTS,      // a: bytes in an element; b: elements in the array, or 0 if unknown
    OPERANDS_SOURCE_TYPE,   // a: the Scalar converted from
    OPERANDS_TARGET,        // a: index into Function.code
    OPERANDS_TABLE,         // a: index into Function.switches
    OPERANDS_FAULT,         // a: a FaultKind
} OperandKind;

// X(NAME, mnemonic, types, operands, pops, pushes, cycles, meaning).
// Stack letters, with the top on the right: T the instruction's type, S the source type, L the
// local's type, i a 32-bit integer, p a pointer or 64-bit integer, x and y any value, * as the
// signature says. Bytecode files store the position in this list, so it only grows at the end.
// clang-format off
#define OPCODES(X) \
    X(NOP, "nop", TYPES_NONE, OPERANDS_NONE, "", "", 0, "Does nothing; carries a line for the tracer.") \
    X(CONST, "const", TYPES_NUMBER, OPERANDS_CONSTANT, "", "T", 1, "Pushes a constant.") \
    X(DROP, "drop", TYPES_NONE, OPERANDS_NONE, "x", "", 0, "Discards the top value.") \
    X(DUP, "dup", TYPES_NONE, OPERANDS_NONE, "x", "xx", 0, "Copies the top value.") \
    X(SWAP, "swap", TYPES_NONE, OPERANDS_NONE, "xy", "yx", 0, "Exchanges the top two values.") \
    X(GET, "get", TYPES_NONE, OPERANDS_LOCAL, "", "L", 1, "Pushes a local.") \
    X(SET, "set", TYPES_NONE, OPERANDS_LOCAL, "L", "", 1, "Pops into a local.") \
    X(UNSET, "unset", TYPES_NONE, OPERANDS_LOCAL, "", "", 0, "Tells checked mode that a local has no value yet.") \
    X(GLOBAL, "global", TYPES_NONE, OPERANDS_GLOBAL_OFFSET, "", "p", 1, "Pushes the address of static data.") \
    X(OBJECT, "object", TYPES_NONE, OPERANDS_OBJECT_OFFSET, "", "p", 1, "Pushes the address of an object in this frame. One that had ended begins a new life, unset.") \
    X(END, "end", TYPES_NONE, OPERANDS_OBJECT, "", "", 0, "Tells checked mode that an object's block has ended.") \
    X(FUNCTION, "function", TYPES_NONE, OPERANDS_FUNCTION, "", "p", 1, "Pushes the address of a function.") \
    X(INDEX, "index", TYPES_WORD, OPERANDS_ELEMENTS, "pT", "p", 1, "Adds index times element size to a pointer. Where the count is given, checked mode holds the index below it.") \
    X(NARROW, "narrow", TYPES_NONE, OPERANDS_SIZE, "p", "p", 0, "Tells checked mode that a pointer is to a member of so many bytes.") \
    X(LOAD, "load", TYPES_ANY, OPERANDS_OFFSET, "p", "T", 1, "Reads memory, widening a small integer to 32 bits.") \
    X(STORE, "store", TYPES_ANY, OPERANDS_OFFSET, "pT", "", 1, "Writes memory.") \
    X(COPY, "copy", TYPES_NONE, OPERANDS_SIZE, "pp", "", 1, "Copies bytes from the top address to the one below; they may overlap. One more cycle for each 8 bytes.") \
    X(ZERO, "zero", TYPES_NONE, OPERANDS_SIZE, "p", "", 1, "Clears bytes. One more cycle for each 8.") \
    X(ADD, "add", TYPES_NUMBER, OPERANDS_NONE, "TT", "T", 1, "Adds. Integers wrap; checked mode stops at signed overflow.") \
    X(SUB, "sub", TYPES_NUMBER, OPERANDS_NONE, "TT", "T", 1, "Subtracts the top value from the one below.") \
    X(MUL, "mul", TYPES_NUMBER, OPERANDS_NONE, "TT", "T", 2, "Multiplies.") \
    X(DIV, "div", TYPES_NUMBER, OPERANDS_NONE, "TT", "T", 10, "Divides. Integers round towards zero, and fault on a zero divisor or the lowest value over -1.") \
    X(REM, "rem", TYPES_INTEGER, OPERANDS_NONE, "TT", "T", 10, "The remainder of `div`, with the same faults.") \
    X(NEG, "neg", TYPES_NUMBER, OPERANDS_NONE, "T", "T", 1, "Changes the sign.") \
    X(AND, "and", TYPES_INTEGER, OPERANDS_NONE, "TT", "T", 1, "Bitwise and.") \
    X(OR, "or", TYPES_INTEGER, OPERANDS_NONE, "TT", "T", 1, "Bitwise or.") \
    X(XOR, "xor", TYPES_INTEGER, OPERANDS_NONE, "TT", "T", 1, "Bitwise exclusive or.") \
    X(NOT, "not", TYPES_INTEGER, OPERANDS_NONE, "T", "T", 1, "Flips every bit.") \
    X(SHL, "shl", TYPES_INTEGER, OPERANDS_NONE, "Ti", "T", 1, "Shifts left, by the count modulo the width.") \
    X(SHR, "shr", TYPES_INTEGER, OPERANDS_NONE, "Ti", "T", 1, "Shifts right likewise, keeping the sign of a signed type.") \
    X(EQ, "eq", TYPES_NUMBER, OPERANDS_NONE, "TT", "i", 1, "1 if equal, else 0.") \
    X(NE, "ne", TYPES_NUMBER, OPERANDS_NONE, "TT", "i", 1, "1 if not equal; the only comparison that holds for a NaN.") \
    X(LT, "lt", TYPES_NUMBER, OPERANDS_NONE, "TT", "i", 1, "1 if the lower value is less than the top one.") \
    X(LE, "le", TYPES_NUMBER, OPERANDS_NONE, "TT", "i", 1, "1 if less or equal.") \
    X(GT, "gt", TYPES_NUMBER, OPERANDS_NONE, "TT", "i", 1, "1 if greater.") \
    X(GE, "ge", TYPES_NUMBER, OPERANDS_NONE, "TT", "i", 1, "1 if greater or equal.") \
    X(CONVERT, "convert", TYPES_ANY, OPERANDS_SOURCE_TYPE, "S", "T", 1, "Converts as a C cast does on x86-64. The source is at least 32 bits wide.") \
    X(JUMP, "jump", TYPES_NONE, OPERANDS_TARGET, "", "", 0, "Goes on at the target. Going backwards costs one cycle.") \
    X(JUMP_IF, "jump_if", TYPES_WORD, OPERANDS_TARGET, "T", "", 1, "Jumps unless the value is zero.") \
    X(JUMP_UNLESS, "jump_unless", TYPES_WORD, OPERANDS_TARGET, "T", "", 1, "Jumps if the value is zero.") \
    X(SWITCH, "switch", TYPES_WORD, OPERANDS_TABLE, "T", "", 3, "Jumps to the case that holds the value, or to the default.") \
    X(CALL, "call", TYPES_NONE, OPERANDS_FUNCTION, "*", "*", 4, "Calls a function. The first argument is on top.") \
    X(CALL_INDIRECT, "call_indirect", TYPES_NONE, OPERANDS_SIGNATURE, "*p", "*", 6, "Calls the function whose address is on top of its arguments.") \
    X(RETURN, "return", TYPES_NONE, OPERANDS_NONE, "*", "", 1, "Returns the result, if there is one, and discards the rest of the stack.") \
    X(ALLOCA, "alloca", TYPES_NONE, OPERANDS_ALIGNMENT, "p", "p", 4, "Takes so many bytes of stack until the function returns.") \
    X(MARK, "mark", TYPES_NONE, OPERANDS_NONE, "", "p", 1, "Pushes a mark of what `alloca` has taken so far.") \
    X(RELEASE, "release", TYPES_NONE, OPERANDS_NONE, "p", "", 1, "Gives back what `alloca` took in this call since the mark.") \
    X(SETJMP, "setjmp", TYPES_NONE, OPERANDS_NONE, "p", "i", 10, "Notes this place in a `jmp_buf` and pushes 0. Nothing else may be on the stack.") \
    X(LONGJMP, "longjmp", TYPES_NONE, OPERANDS_NONE, "pi", "", 20, "Goes on after that `setjmp` with this value, or 1 for 0. Locals keep their latest values.") \
    X(TRAP, "trap", TYPES_NONE, OPERANDS_FAULT, "", "", 1, "Ends the run with a fault.")
// clang-format on

typedef enum {
#define X(name, ...) OP_##name,
    OPCODES(X)
#undef X
        OPCODE_COUNT
} Opcode;

typedef struct {
    const char *mnemonic;
    uint32_t types;
    OperandKind operands;
    const char *pops, *pushes;
    uint32_t cycles;
    const char *meaning;
} OpcodeInfo;

extern const OpcodeInfo opcode_info[OPCODE_COUNT];

// Whether the next instruction can run after this one.
static inline bool opcode_falls_through(Opcode op) {
    return op != OP_JUMP && op != OP_SWITCH && op != OP_RETURN && op != OP_LONGJMP && op != OP_TRAP;
}

static inline bool operands_use_b(OperandKind kind) {
    return kind == OPERANDS_CONSTANT || kind == OPERANDS_OBJECT_OFFSET ||
           kind == OPERANDS_GLOBAL_OFFSET || kind == OPERANDS_ELEMENTS;
}

// Flags matter to checked mode and the tracer alone.
enum {
    // A line-level step stops before this instruction: a statement, a declaration with an
    // initialiser, a loop's condition or step, a function's closing brace.
    FLAG_STEP = 1,
    // On `const`: the value stands in for one never given, as when a function ends without
    // `return`. On `load`: some of the bytes may be unset, as around a bit-field.
    FLAG_UNSET = 2,
    // On signed arithmetic and shifts: the compiler's own, so overflow is no fault.
    FLAG_WRAPS = 4,
    ALL_FLAGS = 7,
};

typedef struct {
    uint8_t op;   // Opcode
    uint8_t type; // Scalar
    uint8_t flags;
    uint32_t a;
    int64_t b;
} Instruction;

// The cycles of the instruction at `pc`, whatever its operands are when it runs.
uint64_t instruction_cycles(const Instruction *instruction, uint32_t pc);
// The value of a `const`, in two slots.
void instruction_constant(const Instruction *instruction, Slot value[2]);
