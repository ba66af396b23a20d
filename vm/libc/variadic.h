// Walks a guest's variadic arguments, which lie in its memory and may be forged.
#pragma once

#include "vm/libc/state.h"

// x86-64 passes each of these in its own place, so a mismatch leaves the others undisturbed.
typedef enum { PASSED_INTEGER, PASSED_DOUBLE, PASSED_IN_MEMORY, PASSED_COUNT } Passing;

typedef struct {
    uint64_t first;
    uint64_t next[PASSED_COUNT];
    uint64_t next_in_order; // kept only by checked mode
    uint32_t checked_count;
} Variadics;

typedef struct {
    VariadicHeader header; // zero past the end
    uint64_t value;        // where it is
} Variadic;

// What a conversion of printf or scanf asks for.
typedef enum {
    WANTS_INT,
    WANTS_LONG,
    WANTS_DOUBLE,
    WANTS_LONG_DOUBLE,
    WANTS_STRING,
    WANTS_ANY_POINTER,
    WANTS_DESTINATION,
} Wanted;

static inline Variadics variadics_at(uint64_t list) {
    return (Variadics){list, {list, list, list}, list, 0};
}

static inline Variadics variadics_of_va_list(Machine *machine, uint64_t va_list_pointer) {
    return variadics_at(guest_load_u64(machine, va_list_pointer));
}

// Reads the entry at the cursor and moves past it, unless it ends the list.
static inline Variadic variadic_step(Machine *machine, uint64_t *cursor) {
    Variadic entry = {.value = *cursor + sizeof(VariadicHeader)};
    memcpy(&entry.header, guest_read(machine, *cursor, sizeof entry.header), sizeof entry.header);
    if (entry.header.type)
        *cursor = entry.value + align_up(entry.header.size, 8);
    return entry;
}

static inline Passing passing_of(VariadicHeader header) {
    if (header.type == SCALAR_F64 || header.type == SCALAR_F32)
        return PASSED_DOUBLE;
    return header.type == SCALAR_F80 || header.size > 16 ? PASSED_IN_MEMORY : PASSED_INTEGER;
}

static inline Variadic variadic_next(Machine *machine, uint64_t *cursor, Passing passing) {
    for (;;) {
        Variadic entry = variadic_step(machine, cursor);
        if (LIKELY(passing_of(entry.header) == passing) || !entry.header.type)
            return entry;
        machine_charge(machine, 12);
    }
}

// The first eight bytes of the value, or 0 for a missing one.
static inline uint64_t variadic_word(Machine *machine, Variadic entry) {
    uint64_t word = 0;
    if (LIKELY(entry.header.type))
        memcpy(&word, guest_read(machine, entry.value, sizeof word), sizeof word);
    return word;
}

static inline uint64_t variadic_integer(Machine *machine, Variadics *list) {
    return variadic_word(machine,
                         variadic_next(machine, &list->next[PASSED_INTEGER], PASSED_INTEGER));
}

// For formats that number their arguments: starts again at that one, counting from 1.
void variadics_seek(Machine *machine, Variadics *list, uint32_t position);
// Faults unless the next argument in order suits `conversion`, which is the text of one.
void variadics_check(Machine *machine, Variadics *list, Wanted wanted, Bytes conversion);
