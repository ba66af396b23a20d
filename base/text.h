// Text as several layers need it: UTF-8, JSON strings and near-miss spellings.
#pragma once

#include "base/buffer.h"

// The length of the well-formed UTF-8 sequence at `text` and its code point, or 0.
size_t utf8_decode(const char *text, size_t size, uint32_t *code_point);
// Writes one to four bytes and returns how many.
size_t utf8_encode(uint32_t code_point, char bytes[4]);
bool utf8_is_valid(Bytes text);

// Appends `text` quoted for JSON. Bytes that are not UTF-8 become U+FFFD.
void append_json_string(Buffer *buffer, Bytes text);

// Edits (insert, delete, replace, swap) from one word to the other; SIZE_MAX past 64 bytes.
size_t edit_distance(Bytes a, Bytes b);

Bytes bytes_of(const char *text);
bool bytes_equal(Bytes bytes, const char *text);
bool has_suffix(const char *text, const char *suffix);
