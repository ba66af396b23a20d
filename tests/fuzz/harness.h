// What the fuzz targets share: a compiler, a machine, and the checks that go beyond not crashing.
#pragma once

#include "compiler/compile.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Aborts, so that libFuzzer keeps the input.
#define REQUIRE(condition, ...)           \
    do {                                  \
        if (!(condition)) {               \
            fprintf(stderr, __VA_ARGS__); \
            fputc('\n', stderr);          \
            abort();                      \
        }                                 \
    } while (0)

// Any input has to give a program or an error that is its own fault.
Compilation *compile_input(Language language, Bytes source);
// Runs within small limits, and requires an end that is no internal error.
const RunResult *run_briefly(const Program *program, RunOptions options);
// Compiles; lists and writes the program; runs it checked and traced, and on both engines.
void exercise(Language language, Bytes source);
