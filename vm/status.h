// How a run can end, and the kinds of fault, with the names that the API gives them.
#pragma once

#include "base/common.h"

#define STATUSES(X)                   \
    X(EXITED, "exited")               \
    X(COMPILE_ERROR, "compile_error") \
    X(RUNTIME_ERROR, "runtime_error") \
    X(CYCLE_LIMIT, "cycle_limit")     \
    X(MEMORY_LIMIT, "memory_limit")   \
    X(OUTPUT_LIMIT, "output_limit")   \
    X(TIME_LIMIT, "time_limit")       \
    X(NEEDS_INPUT, "needs_input")     \
    X(COMPILED, "compiled")           \
    X(INTERNAL_ERROR, "internal_error")

// X(NAME, name, status). Bytecode files store the position in this list: it only grows at the end.
#define FAULT_KINDS(X)                                         \
    X(NONE, "none", EXITED)                                    \
    X(NULL_DEREFERENCE, "null_dereference", RUNTIME_ERROR)     \
    X(OUT_OF_BOUNDS, "out_of_bounds", RUNTIME_ERROR)           \
    X(USE_AFTER_FREE, "use_after_free", RUNTIME_ERROR)         \
    X(USE_AFTER_RETURN, "use_after_return", RUNTIME_ERROR)     \
    X(DOUBLE_FREE, "double_free", RUNTIME_ERROR)               \
    X(INVALID_FREE, "invalid_free", RUNTIME_ERROR)             \
    X(UNINITIALIZED_READ, "uninitialized_read", RUNTIME_ERROR) \
    X(READ_ONLY_WRITE, "read_only_write", RUNTIME_ERROR)       \
    X(DIVISION_BY_ZERO, "division_by_zero", RUNTIME_ERROR)     \
    X(SIGNED_OVERFLOW, "signed_overflow", RUNTIME_ERROR)       \
    X(INVALID_SHIFT, "invalid_shift", RUNTIME_ERROR)           \
    X(FORMAT_MISMATCH, "format_mismatch", RUNTIME_ERROR)       \
    X(OVERLAP, "overlap", RUNTIME_ERROR)                       \
    X(INVALID_POINTER, "invalid_pointer", RUNTIME_ERROR)       \
    X(BAD_CALL, "bad_call", RUNTIME_ERROR)                     \
    X(STACK_OVERFLOW, "stack_overflow", RUNTIME_ERROR)         \
    X(STACK_UNDERFLOW, "stack_underflow", RUNTIME_ERROR)       \
    X(ABORT, "abort", RUNTIME_ERROR)                           \
    X(CYCLE_LIMIT, "cycle_limit", CYCLE_LIMIT)                 \
    X(MEMORY_LIMIT, "memory_limit", MEMORY_LIMIT)              \
    X(OUTPUT_LIMIT, "output_limit", OUTPUT_LIMIT)              \
    X(TIME_LIMIT, "time_limit", TIME_LIMIT)

typedef enum {
#define X(name, ...) STATUS_##name,
    STATUSES(X)
#undef X
        STATUS_COUNT
} Status;

typedef enum {
#define X(name, ...) FAULT_##name,
    FAULT_KINDS(X)
#undef X
        FAULT_KIND_COUNT
} FaultKind;

const char *status_name(Status status);
const char *fault_kind_name(FaultKind kind);
Status fault_status(FaultKind kind);
