// The front ends for everything that is not C. Each builds a module in the diagnostics' arena, or
// reports why not and returns NULL.
#pragma once

#include "compiler/diagnostics.h"

typedef Module *FrontEnd(Diagnostics *diagnostics, const InputFile *file,
                         const CompileOptions *options);

FrontEnd assemble, compile_carp, compile_minivm, load_bytecode;
