// Files built into the program by scripts/embed.sh.
#pragma once

#include "base/common.h"

#include <string.h>

// A table of these ends with a NULL name. A NUL follows each file's contents.
typedef struct {
    const char *name;
    const char *start, *end;
} EmbeddedFile;

static inline const EmbeddedFile *embedded_find(const EmbeddedFile *table, const char *name) {
    for (; table->name; table++)
        if (strcmp(table->name, name) == 0)
            return table;
    return NULL;
}

static inline Bytes embedded_bytes(const EmbeddedFile *file) {
    return (Bytes){file->start, (size_t)(file->end - file->start)};
}
