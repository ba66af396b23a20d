// An outcome as the JSON of /run, whole or in the pieces that other replies share.
#pragma once

#include "sandbox/task.h"

void write_run_result(Buffer *json, const Task *task, const Outcome *outcome);

// Each of these appends members to an open object that already has one: `,"usage":{...}`.
void write_text_member(Buffer *json, const char *name, Bytes text);
// Adds `name_base64` when the bytes are not UTF-8.
void write_bytes_members(Buffer *json, const char *name, Bytes bytes);
void write_exit_code_member(Buffer *json, const Outcome *outcome);
void write_usage_member(Buffer *json, const Outcome *outcome);
// `diagnostics` and `compile_output`
void write_diagnostics_members(Buffer *json, const Outcome *outcome);
// Whichever of `fault`, `leaks` and `error` the outcome has.
void write_fault_members(Buffer *json, const Outcome *outcome);
