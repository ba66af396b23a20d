// Finding objects by address, for pointers that have lost their tag on the way through an integer.
#pragma once

#include "vm/check/checker.h"

// The live object that has the byte at `address`, or NULL. Never a member.
Object *object_at(Checker *checker, uint32_t address);
// The latest-made record of an ended object that had it, or NULL. Slow: for faults alone.
Object *ended_object_at(const Checker *checker, uint32_t address);
// The frame whose `alloca` gave this address, or NULL.
const Frame *frame_of_alloca(const Checker *checker, uint32_t address);

// Keeps the heap's index up to date, once there is one.
void index_heap_object(Checker *checker, const Object *object);
