// Any action that stays in its frame, done in full: for rare instructions, and for common ones
// whose quick form has met an unset value, an overflow or a doubtful pointer.
#pragma once

#include "vm/check/checker.h"

// Does the running action or faults. For a branch, returns whether to go to `if_true`.
bool perform_action(Checker *checker);
// The same for an `and` or `or` of words with unset bits, which every bit-field's use has.
void perform_mask(Checker *checker, Cell *cells, const Action *action);
// The part of that for `add` to `convert`.
bool perform_arithmetic(Checker *checker, const Instruction *instruction);
