// The stores that a branch's arms may have, and still become conditional moves.
#pragma once

#include "vm/jit/aliases.h"

// By arm. All NULL if there are none of that kind.
typedef struct {
    Node *stores[2]; // one is NULL if the block before the branch has just stored to the same place
    Node *values[2];
    Node *pc_notes[2]; // the PUT before a store that was itself merged, or NULL
} ArmStores;

static inline bool is_among(const ArmStores *arms, const Node *node) {
    return node == arms->stores[0] || node == arms->stores[1] || node == arms->pc_notes[0] ||
           node == arms->pc_notes[1];
}

ArmStores find_arm_stores(const Unit *unit, const Block *block);
// Takes them out of their arms.
void take_arm_stores(const ArmStores *arms);
// One store for both, which goes after the charge for the arms.
void add_merged_store(Cursor *at, Node *test, const ArmStores *arms);
