// Each part of memory is searched in its own way. Most programs never search the heap, so its
// index is built on first use.
#include "vm/check/lookup.h"

// The index has, for each span, the object that reaches into it from below, and then the object
// that starts in each of its granules. Entries go stale, and are believed only if the record
// agrees.
enum { GRANULE_BYTES = 16, SPAN_GRANULES = 32, SPAN_BYTES = GRANULE_BYTES * SPAN_GRANULES };

typedef struct {
    uint32_t reaching_in;
    uint32_t starting[SPAN_GRANULES];
} Span;

static Object *if_it_has(Object *object, uint32_t address) {
    bool has = object->is_alive && object->kind != OBJECT_MEMBER &&
               address - object_address(object) < object->size;
    return has ? object : NULL;
}

static bool is_in_heap(const Object *object) {
    return object->is_alive && (object->kind == OBJECT_HEAP || object->kind == OBJECT_LIBRARY);
}

static Span *span_of(const Checker *checker, uint32_t address) {
    return (Span *)checker->heap_index.start + (address - checker->heap_start) / SPAN_BYTES;
}

void index_heap_object(Checker *checker, const Object *object) {
    uint32_t address = object_address(object);
    if (!checker->heap_index.start || address < checker->heap_start)
        return;
    uint32_t index = pointer_index(object->pointer);
    Span *first = span_of(checker, address);
    Span *last = span_of(checker, address + object->size);
    checker_grow(checker, &checker->heap_index, (char *)(last + 1) - checker->heap_index.start);
    first->starting[address % SPAN_BYTES / GRANULE_BYTES] = index;
    last = span_of(checker, address + object->size - (object->size != 0));
    for (Span *span = first + 1; span <= last; span++)
        span->reaching_in = index;
    checker_note_work(checker, last - first);
}

static void build_heap_index(Checker *checker) {
    checker_reserve(checker, &checker->heap_index, (4 * GIB / SPAN_BYTES) * sizeof(Span));
    for (uint32_t i = 1; i < checker->objects.count; i++)
        if (is_in_heap(&checker->objects.records[i]))
            index_heap_object(checker, &checker->objects.records[i]);
}

static Object *heap_object_at(Checker *checker, uint32_t address) {
    if (!checker->heap_index.start)
        build_heap_index(checker);
    Object *records = checker->objects.records;
    const Span *span = span_of(checker, address);
    for (int granule = address % SPAN_BYTES / GRANULE_BYTES; granule >= 0; granule--)
        if (span->starting[granule] && if_it_has(&records[span->starting[granule]], address))
            return &records[span->starting[granule]];
    return if_it_has(&records[span->reaching_in], address);
}

// The globals' records come first in the table, in the order of their addresses.
static Object *global_at(const Checker *checker, uint32_t address) {
    Object *globals = checker->objects.records + 1;
    uint32_t low = 0, high = checker->module->globals.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (object_address(&globals[middle]) <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? if_it_has(&globals[low - 1], address) : NULL;
}

static Object *frame_object_at(Checker *checker, const Frame *frame, uint32_t address) {
    const Routine *routine = frame->routine;
    checker->work += routine->function->objects.count;
    for (uint32_t i = routine->first_object_cell; i < routine->first_operand_cell; i++) {
        Object *object = &checker->objects.records[pointer_index(frame->cells[i].value.u64)];
        if (if_it_has(object, address))
            return object;
    }
    return NULL;
}

static const LargeChunk *chunk_at(const Checker *checker, uint32_t address) {
    uint32_t low = 0, high = checker->chunk_count;
    const LargeChunk *chunks = (const LargeChunk *)checker->chunks.start;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (chunks[middle].address <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? &chunks[low - 1] : NULL;
}

const Frame *frame_of_alloca(const Checker *checker, uint32_t address) {
    const LargeChunk *chunk = chunk_at(checker, address);
    return chunk ? first_frame(checker) + chunk->frame : NULL;
}

static Object *stack_object_at(Checker *checker, uint32_t address) {
    if (!checker->frame)
        return NULL;
    if (address < checker->frame->sp) {
        const LargeChunk *chunk = chunk_at(checker, address);
        if (!chunk)
            return NULL;
        return chunk->object
                   ? if_it_has(&checker->objects.records[chunk->object], address)
                   : frame_object_at(checker, first_frame(checker) + chunk->frame, address);
    }
    const Frame *low = first_frame(checker), *high = checker->frame;
    while (low < high) {
        const Frame *middle = low + (high - low) / 2;
        if (middle->sp <= address)
            high = middle;
        else
            low = middle + 1;
    }
    return frame_object_at(checker, low, address);
}

Object *object_at(Checker *checker, uint32_t address) {
    const Memory *memory = &checker->machine->memory;
    uint32_t *found = &checker->found_objects[(address / 256 ^ address / 32768) % FOUND_OBJECTS];
    Object *object = if_it_has(&checker->objects.records[*found], address);
    if (object || !memory_readable_bytes(memory, address))
        return object;
    if (address >= memory->stack_start)
        object = stack_object_at(checker, address);
    else if (address < checker->program->data_end)
        object = global_at(checker, address);
    else
        object = heap_object_at(checker, address);
    if (object)
        *found = pointer_index(object->pointer);
    return object;
}

Object *ended_object_at(const Checker *checker, uint32_t address) {
    const ObjectTable *table = &checker->objects;
    bool is_stack = address >= checker->machine->memory.stack_start;
    const ObjectQueue *queue = is_stack ? &table->ended_locals : &table->freed_blocks;
    Object *found = NULL;
    uint32_t index = queue->first;
    for (uint32_t i = 0; i < queue->count; i++, index = table->records[index].next) {
        Object *object = &table->records[index];
        if (object->kind != OBJECT_MEMBER && address - object_address(object) < object->size)
            found = object;
    }
    return found;
}
