// Interns identifiers, one table for each unit over the prelude's.
#include "compiler/preprocess/token.h"

#include "base/map.h"

enum { FIRST_CAPACITY = 64 };

static Name **find_slot(const NameTable *table, const char *text, size_t size, uint32_t hash) {
    uint32_t mask = table->capacity - 1;
    for (uint32_t i = hash & mask;; i = (i + 1) & mask) {
        const Name *name = table->slots[i];
        if (!name ||
            (name->hash == hash && name->size == size && memcmp(name->text, text, size) == 0))
            return &table->slots[i];
    }
}

static void grow(NameTable *table) {
    NameTable old = *table;
    table->capacity = old.capacity ? old.capacity * 2 : FIRST_CAPACITY;
    table->slots = ARENA_ARRAY(table->arena, Name *, table->capacity);
    for (uint32_t i = 0; i < old.capacity; i++) {
        Name *name = old.slots[i];
        if (name)
            *find_slot(table, name->text, name->size, name->hash) = name;
    }
}

static Name *new_name(NameTable *table, const char *text, size_t size, uint32_t hash) {
    const Name *shared = table->shared ? *find_slot(table->shared, text, size, hash) : NULL;
    Name *name = arena_alloc(table->arena, sizeof *name + (shared ? 0 : size + 1));
    name->size = size;
    name->hash = hash;
    if (shared) {
        name->text = shared->text;
        name->shared = shared;
        name->macro = shared->macro;
        name->id = shared->id;
        name->keyword = shared->keyword;
    } else {
        name->text = memcpy(name + 1, text, size);
        name->id = (table->shared ? table->shared->count : 0) + table->own_id_count++;
    }
    return name;
}

static Name *intern(NameTable *table, const char *text, size_t size, uint32_t hash) {
    if (UNLIKELY(table->count >= table->capacity / 2))
        grow(table);
    Name **slot = find_slot(table, text, size, hash);
    if (!*slot) {
        *slot = new_name(table, text, size, hash);
        table->count++;
    }
    return *slot;
}

Name *name_intern(NameTable *table, const char *text, size_t size) {
    return intern(table, text, size, hash_bytes(text, size));
}

Name *name_adopt(NameTable *table, const Name *name) {
    return intern(table, name->text, name->size, name->hash);
}

Name *name_find(const NameTable *table, const char *text, size_t size) {
    return table->count ? *find_slot(table, text, size, hash_bytes(text, size)) : NULL;
}
