// JSON examined where it lies. A worker's trace can be megabytes, with integers past 2^63: building
// a tree of it would hold up the daemon and lose digits.
#pragma once

#include "base/common.h"

// Exactly one value by RFC 8259, in UTF-8, nested no deeper than 500.
bool json_text_is_valid(Bytes text);

// The rest are for valid text. A value that is not there is empty, and has no items.

// Steps through an array or object: start with `*cursor` at 0. A key keeps its quotes; `key` may
// be NULL.
bool json_text_next(Bytes container, size_t *cursor, Bytes *key, Bytes *value);
Bytes json_text_member(Bytes object, const char *name);
