// What the allocator tells checked mode: blocks that begin, move and end.
#include "vm/check/explain.h"
#include "vm/check/lookup.h"

static uint32_t user_call(const Checker *checker) {
    return checker->frame ? frame_instruction_address(user_frame(checker)) : NO_INDEX;
}

static uint64_t begin_in_heap(Checker *checker, ObjectKind kind, uint32_t address, uint64_t size,
                              uint32_t origin, bool starts_set) {
    checker_shadow_heap(checker);
    const Object *object = object_begin(checker, kind, address, size, origin, starts_set);
    index_heap_object(checker, object);
    return object->pointer;
}

uint64_t checker_allocated(Machine *machine, uint32_t address, uint64_t size, bool is_zeroed) {
    Checker *checker = machine->checker;
    return begin_in_heap(checker, OBJECT_HEAP, address, size, user_call(checker), is_zeroed);
}

uint64_t checker_library_object(Machine *machine, uint32_t address, uint64_t size,
                                const char *name) {
    Checker *checker = machine->checker;
    VECTOR_PUSH(&machine->arena, &checker->library_names, name);
    return begin_in_heap(checker, OBJECT_LIBRARY, address, size, checker->library_names.count - 1,
                         true);
}

// A block of no bytes has no address to be found by.
static Object *empty_block_at(const Checker *checker, uint64_t pointer) {
    for (uint32_t i = 1; i < checker->objects.count; i++) {
        Object *object = &checker->objects.records[i];
        if (object->is_alive && object->kind == OBJECT_HEAP && object_address(object) == pointer)
            return object;
    }
    return NULL;
}

static Object *require_block(Checker *checker, uint64_t pointer) {
    Object *block = whole_object(checker, pointer);
    if (!block) {
        block = empty_block_at(checker, pointer);
        checker_note_work(checker, checker->objects.count);
    }
    if (!block || !block->is_alive || block->kind != OBJECT_HEAP || object_offset(block, pointer))
        explain_free(checker, pointer, block);
    return block;
}

uint64_t checker_block_size(Machine *machine, uint64_t pointer) {
    return require_block(machine->checker, pointer)->size;
}

void checker_freed(Machine *machine, uint64_t pointer) {
    Checker *checker = machine->checker;
    object_end(checker, require_block(checker, pointer), user_call(checker));
}

uint64_t checker_resized(Machine *machine, uint64_t pointer, uint64_t size) {
    Checker *checker = machine->checker;
    Object *old = require_block(checker, pointer);
    if (old->starts_set)
        object_prepare(checker, old, min_u64(old->size, size));
    uint32_t kept = min_u64(old->ready_bytes, size);
    object_end(checker, old, user_call(checker));
    checker_shadow_heap(checker);
    Object *block =
        object_begin(checker, OBJECT_HEAP, (uint32_t)pointer, 0, user_call(checker), false);
    block->size = size;
    block->ready_bytes = kept;
    index_heap_object(checker, block);
    return block->pointer;
}
