// What the verifier's parts share. Each check returns false once it has described the problem.
#pragma once

#include "vm/verify.h"

typedef struct ShapeNode ShapeNode;

typedef struct {
    const Module *module;
    Arena *arena;
    Program *program;
    VerifiedFunction *functions;
    ShapeNode *empty_stack;
    uint32_t function, pc; // what is being checked
    VerifyError *error;
} Verifier;

void describe_refusal(Verifier *verifier, const char *format, ...) PRINTF_LIKE(2);
#define REFUSE(verifier, ...) (describe_refusal(verifier, __VA_ARGS__), false)

// The types that locals, parameters and results can have.
static inline bool is_value_type(Scalar type) {
    return (unsigned)type < SCALAR_COUNT && TYPES_NUMBER >> type & 1;
}

static inline bool is_alignment(uint32_t alignment) {
    return alignment && alignment <= MAX_ALIGNMENT && !(alignment & (alignment - 1));
}

// In this order: each relies on those before it.
bool verify_operands(Verifier *verifier, VerifiedFunction *verified);
bool verify_stacks(Verifier *verifier, VerifiedFunction *verified);
void price_blocks(Verifier *verifier, VerifiedFunction *verified);
void lay_out_frame(Verifier *verifier, VerifiedFunction *verified);

void lay_out_globals(Verifier *verifier);
bool verify_debug_information(Verifier *verifier);
