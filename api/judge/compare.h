// Comparing a program's output with the expected one, and finding the first line that differs.
#pragma once

#include "base/common.h"

typedef enum { COMPARE_LINES, COMPARE_EXACT, COMPARE_TOKENS, COMPARE_TOLERANCE } CompareMode;

typedef struct {
    CompareMode mode;
    double tolerance; // absolute, or relative to the expected number, whichever allows more
} Comparison;

// A place in one of the two texts. Lines and columns count from 1, columns in bytes.
typedef struct {
    bool has_ended; // the text had nothing left here
    uint64_t line, column;
    Bytes text; // the whole line, without its end unless the comparison is exact
} Place;

typedef struct {
    Place actual, expected;
} Difference;

// "lines", "exact" or "tokens".
bool compare_mode_named(const char *name, CompareMode *mode);

// When they differ, `difference` points into the two texts.
bool outputs_match(Comparison comparison, Bytes actual, Bytes expected, Difference *difference);
