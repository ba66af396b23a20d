// What libcloche's handles hold.
#pragma once

#include "compiler/compile.h"
#include "embed/cloche.h"

struct cloche_context {
    Compiler *compiler;
    Arena arena;
    // Growing leaves the old copy in the arena, so programs compiled earlier stay valid.
    VECTOR(Builtin) host_functions;
};

struct cloche_program {
    Compilation *compilation; // NULL if the request was refused before compiling
    cloche_diagnostic *diagnostics;
    size_t diagnostic_count;
    const char *output;
};

static inline const Program *verified_program(const cloche_program *program) {
    return program->compilation ? program->compilation->program : NULL;
}
