// The only way for host code to reach guest memory. Each call checks its range and faults when it
// is bad; in checked mode the check is against the object that the pointer came from.
#pragma once

#include "vm/check/hooks.h"
#include "vm/machine.h"

// Only the window's own check. Outside this file and guest.c, use the calls below.
static inline char *guest_mapped_range(Machine *machine, uint64_t pointer, uint64_t size,
                                       bool is_write) {
    const Memory *memory = &machine->memory;
    uint32_t address = (uint32_t)pointer;
    uint32_t room =
        is_write ? memory_writable_bytes(memory, address) : memory_readable_bytes(memory, address);
    if (UNLIKELY(size > room))
        machine_fault_access(machine, address + room, is_write);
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

// The string at `pointer`, up to its NUL or `max_size` bytes. Charges for the search.
Bytes guest_string_within(Machine *machine, uint64_t pointer, uint64_t max_size);

static inline Bytes guest_string(Machine *machine, uint64_t pointer) {
    return guest_string_within(machine, pointer, UINT64_MAX);
}

// For searches that stop early (strcmp, memchr): all that can be read from `pointer` on, possibly
// nothing. Afterwards pass guest_read the bytes looked at, or one more than there were.
static inline Bytes guest_peek(const Machine *machine, uint64_t pointer) {
    return (Bytes){memory_at(&machine->memory, (uint32_t)pointer),
                   memory_readable_bytes(&machine->memory, (uint32_t)pointer)};
}
