// Collects the steps of a checked run that were asked for into the reply's `trace`.
#pragma once

#include "vm/check/checker.h"

void tracer_begin(Checker *checker);
// The first step from `number` on that has to be looked at, or UINT64_MAX. Needs no tracer.
uint64_t tracer_next_wanted(const Checker *checker, uint64_t number);
// Records the step at which the engine has paused, if it is wanted.
void tracer_record(Checker *checker);
// Adds the fault's step, if there was one, and sets result.trace_json.
void tracer_finish(Checker *checker);
void tracer_release(Checker *checker);
