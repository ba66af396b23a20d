// A compiled program: functions, static data and debug information, all in one arena.
// Front ends fill these structures in; nothing runs before vm/verify.h has accepted them.
#pragma once

#include "base/arena.h"
#include "vm/opcodes.h"

enum { NO_INDEX = UINT32_MAX };
enum {
    MAX_ALIGNMENT = 4096,
    MAX_PARAMETERS = 1024,
    MAX_STACK_DEPTH = 8192,
    MAX_FUNCTIONS = 500000
};

// Lines and columns start at 1; line 0 means nowhere. `file` indexes Module.files.
typedef struct {
    uint32_t line;
    uint16_t column, file;
} Position;

// How C maps onto signatures:
// - A struct, union or complex argument is passed as a pointer, and the callee copies it. Such a
//   result is written through a pointer passed as the first argument, and the result is void.
// - A variadic function has one more parameter, last: a pointer to a list in the caller's frame.
//   Each entry is a VariadicHeader, then the value padded to 8 bytes (a 32-bit integer is stored
//   zero-extended to 64). A header of zeros ends the list.
// - A va_list is an array of one 24-byte struct that starts with a pointer to the next header.
typedef struct {
    Scalar result;
    VECTOR(Scalar) parameters;
} Signature;

typedef struct {
    uint32_t type; // a Scalar, or VARIADIC_AGGREGATE
    uint32_t size; // before padding
} VariadicHeader;
enum { VARIADIC_AGGREGATE = 255 };

typedef enum {
    DEBUG_VOID,
    DEBUG_NUMBER,
    DEBUG_CHARACTER,
    DEBUG_BOOLEAN,
    DEBUG_ENUM,
    DEBUG_POINTER,
    DEBUG_ARRAY,
    DEBUG_STRUCT, // complex numbers too, with the members `real` and `imag`
    DEBUG_UNION,
    DEBUG_FUNCTION,
    DEBUG_KIND_COUNT
} DebugKind;

typedef struct {
    const char *name;   // "" for an anonymous struct or union
    uint32_t type;      // index into Module.types; NO_INDEX for an enumerator
    int64_t offset;     // in bytes; an enumerator's value
    uint8_t bit_offset; // from the lowest bit of the byte at `offset`
    uint8_t bit_width;  // 0 unless a bit-field
} DebugMember;

typedef enum {
    LENGTH_FIXED,  // `length` elements; 0 for a flexible or incomplete array
    LENGTH_LOCAL,  // the 64-bit local `length`, in the frame that has the variable, holds it
    LENGTH_GLOBAL, // the 64-bit global `length` holds it
    LENGTH_KIND_COUNT
} LengthKind;

// Types from a file may be cyclic or disagree with sizes: readers bound their own walks.
typedef struct {
    DebugKind kind;
    const char *name; // as C spells it: "struct node *", "int[10]", or a typedef's name
    Scalar scalar;    // for numbers, characters, booleans, enums and pointers
    uint64_t size;    // 0 when incomplete or of variable length
    uint32_t target;  // the pointee or the element; else NO_INDEX
    LengthKind length_kind;
    uint64_t length;
    VECTOR(DebugMember) members;
} DebugType;

typedef enum {
    STORAGE_LOCAL,    // in the local `index`
    STORAGE_OBJECT,   // in the frame object `index`
    STORAGE_INDIRECT, // at the address in the local `index`: a variable-length array
    STORAGE_GLOBAL,   // in the global `index`
    STORAGE_COUNT
} Storage;

// A variable that the user declared. The compiler's temporaries have none.
typedef struct {
    const char *name;
    uint32_t type; // index into Module.types
    Storage storage;
    uint32_t index;
    Position declared;
    uint32_t scope_start, scope_end; // visible while scope_start <= pc < scope_end
    bool is_parameter;
} Variable;

// Memory that lasts for one call: an array, a struct, a scalar whose address is taken.
typedef struct {
    uint32_t size, alignment;
} FrameObject;

// Bounds are inclusive, ascending and disjoint, in the order of the `switch`'s type. They hold the
// value extended to 64 bits as that type extends.
typedef struct {
    int64_t low, high;
    uint32_t target;
} SwitchCase;

typedef struct {
    VECTOR(SwitchCase) cases;
    uint32_t default_target;
} SwitchTable;

typedef struct {
    const char *name;
    uint32_t signature; // index into Module.signatures
    // Has no code: it is the builtin or host function of this name, with the same signature.
    bool is_import;
    // Not the user's code, so traces, profiles and backtraces leave it out.
    bool is_library;
    Position declared;
    // The result's type in C, for traces: an index into Module.types.
    bool has_result_type;
    uint32_t result_type;
    // The parameters come first. The others start as zero. A local holds a whole value of its
    // type's class: front ends convert before `set`.
    VECTOR(Scalar) locals;
    VECTOR(FrameObject) objects;
    VECTOR(Instruction) code;
    VECTOR(Position) positions; // one for each instruction
    VECTOR(SwitchTable) switches;
    VECTOR(Variable) variables; // static locals too
} Function;

// The address of a global or function, plus `addend`, written as 8 bytes at `offset`.
typedef struct {
    uint32_t offset;
    bool to_function;
    uint32_t target;
    int64_t addend;
} Relocation;

// A run of initial bytes, so that `int a[1000000] = {[999999] = 1}` stays small.
typedef struct {
    uint32_t offset;
    Bytes bytes;
} DataRun;

typedef struct {
    const char *name; // "" for a literal
    uint64_t size;
    uint32_t alignment;
    bool is_read_only;
    VECTOR(DataRun) data; // the rest is zero
    VECTOR(Relocation) relocations;
} Global;

typedef struct {
    const char *name;
    Bytes text; // decoded, with \n line ends, for listings; empty for built-in files
} ModuleFile;

typedef struct Module {
    Arena *arena;
    VECTOR(ModuleFile) files;
    VECTOR(Signature) signatures;
    VECTOR(Function) functions;
    VECTOR(Global) globals;
    VECTOR(DebugType) types;
    VECTOR(Variable) variables; // at file scope
    // Called with argc (i32), argv and envp (ptr), adapted to its signature as an indirect call's
    // arguments are. Its result is the exit code.
    uint32_t entry;
    // miniC: the result is reported in full, and memory that is never freed is no leak.
    bool reports_return_value, ignores_leaks;
} Module;

// The index of an equal signature, added if there was none. `parameters` is copied.
uint32_t module_add_signature(Module *module, Scalar result, const Scalar *parameters,
                              uint32_t count);

static inline const Signature *function_signature(const Module *module, const Function *function) {
    return &module->signatures.items[function->signature];
}
