// Splits assembly text, ours or Carp's, into words, strings and punctuation.
#pragma once

#include "compiler/diagnostics.h"

typedef enum {
    WORD_NAME,
    WORD_NUMBER,
    WORD_STRING,
    WORD_MARK,
    WORD_LINE_END,
    WORD_FILE_END
} WordKind;

typedef struct {
    WordKind kind;
    Position position;
    Bytes text; // ends with a NUL; a string's bytes, with escapes undone
} Word;

// Decodes the file and adds it to the diagnostics. Comments start with `;`, `#` or `//`. A number
// takes in its sign, and a character in single quotes is a number. The last two words are a line's
// end and the file's.
const Word *split_into_words(Diagnostics *diagnostics, const InputFile *file);

// Decimal, 0x or 0b, from -2^63 to 2^64 - 1.
bool word_to_integer(const Word *word, int128_t *value);
// For messages: "'add'", "the end of the line".
const char *describe_word(Arena *arena, const Word *word);

// Keeps the closest of the names it is offered, if any is close enough to be a slip.
typedef struct {
    Bytes wanted;
    const char *closest;
    size_t distance;
} Suggestion;

void suggest(Suggestion *suggestion, const char *name);
// "; did you mean 'name'?", or "".
const char *suggestion_text(Arena *arena, const Suggestion *suggestion);
