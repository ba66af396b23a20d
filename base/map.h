// A hash map from byte strings to pointers, in an arena.
#pragma once

#include "base/arena.h"

typedef struct {
    const char *key; // NULL in an empty entry
    uint32_t key_size, hash;
    void *value;
} MapEntry;

// A zeroed Map is empty.
typedef struct {
    MapEntry *entries;
    uint32_t count, capacity;
} Map;

uint32_t hash_bytes(const void *data, size_t size);
// NULL when the key is absent.
void *map_get(const Map *map, const void *key, size_t key_size);
// The key is not copied: it has to live as long as the map.
void map_put(Arena *arena, Map *map, const void *key, size_t key_size, void *value);
