// The only way for host code to reach guest memory. Each call checks its range and faults when it
// is bad; in checked mode the check is against the object that the pointer came from.
#pragma once

#include "vm/check/hooks.h"
#include "vm/machine.h"

// Only the window's own check. The calls below add checked mode's.
static inline char *guest_mapped_range(Machine *machine, uint64_t pointer, uint64_t size,
                                       bool is_write) {
    const Memory *memory = &machine->memory;
    uint32_t address = (uint32_t)pointer;
    uint32_t room =
        is_write ? memory_writable_bytes(memory, address) : memory_readable_bytes(memory, address);
    if (UNLIKELY(size > room))
        machine_fault_access(machine, address, is_write);
    return memory_at(memory, address);
}

// Bytes that have to be set.
static inline const char *guest_read(Machine *machine, uint64_t pointer, uint64_t size) {
    if (UNLIKELY(machine->checker))
        checker_access(machine, pointer, size, ACCESS_READ);
    return guest_mapped_range(machine, pointer, size, false);
}

// Bytes that may hold padding or be unset, as fwrite's may.
static inline const char *guest_read_raw(Machine *machine, uint64_t pointer, uint64_t size) {
    if (UNLIKELY(machine->checker))
        checker_access(machine, pointer, size, ACCESS_READ_RAW);
    return guest_mapped_range(machine, pointer, size, false);
}

// Bytes that count as set from now on, so ask only for those that will be written.
static inline char *guest_write(Machine *machine, uint64_t pointer, uint64_t size) {
    if (UNLIKELY(machine->checker))
        checker_access(machine, pointer, size, ACCESS_WRITE);
    return guest_mapped_range(machine, pointer, size, true);
}

// As memmove; unset bytes stay unset. Charges nothing.
void guest_move(Machine *machine, uint64_t to, uint64_t from, uint64_t size);

enum { BYTES_SEARCHED_PER_CYCLE = 8 };

// For searches that stop early (strcmp, memchr): all that can be read from `pointer` on, possibly
// nothing. Afterwards pass guest_read the bytes looked at, or one more than there were.
static inline Bytes guest_peek(const Machine *machine, uint64_t pointer) {
    return (Bytes){memory_at(&machine->memory, (uint32_t)pointer),
                   memory_readable_bytes(&machine->memory, (uint32_t)pointer)};
}

// Shorter strings are measured in line, where a call would cost more.
enum { SHORT_BYTES = 32 };

static inline uint64_t load_word(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

// The top bit of the word's first zero byte. Later bytes may be marked wrongly.
static inline uint64_t mark_zero_bytes(uint64_t word) {
    const uint64_t ones = 0x0101010101010101;
    return (word - ones) & ~word & ones << 7;
}

// SHORT_BYTES unless the run is unchecked and a NUL comes sooner. Charges nothing.
static inline size_t guest_short_length(const Machine *machine, uint64_t pointer) {
    Bytes text = guest_peek(machine, pointer);
    if (UNLIKELY(machine->checker || text.size < SHORT_BYTES))
        return SHORT_BYTES;
    for (size_t at = 0; at < SHORT_BYTES; at += sizeof(uint64_t)) {
        uint64_t zeros = mark_zero_bytes(load_word(text.data + at));
        if (zeros)
            return at + __builtin_ctzll(zeros) / 8;
    }
    return SHORT_BYTES;
}

// guest_string_within, for any case.
Bytes guest_long_string(Machine *machine, uint64_t pointer, uint64_t max_size);

// The string at `pointer`, up to its NUL or `max_size` bytes. Charges for the search.
static inline Bytes guest_string_within(Machine *machine, uint64_t pointer, uint64_t max_size) {
    size_t size = guest_short_length(machine, pointer);
    if (size >= min_u64(max_size, SHORT_BYTES))
        return guest_long_string(machine, pointer, max_size);
    machine_charge(machine, size / BYTES_SEARCHED_PER_CYCLE);
    return (Bytes){memory_at(&machine->memory, (uint32_t)pointer), size};
}

static inline Bytes guest_string(Machine *machine, uint64_t pointer) {
    return guest_string_within(machine, pointer, UINT64_MAX);
}
