// Snapshots as JSON, in each format, and the pieces that the formats share.
#pragma once

#include "base/buffer.h"
#include "vm/trace/snapshot.h"

// Sets `mentioned_types` for each type_id that it writes.
void write_cloche_step(Snapshot *snapshot, bool *mentioned_types, Buffer *json);
// Those types, and the ones that they lead to.
void write_types(const Checker *checker, bool *mentioned_types, Buffer *json);

// The trace's fields up to the opening of its list of steps, after a comma.
void write_pythontutor_head(const Checker *checker, Buffer *json);
void write_pythontutor_step(Snapshot *snapshot, Buffer *json);

void write_integer(Buffer *json, uint128_t number);
void write_number(Buffer *json, const Value *number);
// `prefix` is written as it is: `,"line":`.
void write_field(Buffer *json, const char *prefix, uint64_t number);
// A name, cut short if it is absurdly long.
void write_name(Buffer *json, const char *prefix, const char *name);
