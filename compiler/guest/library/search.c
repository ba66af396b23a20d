// Searching sorted and unsorted arrays, and search.h's one hash table.
#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

void *bsearch(const void *key, const void *items, size_t count, size_t size,
              int (*compare)(const void *, const void *)) {
    for (size_t low = 0; low < count;) {
        size_t middle = (low + count) / 2;
        char *item = (char *)items + middle * size;
        int order = compare(key, item);
        if (order == 0)
            return item;
        if (order < 0)
            count = middle;
        else
            low = middle + 1;
    }
    return NULL;
}

void *lfind(const void *key, const void *items, size_t *count, size_t size,
            int (*compare)(const void *, const void *)) {
    for (size_t i = 0; i < *count; i++)
        if (compare(key, (char *)items + i * size) == 0)
            return (char *)items + i * size;
    return NULL;
}

void *lsearch(const void *key, void *items, size_t *count, size_t size,
              int (*compare)(const void *, const void *)) {
    void *found = lfind(key, items, count, size, compare);
    return found ? found : memcpy((char *)items + (*count)++ * size, key, size);
}

static ENTRY *table;
static size_t table_size, table_used;

int hcreate(size_t count) {
    if (table || count > -1U)
        return 0;
    for (table_size = 8; table_size < count + count / 2;)
        table_size *= 2;
    table_used = 0;
    table = calloc(table_size, sizeof *table);
    return table != NULL;
}

ENTRY *hsearch(ENTRY item, ACTION action) {
    size_t hash = 0;
    for (const char *next = item.key; *next; next++)
        hash = (hash + *next) * 0x9e3779b97f4a7c15;
    size_t place = hash >> 32 & (table_size - 1);
    for (; table[place].key; place = (place + 1) & (table_size - 1))
        if (strcmp(table[place].key, item.key) == 0)
            return &table[place];
    // One entry stays empty, to end every search.
    if (action == FIND || table_used + 1 == table_size) {
        errno = action == FIND ? ESRCH : ENOMEM;
        return NULL;
    }
    table_used++;
    table[place] = item;
    return &table[place];
}

void hdestroy(void) {
    free(table);
    table = NULL;
}
