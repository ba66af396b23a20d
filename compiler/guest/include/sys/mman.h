// Mappings: anonymous memory, or a private copy of a file or of the input.
#pragma once

#include <bits/offset.h>
#include <bits/size.h>

#define PROT_NONE 0
#define PROT_READ 1
#define PROT_WRITE 2
#define PROT_EXEC 4
#define MAP_FILE 0
#define MAP_SHARED 1
#define MAP_PRIVATE 2
#define MAP_FIXED 0x10
#define MAP_ANONYMOUS 0x20
#define MAP_ANON MAP_ANONYMOUS
#define MAP_NORESERVE 0x4000
#define MAP_POPULATE 0x8000
#define MAP_FAILED ((void *)-1)
#define MADV_NORMAL 0
#define MADV_RANDOM 1
#define MADV_SEQUENTIAL 2
#define MADV_WILLNEED 3
#define MADV_HUGEPAGE 14

void *mmap(void *hint, size_t size, int protection, int flags, int descriptor, off_t offset);
int munmap(void *mapping, size_t size);
int madvise(void *mapping, size_t size, int advice);
