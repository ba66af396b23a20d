// Making types from other types, and laying out structs and unions.
#pragma once

#include "compiler/parse/parser.h"

// Small enough that a size in bits cannot overflow.
#define MAX_RECORD_SIZE (1ULL << 60)

Type *copy_type(Parser *parser, const Type *type);
// Adds `qualifiers` to those it has.
const Type *qualified(Parser *parser, const Type *type, uint8_t qualifiers);
const Type *unqualified(Parser *parser, const Type *type);
const Type *pointer_to(Parser *parser, const Type *target);
const Type *complex_of(Parser *parser, const Type *part);
// `element[]`.
Type *unsized_array_of(Parser *parser, const Type *element);
const Type *array_of(Parser *parser, const Type *element, uint64_t length, Position position);
// Without a prototype, until the caller gives it one.
Type *function_returning(Parser *parser, const Type *result);
// With a prototype. `types` is copied.
Type *function_taking(Parser *parser, const Type *result, const Type *const *types, uint32_t count);
// What two compatible types say together (C17 6.2.7).
const Type *composite_type(Parser *parser, const Type *a, const Type *b);
// The integer type of 1, 2, 4, 8 or 16 bytes.
const Type *integer_of_size(uint64_t size, bool is_signed);

bool type_is_complete(const Type *type);

static inline bool type_is_signed(const Type *type) {
    return scalar_info[type_scalar(type)].is_signed;
}

static inline bool type_is_real(const Type *type) {
    return type->kind >= TYPE_BOOL && type->kind <= TYPE_LDOUBLE;
}

static inline bool type_is_arithmetic(const Type *type) {
    return type_is_real(type) || type->kind == TYPE_COMPLEX;
}

// A member as declared, before it has a place.
typedef struct {
    Member member; // its alignment is what was asked for, or 0
    bool is_packed;
} DeclaredMember;

typedef struct {
    bool is_union, is_packed;
    uint32_t alignment; // asked for, or 0
    uint32_t pack;      // of `#pragma pack`, or 0
} LayoutRules;

// Gives the record its members, size and alignment. False if it is too large.
bool lay_out_record(Arena *arena, Record *record, const DeclaredMember *members, uint32_t count,
                    LayoutRules rules);
// The member of that name, or the anonymous one that holds it; NULL if there is none.
const Member *find_member(const Record *record, const char *name);
