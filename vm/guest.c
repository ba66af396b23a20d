// Checked access to guest memory, for host code.
#include "vm/guest.h"

void guest_move(Machine *machine, uint64_t to, uint64_t from, uint64_t size) {
    if (!size)
        return;
    if (UNLIKELY(machine->checker))
        checker_move(machine, to, from, size);
    const char *source = guest_mapped_range(machine, from, size, false);
    memmove(guest_mapped_range(machine, to, size, true), source, size);
}

Bytes guest_long_string(Machine *machine, uint64_t pointer, uint64_t max_size) {
    if (!max_size)
        return (Bytes){"", 0};
    Bytes text = guest_peek(machine, pointer);
    text.size = text.size ? strnlen(text.data, min_u64(text.size, max_size)) : 0;
    uint64_t looked_at = text.size + (text.size < max_size);
    if (UNLIKELY(machine->checker))
        checker_string(machine, pointer, looked_at);
    guest_mapped_range(machine, pointer, looked_at, false);
    machine_charge(machine, text.size / BYTES_SEARCHED_PER_CYCLE);
    return text;
}
