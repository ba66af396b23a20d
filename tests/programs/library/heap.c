// Random allocation: blocks are aligned, never overlap and keep their bytes. The limit is met only if
// freed memory is joined and passes between sizes.
// limit: heap=8000000
#include <errno.h>
#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct { unsigned char *bytes; size_t size; } blocks[300];
static int mistakes;

static void verify(int slot, size_t size, int expected) {
    for (size_t i = 0; i < size; i += 1 + i / 8)
        mistakes += blocks[slot].bytes[i] != expected || blocks[slot].bytes[size - 1 - i] != expected;
}

static void churn(void) {
    for (int round = 0; round < 20000; round++) {
        int slot = rand() % 300, way = rand() % 4, bits = rand() % 17;
        size_t size = 1 + rand() % (1 << bits), alignment = 16;
        verify(slot, blocks[slot].size, slot % 251);
        if (way == 0) {
            blocks[slot].bytes = realloc(blocks[slot].bytes, size);
            verify(slot, size < blocks[slot].size ? size : blocks[slot].size, slot % 251);
        } else {
            free(blocks[slot].bytes);
            alignment <<= way == 1 ? rand() % 10 : 0;
            blocks[slot].bytes = way == 1 ? memalign(alignment, size) : way == 2 ? calloc(size, 1) : malloc(size);
            if (way == 2)
                verify(slot, size, 0);
        }
        mistakes += (uintptr_t)blocks[slot].bytes % alignment != 0 || malloc_usable_size(blocks[slot].bytes) < size;
        memset(blocks[slot].bytes, slot % 251, blocks[slot].size = size);
    }
    for (int slot = 0; slot < 300; slot++)
        free(blocks[slot].bytes);
}

static void fill_with(size_t size) {
    void **list = NULL;
    for (size_t total = 0; total < 6000000; total += size + 16) {
        void **node = malloc(size);
        *node = list;
        list = node;
    }
    while (list) {
        void **next = *list;
        free(list);
        list = next;
    }
}

int main(void) {
    churn();
    fill_with(56);
    fill_with(7000000);
    fill_with(1000);
    char *growing = NULL;
    for (size_t size = 1000; size < 7000000; size += size / 4)
        (growing = realloc(growing, size))[size - 1] = 1;
    printf("%d mistakes, %p\n", mistakes, realloc(growing, 0));
    void *empty = malloc(0), *aligned;
    printf("%d %d\n", empty != NULL, posix_memalign(&aligned, 24, 8) == EINVAL);
    volatile size_t huge = SIZE_MAX;
    printf("%p %p %p", malloc(huge), calloc(huge / 2, 4), realloc(empty, huge));
    printf(" %d\n", errno == ENOMEM);
    free(empty);
}
