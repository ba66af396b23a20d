// What the formats of printf and scanf have in common: numbers and length modifiers.
#pragma once

#include "vm/libc/state.h"

typedef struct {
    uint8_t integer_bytes;
    bool is_long; // l: a wide character, or a double for scanf
    bool is_long_double;
} Length;

// Reads digits, and returns -1 for a number beyond INT_MAX.
static inline int64_t parse_count(const char **cursor, const char *end) {
    int64_t count = 0;
    for (; *cursor < end && is_digit(**cursor); ++*cursor)
        if (count <= INT32_MAX)
            count = count * 10 + (**cursor - '0');
    return count <= INT32_MAX ? count : -1;
}

// Reads the `2$` of a numbered argument if it is there; else returns 0.
static inline uint32_t parse_position(const char **cursor, const char *end) {
    const char *after = *cursor;
    int64_t position = parse_count(&after, end);
    if (position <= 0 || after == end || *after != '$')
        return 0;
    *cursor = after + 1;
    return position;
}

static inline bool take_if(const char **cursor, const char *end, char expected) {
    bool is_there = *cursor < end && **cursor == expected;
    *cursor += is_there;
    return is_there;
}

static inline Length parse_length(const char **cursor, const char *end) {
    switch (*cursor < end ? **cursor : '\0') {
    case 'h':
        ++*cursor;
        return (Length){take_if(cursor, end, 'h') ? 1 : 2, false, false};
    case 'l':
        ++*cursor;
        return (Length){8, true, take_if(cursor, end, 'l')};
    case 'L':
    case 'q':
        ++*cursor;
        return (Length){8, true, true};
    case 'j':
    case 't':
    case 'z':
        ++*cursor;
        return (Length){8, true, false};
    default:
        return (Length){4, false, false};
    }
}
