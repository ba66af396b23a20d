// Stands in for the kernel's program break, by the linker's --wrap.
//
// The kernel puts a static program's break far from its code, where the C library then keeps its
// heap and its thread's variables. Each fork and exit would build and free three more page tables
// for them. When this space is used up, malloc turns to mmap.
#include "base/pages.h"

#define SPACE_BYTES (20 * HUGE_PAGE_BYTES)
// These run before the canary has a place.
#define BEFORE_START __attribute__((no_stack_protector))

enum { ALIGNMENT = 64 };

static _Alignas(ALIGNMENT) char space[SPACE_BYTES];
static size_t used_bytes;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
void *__wrap___sbrk(intptr_t change_bytes);
void *__wrap_sbrk(intptr_t change_bytes) __attribute__((alias("__wrap___sbrk")));
void *__wrap__dl_early_allocate(size_t size);

// It never shrinks, because calloc counts on what it gets from here being zero.
BEFORE_START void *__wrap___sbrk(intptr_t change_bytes) {
    if (change_bytes < 0 || (size_t)change_bytes > SPACE_BYTES - used_bytes)
        return (void *)-1;
    used_bytes += (size_t)change_bytes;
    return space + used_bytes - change_bytes;
}

// Where glibc, from 2.36 on, gets the first thread's variables.
BEFORE_START void *__wrap__dl_early_allocate(size_t size) {
    void *block = __wrap___sbrk((intptr_t)((size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT));
    return block == (void *)-1 ? NULL : block;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
