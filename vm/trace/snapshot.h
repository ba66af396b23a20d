// The program's state at one step, as a tree of values that each format writes in its own way.
#pragma once

#include "base/map.h"
#include "vm/check/debug_types.h"
#include "vm/trace/history.h"

enum {
    OUTER_FRAMES_SHOWN = 8,
    MAX_FRAMES_SHOWN = 64,
    MAX_BLOCKS_SHOWN = 200,
    MAX_ELEMENTS_SHOWN = 100,
    MAX_VALUES_EACH = 1000, // in one variable or block
    MAX_VALUES_IN_STEP = 20000,
    MAX_VARIABLES_IN_STEP = 4000,
    MAX_STRING_SHOWN = 200,
};

typedef enum {
    VALUE_UNSET,
    VALUE_NUMBER,
    VALUE_POINTER,
    VALUE_LIST,
    VALUE_RECORD,
    VALUE_CUT
} ValueKind;

typedef struct Value {
    uint8_t kind;   // ValueKind
    uint8_t scalar; // of a number
    uint32_t type;  // NO_INDEX if there is none
    uint32_t address;
    uint32_t omitted;   // from a list's end, or by a cut
    const char *member; // its name in a record
    struct Value *first, *next;
    Slot bits[2];
} Value;

typedef struct {
    const Variable *variable;
    Value *value;
} ShownVariable;

typedef VECTOR(ShownVariable) ShownVariables;

typedef struct {
    const Frame *frame;
    Position position;
    uint32_t depth;
    ShownVariables variables;
} ShownFrame;

typedef struct {
    const Object *object;
    uint32_t type; // of its elements; NO_INDEX while unknown
    bool is_list, is_leaked;
    uint64_t element_size;
    Value *value;
} Block;

typedef struct {
    Checker *checker;
    Arena *arena;
    Step step;
    uint64_t cycles;
    Bytes output;
    VECTOR(ShownFrame) frames;
    uint32_t frames_cut;
    ShownVariables globals;
    VECTOR(Block *) blocks;
    Map blocks_by_pointer;
    Value *operands;     // a list, at an instruction step
    Value *return_value; // NULL unless there is one
    uint32_t values_left, values_left_here, variables_left;
} Snapshot;

Snapshot *take_snapshot(Checker *checker, Arena *arena, CallHistory *history, Step step);

// values.c. `object` is NULL for a variable whose life has not begun.
Value *read_value(Snapshot *snapshot, TypeScope scope, const Object *object, uint32_t address,
                  uint32_t type);
Value *read_elements(Snapshot *snapshot, const Object *object, uint32_t element, uint64_t length);
Value *read_cells(Snapshot *snapshot, const Cell *cells, Scalar scalar, uint32_t type);
bool bytes_are_set(const Checker *checker, const Object *object, uint32_t address, uint64_t size);
// Up to a NUL, an unset byte, the object's end or MAX_STRING_SHOWN bytes.
Bytes read_string(Snapshot *snapshot, const Object *object, uint32_t address);

// blocks.c
void note_pointer(Snapshot *snapshot, const Value *pointer);
// Reads the blocks that pointers were noted to, then the others, and finds those that have leaked.
void read_heap(Snapshot *snapshot);
// NULL if it is not shown.
Block *shown_block(const Snapshot *snapshot, const Object *object);

// reach.c: sets is_leaked in the blocks from `first` on.
void mark_leaks(Snapshot *snapshot, uint32_t first);

static inline bool is_in_scope(const Variable *variable, uint32_t pc) {
    return pc >= variable->scope_start && pc < variable->scope_end;
}
