// Takes the long strings out of JSON text before jansson parses it, and puts them into its tree.
// jansson reads a byte at a time, which for megabytes of stdin costs more than the run itself.
#pragma once

#include "base/arena.h"
#include "base/buffer.h"

#include <jansson.h>

typedef struct {
    size_t number;   // among the string values, in the order of the text
    size_t position; // in the outline
    size_t raw_size; // of what was taken out
    Buffer decoded;
} LongString;

typedef struct {
    Buffer outline; // the text with "" for each long string; empty if there is none
    VECTOR(LongString) strings;
    size_t value_count; // about as many as the tree will have
    Arena arena;
} LongStrings;

// A string that is not valid stays, for jansson to complain about. Stops past `most_values`.
void long_strings_take(LongStrings *taken, Bytes text, size_t most_values);
// `tree` is the parsed outline, without duplicate keys. False if memory ran out.
bool long_strings_restore(LongStrings *taken, json_t *tree);
// The place in the text of one in the outline.
size_t long_strings_position(const LongStrings *taken, size_t outline_position);
void long_strings_free(LongStrings *taken);
