// Why a request cannot be attempted, as RFC 9457 states it.
#pragma once

#include "base/buffer.h"

typedef struct {
    int status; // HTTP; 0 when there is no problem
    char detail[400];
} Problem;

// Always false, so that a parser can `return refuse(problem, 400, ...)`.
bool refuse(Problem *problem, int status, const char *format, ...) PRINTF_LIKE(3);
void write_problem_json(Buffer *json, const Problem *problem);
