// string.h's functions that copy, fill and measure.
#include "vm/libc/state.h"

enum { COPY_CYCLES = 20, STRING_CYCLES = 35 };

static void refuse_overlap(Machine *machine, uint64_t to, uint64_t to_size, uint64_t from,
                           uint64_t from_size) {
    uint64_t to_start = (uint32_t)to, from_start = (uint32_t)from;
    if (!to_size || !from_size || to_start >= from_start + from_size ||
        from_start >= to_start + to_size)
        return;
    // A copy that overruns its destination into the source is the greater mistake.
    checker_access(machine, from, from_size, ACCESS_READ_RAW);
    checker_access(machine, to, to_size, ACCESS_WRITE);
    machine_fault(machine, FAULT_OVERLAP,
                  "the source and the destination of %s overlap; memmove allows that",
                  running_builtin(machine));
}

static inline void move(Machine *machine, uint64_t to, uint64_t from, uint64_t size) {
    // A size that cannot be right should be reported as a fault, not as the cycle limit.
    if (LIKELY(size <= memory_writable_bytes(&machine->memory, (uint32_t)to)))
        machine_charge(machine, bulk_cycles(size));
    guest_move(machine, to, from, size);
}

static inline void copy(Machine *machine, uint64_t to, uint64_t from, uint64_t size) {
    // Compilers themselves copy a struct onto itself with memcpy.
    if (UNLIKELY(machine->checker) && to != from && size <= UINT32_MAX)
        refuse_overlap(machine, to, size, from, size);
    move(machine, to, from, size);
}

static inline void fill(Machine *machine, uint64_t to, int byte, uint64_t size) {
    if (!size)
        return;
    char *bytes = guest_write(machine, to, size);
    machine_charge(machine, bulk_cycles(size));
    memset(bytes, byte, size);
}

// Stores `text`, which was read at `from`, and then so many NULs. Returns the end of the text.
static inline uint64_t store_string(Machine *machine, uint64_t to, uint64_t from, Bytes text,
                                    uint64_t nul_count) {
    uint64_t size = text.size + min_u64(nul_count, UINT32_MAX);
    if (!size)
        return to;
    if (UNLIKELY(machine->checker) && to != from)
        refuse_overlap(machine, to, size, from, text.size);
    char *bytes = guest_write(machine, to, size);
    machine_charge(machine, bulk_cycles(size));
    memmove(bytes, text.data, text.size);
    if (nul_count == 1)
        bytes[text.size] = '\0';
    else
        memset(bytes + text.size, 0, nul_count);
    return to + text.size;
}

static uint64_t copy_string(Machine *machine, uint64_t to, uint64_t from, uint64_t max_size) {
    return store_string(machine, to, from, guest_string_within(machine, from, max_size), 1);
}

static uint64_t copy_padded(Machine *machine, uint64_t to, uint64_t from, uint64_t size) {
    Bytes text = guest_string_within(machine, from, size);
    return store_string(machine, to, from, text, size - text.size);
}

static uint64_t append(Machine *machine, uint64_t to, uint64_t from, uint64_t max_size) {
    uint64_t end = to + guest_string(machine, to).size;
    Bytes text = guest_string_within(machine, from, max_size);
    // The source's own NUL is written over when a string is appended to itself.
    if (UNLIKELY(machine->checker) && text.size && text.size < max_size)
        refuse_overlap(machine, end, text.size + 1, from, text.size + 1);
    store_string(machine, end, from, text, 1);
    return to;
}

static uint64_t duplicate(Machine *machine, uint64_t from, uint64_t max_size) {
    Bytes text = guest_string_within(machine, from, max_size);
    uint64_t to = guest_malloc(machine, text.size + 1);
    if (to)
        store_string(machine, to, from, text, 1);
    return to;
}

BUILTIN(memcpy) {
    copy(machine, arguments[0].u64, arguments[1].u64, arguments[2].u64);
    result->u64 = arguments[0].u64;
}

