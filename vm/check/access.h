// Loads and stores with every check, for when the engine's quick test is not enough.
#pragma once

#include "vm/check/checker.h"

// Faults unless the range is in the pointer's live object. Afterwards its shadow is valid.
void require_access(Checker *checker, uint64_t pointer, uint64_t size, bool is_write);

void load_cells(Checker *checker, const Instruction *load, uint64_t pointer, Cell *to);
void store_cells(Checker *checker, Scalar type, uint64_t pointer, const Cell *from);
