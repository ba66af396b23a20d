// FILE has glibc's size, but a pointer to one is only a handle.
#pragma once

typedef struct _IO_FILE {
    long __opaque[27];
} FILE;
