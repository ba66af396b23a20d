// The allocator, for stdlib.h and malloc.h.
#pragma once

#include <bits/size.h>

void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void *reallocarray(void *block, size_t count, size_t size);
void *valloc(size_t size);
void free(void *block);
