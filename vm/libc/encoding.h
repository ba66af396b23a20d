// Wide characters and their bytes, in the two encodings that a locale can have.
#pragma once

#include "vm/libc/state.h"

enum { MAX_CHARACTER_BYTES = 6, WIDE_BYTES = 4, DECODE_INVALID = -1, DECODE_INCOMPLETE = -2 };

// Like glibc, these take any 31-bit value. Returns the length, or 0 for a value with no bytes.
size_t encode_utf8(uint32_t character, char bytes[MAX_CHARACTER_BYTES]);
// Returns the length, DECODE_INVALID or DECODE_INCOMPLETE.
int decode_utf8(Bytes bytes, uint32_t *character);

// The same in the run's locale.
size_t encode_character(const Machine *machine, uint32_t character,
                        char bytes[MAX_CHARACTER_BYTES]);
int decode_character(const Machine *machine, Bytes bytes, uint32_t *character);

uint32_t guest_load_wide(Machine *machine, uint64_t pointer);
// A guest's wide string as UTF-8, kept in `buffer`.
Bytes wide_string_as_utf8(Machine *machine, uint64_t pointer, Buffer *buffer);

// The next character, or EOF. Bytes that are no character are an error, with EILSEQ.
int64_t stream_get_character(Machine *machine, Stream *stream, bool is_utf8);
// Writes '?' for a character that the locale lacks.
bool stream_put_character(Machine *machine, Stream *stream, uint32_t character);
