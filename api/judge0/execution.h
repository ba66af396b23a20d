// From a stored Judge0 submission to a task, and from its outcome to the stored result.
#pragma once

#include "api/judge0/catalogue.h"

typedef struct {
    Task task;                 // points into the record and the arena
    const char *options_error; // when set, there is nothing to run: this is the compile error
    size_t unpacked_bytes;
} Judge0Run;

// Returns NULL, or the name of the field that the problem is with.
const char *prepare_judge0_run(Arena *arena, Bytes record, const Policy *policy, Judge0Run *run,
                               Problem *problem);

// Both write a record, and return the status.
Judge0Status record_judge0_outcome(Buffer *result, Bytes submission, const Outcome *outcome);
Judge0Status record_judge0_options_error(Buffer *result, const Judge0Run *run);
