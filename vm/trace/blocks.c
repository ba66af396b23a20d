// The heap at one step: which blocks to show, and what type each has. Nothing is remembered from
// earlier steps, so a step looks the same in every window.
#include "vm/check/expression.h"
#include "vm/trace/snapshot.h"

Block *shown_block(const Snapshot *snapshot, const Object *object) {
    return map_get(&snapshot->blocks_by_pointer, &object->pointer, sizeof object->pointer);
}

static Block *show_block(Snapshot *snapshot, const Object *object) {
    Block *block = shown_block(snapshot, object);
    if (block || snapshot->blocks.count == MAX_BLOCKS_SHOWN)
        return block;
    block = ARENA_NEW(snapshot->arena, Block);
    *block = (Block){.object = object, .type = NO_INDEX};
    map_put(snapshot->arena, &snapshot->blocks_by_pointer, &object->pointer, sizeof object->pointer,
            block);
    VECTOR_PUSH(snapshot->arena, &snapshot->blocks, block);
    return block;
}

// The biggest type wins, since a pointer to a smaller one may be to a member.
static void offer_type(const Snapshot *snapshot, Block *block, uint32_t type, int64_t offset) {
    uint64_t size = debug_type_size((TypeScope){snapshot->checker, NULL}, type);
    if (size > block->element_size && offset % (int64_t)size == 0 &&
        debug_type(snapshot->checker, type)->kind != DEBUG_FUNCTION &&
        debug_type(snapshot->checker, type)->kind != DEBUG_VOID) {
        block->type = type;
        block->element_size = size;
    }
}

void note_pointer(Snapshot *snapshot, const Value *pointer) {
    const Object *object = whole_object(snapshot->checker, pointer->bits[0].u64);
    if (!object || !object->is_alive || object->kind != OBJECT_HEAP)
        return;
    Block *block = show_block(snapshot, object);
    if (block && !block->value)
        offer_type(snapshot, block, debug_type(snapshot->checker, pointer->type)->target,
                   object_offset(object, pointer->bits[0].u64));
}

// What the block was assigned to when it was allocated, for when no pointer says better.
static void offer_allocated_type(Snapshot *snapshot, Block *block) {
    Checker *checker = snapshot->checker;
    if (is_record(debug_type(checker, block->type)) || block->object->origin == NO_INDEX)
        return;
    uint32_t type =
        assigned_pointee(checker, snapshot->arena, site_at(checker, block->object->origin));
    if (block->type == NO_INDEX || is_record(debug_type(checker, type)))
        offer_type(snapshot, block, type, 0);
}

static void read_block(Snapshot *snapshot, Block *block) {
    const Checker *checker = snapshot->checker;
    const Object *object = block->object;
    if (block->type == NO_INDEX)
        block->element_size = 1;
    uint64_t length = object->size / block->element_size;
    block->is_list = block->type == NO_INDEX || object->size == 0 ||
                     (length > 1 && !flexible_member(checker, debug_type(checker, block->type)));
    // The type is settled before its own pointers are seen.
    static const Value being_read;
    block->value = (Value *)&being_read;
    snapshot->values_left_here = MAX_VALUES_EACH;
    block->value = block->is_list ? read_elements(snapshot, object, block->type, length)
                                  : read_value(snapshot, (TypeScope){checker, NULL}, object,
                                               object_address(object), block->type);
}

// Reading a block may add more to the list.
static void read_typed_blocks(Snapshot *snapshot, uint32_t first) {
    for (uint32_t i = first; i < snapshot->blocks.count; i++) {
        Block *block = snapshot->blocks.items[i];
        if (block->value)
            continue;
        offer_allocated_type(snapshot, block);
        if (block->type != NO_INDEX)
            read_block(snapshot, block);
    }
}

static void read_blocks(Snapshot *snapshot, uint32_t first) {
    read_typed_blocks(snapshot, first);
    // One that was first met through a `void *` may have been given a type since.
    read_typed_blocks(snapshot, first);
}

void read_heap(Snapshot *snapshot) {
    const ObjectTable *table = &snapshot->checker->objects;
    read_blocks(snapshot, 0);
    uint32_t reached = snapshot->blocks.count;
    uint32_t wanted = min_u64(table->live_blocks, MAX_BLOCKS_SHOWN);
    uint32_t index = 1;
    for (; index < table->count && snapshot->blocks.count < wanted; index++)
        if (table->records[index].is_alive && table->records[index].kind == OBJECT_HEAP)
            show_block(snapshot, &table->records[index]);
    snapshot->checker->work += index;
    read_blocks(snapshot, reached);
    for (uint32_t i = 0; i < snapshot->blocks.count; i++)
        if (!snapshot->blocks.items[i]->value)
            read_block(snapshot, snapshot->blocks.items[i]);
    if (snapshot->blocks.count > reached && !snapshot->checker->module->ignores_leaks)
        mark_leaks(snapshot, reached);
}
