// Turns the engines' block counts into cycles and counts for each line and function.
#pragma once

#include "vm/machine.h"

void profile_begin(Machine *machine);
// Called as the run stops, while its frames are still there.
void profile_note_unfinished(Machine *machine);
// Sets result.profile_json.
void profile_end(Machine *machine);
