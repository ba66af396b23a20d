// Searching unsorted arrays, and a hash table.
#pragma once

#include <bits/size.h>

typedef struct entry {
    char *key;
    void *data;
} ENTRY;
typedef enum { FIND, ENTER } ACTION;

void *lfind(const void *key, const void *items, size_t *count, size_t size,
            int (*compare)(const void *, const void *));
void *lsearch(const void *key, void *items, size_t *count, size_t size,
              int (*compare)(const void *, const void *));
int hcreate(size_t count);
ENTRY *hsearch(ENTRY item, ACTION action);
void hdestroy(void);
