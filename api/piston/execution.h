// Piston's /api/v2/execute: its request as a task, and an outcome as its reply.
#pragma once

#include "api/run_request.h"

// The version of Piston's own C package, which is what clients ask for.
#define PISTON_C_VERSION "10.2.0"

// With `has_wide_limits`, a request may ask for all that the policy allows.
bool read_piston_request(const Fields *fields, const Policy *policy, bool has_wide_limits,
                         Task *task);

// Whether only a second run, with both streams merged, can tell their order.
bool piston_needs_merged_run(const Outcome *outcome);
// `merged` is that second run's outcome, or NULL.
void write_piston_result(Buffer *json, const Outcome *outcome, const Outcome *merged);
