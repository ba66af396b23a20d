// Memory that lasts for one pass: a chain of chunks, which each pass uses again from the start.
#include "vm/jit/jit.h"

enum { SMALLEST_CHUNK = 32 * KIB };

struct ScratchChunk {
    ScratchChunk *next;
    size_t size;
    _Alignas(max_align_t) char bytes[];
};

static void enter_next_chunk(Jit *jit, size_t needed_bytes) {
    Scratch *scratch = &jit->scratch;
    ScratchChunk **next = scratch->current ? &scratch->current->next : &scratch->first;
    if (!*next) {
        // With room to spare, because the next pass will want the same array a little longer.
        size_t size = max_u64(needed_bytes + needed_bytes / 4,
                              max_u64(scratch->total_bytes / 4, SMALLEST_CHUNK));
        *next = arena_alloc(&jit->arena, sizeof(ScratchChunk) + size);
        (*next)->size = size;
        scratch->total_bytes += size;
    }
    scratch->current = *next;
    scratch->used_bytes = 0;
}

static void *take(Jit *jit, size_t bytes) {
    Scratch *scratch = &jit->scratch;
    bytes = align_up(bytes + 1, sizeof(max_align_t));
    while (!scratch->current || bytes > scratch->current->size - scratch->used_bytes)
        enter_next_chunk(jit, bytes);
    scratch->used_bytes += bytes;
    return scratch->current->bytes + scratch->used_bytes - bytes;
}

void *scratch_array(Jit *jit, size_t count, size_t size) {
    spend_work(jit, count * size / 256);
    return memset(take(jit, count * size), 0, count * size);
}

NodeList scratch_list(Unit *unit) {
    return (NodeList){take(unit->jit, unit->node_count * sizeof(Node *)), 0, unit->node_count};
}

void reset_scratch(Jit *jit) {
    jit->scratch.current = NULL;
}
