// A hash map from byte strings to pointers, by open addressing.
#include "base/map.h"

#include <string.h>

enum { FIRST_CAPACITY = 16 };

// FNV-1a, folded so that the low bits depend on all the others.
uint32_t hash_bytes(const void *data, size_t size) {
    const unsigned char *bytes = data;
    uint64_t hash = 0xcbf29ce484222325;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ bytes[i]) * 0x100000001b3;
    return (uint32_t)(hash ^ (hash >> 32));
}

static MapEntry *find_entry(const Map *map, const void *key, size_t key_size, uint32_t hash) {
    uint32_t mask = map->capacity - 1;
    for (uint32_t i = hash & mask;; i = (i + 1) & mask) {
        MapEntry *entry = &map->entries[i];
        if (!entry->key || (entry->hash == hash && entry->key_size == key_size &&
                            memcmp(entry->key, key, key_size) == 0))
            return entry;
    }
}

static void grow(Arena *arena, Map *map) {
    Map grown = {.count = map->count,
                 .capacity = map->capacity ? map->capacity * 2 : FIRST_CAPACITY};
    grown.entries = ARENA_ARRAY(arena, MapEntry, grown.capacity);
    for (uint32_t i = 0; i < map->capacity; i++) {
        const MapEntry *entry = &map->entries[i];
        if (entry->key)
            *find_entry(&grown, entry->key, entry->key_size, entry->hash) = *entry;
    }
    *map = grown;
}

void *map_get(const Map *map, const void *key, size_t key_size) {
    return map->count ? find_entry(map, key, key_size, hash_bytes(key, key_size))->value : NULL;
}

void map_put(Arena *arena, Map *map, const void *key, size_t key_size, void *value) {
    if (map->count >= map->capacity / 2)
        grow(arena, map);
    uint32_t hash = hash_bytes(key, key_size);
    MapEntry *entry = find_entry(map, key, key_size, hash);
    map->count += !entry->key;
    *entry = (MapEntry){key, (uint32_t)key_size, hash, value};
}
