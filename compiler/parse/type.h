// C types, with the sizes and layout of x86-64 Linux.
// Types may belong to the shared prelude: nothing writes to one it did not create.
#pragma once

#include "base/map.h"
#include "vm/module.h"

typedef struct Type Type;
typedef struct Symbol Symbol;

// X(NAME, spelling, bytes, Scalar), in order of conversion rank. A signed integer type that has
// an unsigned twin comes right before it.
#define ARITHMETIC_TYPES(X)                   \
    X(BOOL, "_Bool", 1, U8)                   \
    X(CHAR, "char", 1, I8)                    \
    X(SCHAR, "signed char", 1, I8)            \
    X(UCHAR, "unsigned char", 1, U8)          \
    X(SHORT, "short", 2, I16)                 \
    X(USHORT, "unsigned short", 2, U16)       \
    X(INT, "int", 4, I32)                     \
    X(UINT, "unsigned int", 4, U32)           \
    X(LONG, "long", 8, I64)                   \
    X(ULONG, "unsigned long", 8, U64)         \
    X(LLONG, "long long", 8, I64)             \
    X(ULLONG, "unsigned long long", 8, U64)   \
    X(INT128, "__int128", 16, I128)           \
    X(UINT128, "unsigned __int128", 16, U128) \
    X(FLOAT, "float", 4, F32)                 \
    X(DOUBLE, "double", 8, F64)               \
    X(LDOUBLE, "long double", 16, F80)

typedef enum {
    TYPE_ERROR, // of what was already reported; never in a tree without errors
    TYPE_VOID,
#define X(name, ...) TYPE_##name,
    ARITHMETIC_TYPES(X)
#undef X
        TYPE_POINTER,
    TYPE_COMPLEX, // laid out and passed as a struct of two `target`s
    TYPE_ARRAY,
    TYPE_STRUCT,
    TYPE_UNION,
    TYPE_FUNCTION,
} TypeKind;

enum { QUALIFIER_CONST = 1, QUALIFIER_VOLATILE = 2, QUALIFIER_RESTRICT = 4, QUALIFIER_ATOMIC = 8 };

typedef struct {
    const char *name; // NULL for an anonymous struct or union, and for an unnamed bit-field
    const Type *type;
    Position position;
    uint64_t offset; // in bytes; an enumerator's value
    uint32_t alignment;
    // A bit-field is `bit_width` bits from bit `bit_offset` of the `unit_bytes` bytes at `offset`.
    // Those lie inside the struct. Their count is 1, 2, 4, 8 or 16, except in packed structs,
    // where it can be anything up to 17.
    bool is_bit_field;
    uint8_t bit_offset, bit_width, unit_bytes;
} Member;

// What all mentions of one struct, union or enum share.
typedef struct {
    const char *name; // NULL without a tag
    Position position;
    VECTOR(Member) members; // or enumerators
    uint64_t size;
    uint32_t alignment;
    bool is_complete, is_being_defined, has_errors;
    bool has_const_member, is_transparent;
    Map index; // members by name, when there are many
} Record;

typedef struct {
    const Type *type; // after arrays and functions became pointers
} Parameter;

struct Type {
    TypeKind kind;
    uint8_t qualifiers;        // an array's are on its elements
    bool has_length;           // array: not `[]`
    bool is_variably_modified; // a variable-length array, or derived from one
    bool has_prototype, is_variadic;
    uint16_t depth;      // steps from a type that is not derived
    uint32_t part_count; // of the types within it, as often as each occurs
    uint32_t alignment;  // use type_alignment
    uint64_t size;       // use type_size
    const char *alias;   // the typedef name that this was written as, or NULL
    const Type *target;  // pointee, element, result, or a complex number's part
    Record *record;      // struct or union; on an integer type, the enum that it stands for
    union {
        struct {
            uint64_t length;
            // Unsigned long locals that the tree sets before they are needed. An array has a
            // `size_variable` when its own length or that of its elements is variable.
            Symbol *length_variable, *size_variable;
        };
        struct {
            const Parameter *parameters;
            uint32_t parameter_count;
        };
    };
};

// `kind` is TYPE_ERROR, TYPE_VOID or one of ARITHMETIC_TYPES.
const Type *basic_type(TypeKind kind);
// How a value of the type is held. Aggregates and functions give SCALAR_PTR, for their address.
Scalar type_scalar(const Type *type);
// As C spells it: "struct node *", "int[10]", "size_t".
const char *type_name(Arena *arena, const Type *type);
// C17 6.2.7.
bool types_compatible(const Type *a, const Type *b);
bool types_compatible_unqualified(const Type *a, const Type *b);
// For an array, those of its elements.
uint8_t type_qualifiers(const Type *type);

static inline bool type_is_integer(const Type *type) {
    return type->kind >= TYPE_BOOL && type->kind <= TYPE_UINT128;
}

static inline bool type_is_floating(const Type *type) {
    return type->kind >= TYPE_FLOAT && type->kind <= TYPE_LDOUBLE;
}

// An integer, a real floating number or a pointer: what fits the operand stack.
static inline bool type_is_scalar(const Type *type) {
    return type->kind >= TYPE_BOOL && type->kind <= TYPE_POINTER;
}

static inline bool type_is_record(const Type *type) {
    return type->kind == TYPE_STRUCT || type->kind == TYPE_UNION;
}

// What lives in memory and is handled through its address.
static inline bool type_is_aggregate(const Type *type) {
    return type->kind >= TYPE_COMPLEX && type->kind <= TYPE_UNION;
}

static inline bool type_is_variable_array(const Type *type) {
    return type->kind == TYPE_ARRAY && type->size_variable;
}

// 0 when incomplete or of variable length; 1 for void and functions, as in GNU C.
static inline uint64_t type_size(const Type *type) {
    return type_is_record(type) ? type->record->size : type->size;
}

static inline uint32_t type_alignment(const Type *type) {
    return type->alignment ? type->alignment : type->record->alignment;
}
