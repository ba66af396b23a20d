// A folder of tests: NAME.in with NAME.out or NAME.ans, at any depth.
#pragma once

#include "base/arena.h"

typedef struct {
    const char *name; // relative to the folder, without the extension
    Bytes input, expected;
} FolderTest;

typedef VECTOR(FolderTest) FolderTests;

typedef struct {
    bool needs_answers;
    // Else text that was saved with a byte order mark, as UTF-16 or with CRLF is made plain.
    bool keeps_bytes;
} FolderOptions;

// In natural order: 2 before 10. False after complaining.
bool read_test_folder(Arena *arena, const char *folder, FolderOptions options, FolderTests *tests);
