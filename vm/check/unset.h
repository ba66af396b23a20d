// Values that were never given. They may be copied, masked and shifted, as padding and bit-fields
// are; any other use is a fault. A local that was never assigned may not even be read.
#pragma once

#include "vm/check/checker.h"

// Notes that the running instruction made an unset value, by reading `pointer` if that is not 0.
uint32_t new_origin(Checker *checker, uint64_t pointer);
uint32_t origin_of(const Checker *checker, const Cell *cell);
void mark_unset(Checker *checker, Cell *cell, uint64_t bits, uint32_t origin);
// Remembers, for a while, where the unset value now at `address` came from.
void note_unset_store(Checker *checker, uint32_t address, const Cell *cell);
// Whether it stands for the result of a function that gave none.
bool is_missing_result(const Checker *checker, const Cell *cell);

// Faults if the cell is a local of the running frame that was never assigned.
void require_assigned(Checker *checker, const Cell *cell);
void copy_cell(Checker *checker, Cell *to, const Cell *from);

_Noreturn void fault_unset_use(Checker *checker, const Cell *cell);
// For the library, which uses what it reads. `pointer` is to the unset byte.
_Noreturn void fault_unset_memory(Checker *checker, uint64_t pointer, bool is_string);

static inline Slot used_value(Checker *checker, uint32_t cell_offset) {
    const Cell *cell = cell_at(checker->frame->cells, cell_offset);
    if (UNLIKELY(cell->unset))
        fault_unset_use(checker, cell);
    return cell->value;
}
