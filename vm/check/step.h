// Running a checked program one step at a time, for debuggers.
//
// After machine_begin with options.trace.level set, and options.trace.steps 0 unless the result is
// to have a trace as well, call checked_step in place of an engine.
#pragma once

#include "base/buffer.h"
#include "vm/machine.h"

typedef enum { STEP_CALL, STEP_LINE, STEP_RETURN, STEP_INSTRUCTION, STEP_FAULT } StepEvent;

typedef struct {
    uint64_t number; // from 0
    StepEvent event;
    Site site;
    Position position;
} Step;

// Runs up to the next step and returns it. When the run ends first it jumps to machine->stop, which
// the caller sets afresh before each call. checked_run goes on from here to the end.
Step checked_step(Machine *machine);

// Appends the step that checked_step last returned, as docs/tracing.md has it. Never jumps.
void write_current_step(Machine *machine, Buffer *json);