BUILTIN(mempcpy) {
    copy(machine, arguments[0].u64, arguments[1].u64, arguments[2].u64);
    result->u64 = arguments[0].u64 + arguments[2].u64;
}

BUILTIN(memmove) {
    move(machine, arguments[0].u64, arguments[1].u64, arguments[2].u64);
    result->u64 = arguments[0].u64;
}

BUILTIN(bcopy) {
    move(machine, arguments[1].u64, arguments[0].u64, arguments[2].u64);
}

BUILTIN(memset) {
    fill(machine, arguments[0].u64, arguments[1].i32, arguments[2].u64);
    result->u64 = arguments[0].u64;
}

BUILTIN(bzero) {
    fill(machine, arguments[0].u64, 0, arguments[1].u64);
}

BUILTIN(strlen) {
    result->u64 = guest_string(machine, arguments[0].u64).size;
}

BUILTIN(strnlen) {
    result->u64 = guest_string_within(machine, arguments[0].u64, arguments[1].u64).size;
}

BUILTIN(strcpy) {
    copy_string(machine, arguments[0].u64, arguments[1].u64, UINT64_MAX);
    result->u64 = arguments[0].u64;
}

BUILTIN(stpcpy) {
    result->u64 = copy_string(machine, arguments[0].u64, arguments[1].u64, UINT64_MAX);
}

BUILTIN(strncpy) {
    copy_padded(machine, arguments[0].u64, arguments[1].u64, arguments[2].u64);
    result->u64 = arguments[0].u64;
}

BUILTIN(stpncpy) {
    result->u64 = copy_padded(machine, arguments[0].u64, arguments[1].u64, arguments[2].u64);
}

BUILTIN(strcat) {
    result->u64 = append(machine, arguments[0].u64, arguments[1].u64, UINT64_MAX);
}

BUILTIN(strncat) {
    result->u64 = append(machine, arguments[0].u64, arguments[1].u64, arguments[2].u64);
}

BUILTIN(strdup) {
    result->u64 = duplicate(machine, arguments[0].u64, UINT64_MAX);
}

BUILTIN(strndup) {
    result->u64 = duplicate(machine, arguments[0].u64, arguments[1].u64);
}

BUILTIN(strxfrm) {
    uint64_t size = arguments[2].u64;
    Bytes text = guest_string(machine, arguments[1].u64);
    Bytes kept = {text.data, min_u64(text.size, size)};
    store_string(machine, arguments[0].u64, arguments[1].u64, kept, text.size < size);
    result->u64 = text.size;
}

const Builtin string_builtins[] = {
    ROW(strlen, "z:p", 18, BUILTIN_READS_ONLY),
    ROW(memset, "p:piz", COPY_CYCLES, 0),
    ROW(memcpy, "p:ppz", COPY_CYCLES, 0),
    ROW(memmove, "p:ppz", COPY_CYCLES, 0),
    ROW(strcpy, "p:pp", STRING_CYCLES, 0),
    ROW(strncpy, "p:ppz", STRING_CYCLES, 0),
    ROW(strcat, "p:pp", 50, 0),
    ROW(strncat, "p:ppz", 50, 0),
    ROW(strdup, "p:p", 60, 0),
    ROW(strndup, "p:pz", 60, 0),
    ROW(strnlen, "z:pz", 18, BUILTIN_READS_ONLY),
    ROW(stpcpy, "p:pp", STRING_CYCLES, 0),
    ROW(stpncpy, "p:ppz", STRING_CYCLES, 0),
    ROW(strxfrm, "z:ppz", STRING_CYCLES, 0),
    ROW(mempcpy, "p:ppz", COPY_CYCLES, 0),
    ROW(bcopy, "v:ppz", COPY_CYCLES, 0),
    ROW(bzero, "v:pz", COPY_CYCLES, 0),
    ALIAS(explicit_bzero, bzero, "v:pz", COPY_CYCLES, 0),
    END_OF_TABLE,
};
