// The blocks that were never freed, grouped by the line that allocated them.
#include "base/map.h"
#include "vm/check/checker.h"

#include <stdlib.h>

static int compare_leaks(const void *left, const void *right) {
    const Leak *a = left, *b = right;
    int by_file = strcmp(a->file, b->file);
    return by_file ? by_file : (a->line > b->line) - (a->line < b->line);
}

typedef struct {
    Position line; // the key, with no column
    uint32_t index;
} LeakGroup;

static Leak *leak_of_line(Checker *checker, Map *groups, Position line) {
    Arena *arena = &checker->machine->arena;
    RunResult *result = &checker->machine->result;
    line.column = 0;
    LeakGroup *group = map_get(groups, &line, sizeof line);
    if (!group) {
        group = ARENA_NEW(arena, LeakGroup);
        *group = (LeakGroup){line, result->leaks.count};
        map_put(arena, groups, &group->line, sizeof line, group);
        const char *file = file_name(checker, line);
        VECTOR_PUSH(arena, &result->leaks, (Leak){.file = file, .line = line.line});
    }
    return &result->leaks.items[group->index];
}

void report_leaks(Checker *checker) {
    Map groups = {0};
    Leak *leak = NULL;
    uint32_t last_origin = 0;
    for (uint32_t i = 1; i < checker->objects.count; i++) {
        const Object *block = &checker->objects.records[i];
        if (!block->is_alive || block->kind != OBJECT_HEAP)
            continue;
        if (!leak || block->origin != last_origin)
            leak = leak_of_line(checker, &groups, position_at(checker, block->origin));
        last_origin = block->origin;
        leak->bytes += block->size;
        leak->blocks++;
    }
    RunResult *result = &checker->machine->result;
    if (result->leaks.count)
        qsort(result->leaks.items, result->leaks.count, sizeof(Leak), compare_leaks);
}
