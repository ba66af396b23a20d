// Checked access to guest memory, for host code.
#include "vm/guest.h"

static char *require(Machine *machine, uint64_t pointer, uint64_t size, bool is_write) {
    const Memory *memory = &machine->memory;
    uint32_t address = (uint32_t)pointer;
    uint32_t room =
        is_write ? memory_writable_bytes(memory, address) : memory_readable_bytes(memory, address);
    if (UNLIKELY(size > room))
        machine_fault_access(machine, address + room, is_write);
    return memory_at(memory, address);
}

const char *guest_read_raw(Machine *machine, uint64_t pointer, uint64_t size) {
    if (UNLIKELY(machine->checker))
        checker_access(machine, pointer, size, ACCESS_READ_RAW);
    return require(machine, pointer, size, false);
}

void guest_move(Machine *machine, uint64_t to, uint64_t from, uint64_t size) {
    if (!size)
        return;
    if (UNLIKELY(machine->checker))
        checker_move(machine, to, from, size);
    const char *source = require(machine, from, size, false);
    memmove(require(machine, to, size, true), source, size);
}

Bytes guest_string_within(Machine *machine, uint64_t pointer, uint64_t max_size) {
    if (!max_size)
        return (Bytes){"", 0};
    Bytes text = guest_peek(machine, pointer);
    text.size = text.size ? strnlen(text.data, min_u64(text.size, max_size)) : 0;
    uint64_t looked_at = text.size + (text.size < max_size);
    if (UNLIKELY(machine->checker))
        checker_string(machine, pointer, looked_at);
    require(machine, pointer, looked_at, false);
    machine_charge(machine, text.size / BYTES_SEARCHED_PER_CYCLE);
    return text;
}
