// Loads and stores with every check, for when the engine's quick test is not enough.
#pragma once

#include "vm/check/checker.h"

void load_cells(Checker *checker, const Instruction *load, uint64_t pointer, Cell *to);
void store_cells(Checker *checker, Scalar type, uint64_t pointer, const Cell *from);
