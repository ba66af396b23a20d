// Source text as people save and paste it, made uniform for every front end.
#pragma once

#include "base/arena.h"

// A copy in UTF-8 with no byte order mark or trailing Ctrl-Z, in which every line ends with \n and
// a NUL follows the last. Bytes that are not UTF-8 are kept as they are.
Bytes source_decode(Arena *arena, Bytes content);

// A character that word processors and web pages put in place of an ASCII one.
typedef struct {
    const char *name;     // such as "no-break space"
    const char *intended; // what was meant; " " for those that count as space
    uint32_t size;        // in bytes
} Lookalike;

// Whether one starts at `text`, in UTF-8 or in Windows-1252. `text` ends with a NUL.
bool source_find_lookalike(const char *text, Lookalike *found);
