// Turns the instructions that computed an operand back into C, such as `list->items[3]`, so that
// messages can speak the program's own words. Each gives NULL or NO_INDEX where it cannot tell.
#pragma once

#include "vm/check/debug_types.h"

// The operand so far from the top at the frame's instruction, unless it is a mere number.
const char *operand_name(Checker *checker, const Frame *frame, uint32_t from_top);
// The pointer that this address operand was derived from: `p` for `&p->next`.
const char *base_pointer_name(Checker *checker, const Frame *frame, uint32_t from_top);

// What the `load`, `store`, `copy` or `zero` at `site` reaches; for `copy`, what it writes. With
// the frame that is running it, indexes are shown by their values.
const char *accessed_place(Checker *checker, Site site, const Frame *frame, uint32_t size);
// What the frame's `copy` reads.
const char *copied_place(Checker *checker, const Frame *frame);
// The array or pointer that the frame's `index` is applied to.
const char *indexed_array(Checker *checker, const Frame *frame);
// The size of what the address operand's base pointer points to, or 0.
uint64_t base_element_size(Checker *checker, const Frame *frame, uint32_t from_top);

// The instruction that finally takes the address made at `site`, past further indexing.
uint32_t find_consumer(const Checker *checker, Site site);
// The pointee of the variable or member that the result of the call at `site` is assigned to.
uint32_t assigned_pointee(Checker *checker, Arena *arena, Site site);
