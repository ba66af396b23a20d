// Host code that guest programs call: the C library, and an embedder's own functions.
// A builtin never calls guest code. What has to (qsort, atexit, raise) is guest C, in
// compiler/guest/library/.
#pragma once

#include "vm/scalar.h"

typedef struct Machine Machine;

// The arguments lie in order, each in class_slots() slots. `result` has room for two slots and may
// overlap `arguments`, so it is written last.
typedef void BuiltinFunction(Machine *machine, const Slot *arguments, Slot *result);

// What the JIT may assume.
enum {
    // Cannot fault, charges nothing more than `cycles`, and touches no guest memory but errno.
    BUILTIN_ARITHMETIC = 1,
    // Writes no guest memory but errno.
    BUILTIN_READS_ONLY = 2,
};

typedef struct Builtin {
    const char *name;
    // The result, a colon, then the parameters: v void, i i32, u u32, l i64, z u64, p ptr, f f32,
    // d f64, x f80, and a last '.' for the pointer to variadic arguments. printf is "i:p.".
    const char *signature;
    BuiltinFunction *function;
    // Charged by the engine at each call. Work that grows with the arguments is charged by the
    // function itself, with machine_charge.
    uint32_t cycles;
    uint32_t flags;
    void *context; // a host function's own
} Builtin;

// NULL if the library has no such function.
const Builtin *builtin_find(const char *name);

// The type that a letter of a signature stands for; SCALAR_COUNT if none.
Scalar builtin_letter_type(char letter);
