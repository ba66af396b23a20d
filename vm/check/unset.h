// Values that were never given. They may be copied, masked and shifted, as padding and bit-fields
// are; any other use is a fault. A local that was never assigned may not even be read.
#pragma once

#include "vm/check/checker.h"

// Notes that the running instruction made an unset value, by reading `pointer` if that is not 0.
uint32_t new_origin(Checker *checker, uint64_t pointer);
// Remembers, for a while, where the unset value now at `address` came from.
void note_unset_store(Checker *checker, uint32_t address, const Cell *cell);
// Whether it stands for the result of a function that gave none.
bool is_missing_result(const Checker *checker, const Cell *cell);

void check_unassigned(Checker *checker, const Cell *cell);
_Noreturn void fault_unset_use(Checker *checker, const Cell *cell);
// For the library, which uses what it reads. `pointer` is to the unset byte.
_Noreturn void fault_unset_memory(Checker *checker, uint64_t pointer, bool is_string);

static inline uint32_t *origin_slot(const Checker *checker, const Cell *cell) {
    return (uint32_t *)checker->cell_origins.start + (cell - (const Cell *)checker->cells.start);
}

static inline uint32_t origin_of(const Checker *checker, const Cell *cell) {
    return *origin_slot(checker, cell);
}

static inline void mark_unset(Checker *checker, Cell *cell, uint64_t bits, uint32_t origin) {
    cell->unset = bits;
    if (!bits)
        return;
    uint32_t *slot = origin_slot(checker, cell);
    checker_grow(checker, &checker->cell_origins, (char *)(slot + 1) - checker->cell_origins.start);
    *slot = origin;
}

static inline void copy_cell(Checker *checker, Cell *to, const Cell *from) {
    to->value = from->value;
    mark_unset(checker, to, from->unset, from->unset ? origin_of(checker, from) : 0);
}

// Faults if this unset cell is a local of the running frame that was never assigned.
static inline void require_assigned(Checker *checker, const Cell *cell) {
    if (cell->value.u64 == NEVER_ASSIGNED)
        check_unassigned(checker, cell);
}

static inline Slot used_value(Checker *checker, uint32_t cell_offset) {
    const Cell *cell = cell_at(checker->frame->cells, cell_offset);
    if (UNLIKELY(cell->unset))
        fault_unset_use(checker, cell);
    return cell->value;
}
