// The lives of objects, and the tags that name them.
#include "vm/check/checker.h"
#include "vm/check/lookup.h"
#include "vm/check/shadow.h"

enum {
    // How many others end before a record is used again. Until then a fault can name the object.
    FREED_BLOCKS_KEPT = 32768,
    ENDED_LOCALS_KEPT = 2048,
    // Generations 0 and 255 are never used, so that small integers of either sign have no tag.
    LAST_GENERATION = 254,
    MAX_LIVE_MEMBERS = 32768,
    FIRST_READY_BYTES = 4096,
    // A value further than this from its tag's object is taken for an integer.
    NEAR_BYTES = 16 * MIB,
};

static uint32_t generation_of(uint64_t pointer) {
    return (uint32_t)(pointer >> (32 + OBJECT_INDEX_BITS));
}

static uint32_t take_record(Checker *checker, ObjectKind kind) {
    ObjectTable *table = &checker->objects;
    ObjectQueue *queue = kind == OBJECT_HEAP ? &table->freed_blocks : &table->ended_locals;
    if (queue->count > (kind == OBJECT_HEAP ? FREED_BLOCKS_KEPT : ENDED_LOCALS_KEPT)) {
        uint32_t index = queue->first;
        queue->first = table->records[index].next;
        queue->count--;
        return index;
    }
    if (table->count == MAX_OBJECTS)
        machine_fault(checker->machine, FAULT_MEMORY_LIMIT,
                      "checked mode can follow at most %d objects at a time", MAX_OBJECTS);
    checker_grow(checker, &table->region, (table->count + 1ULL) * sizeof(Object));
    return table->count++;
}

static Object *new_record(Checker *checker, ObjectKind kind, uint32_t address, uint32_t size,
                          uint32_t origin) {
    uint32_t index = take_record(checker, kind);
    Object *object = &checker->objects.records[index];
    uint32_t generation = generation_of(object->pointer);
    generation = generation == LAST_GENERATION ? 1 : generation + 1;
    *object = (Object){
        .pointer = (uint64_t)(generation << OBJECT_INDEX_BITS | index) << 32 | address,
        .size = size,
        .origin = origin,
        .kind = kind,
        .is_alive = true,
    };
    return object;
}

Object *object_begin(Checker *checker, ObjectKind kind, uint32_t address, uint32_t size,
                     uint32_t origin, bool starts_set) {
    Object *object = new_record(checker, kind, address, size, origin);
    object->starts_set = starts_set;
    // Nothing was ever where a global is, so its shadow is clear already.
    if (kind == OBJECT_GLOBAL || size <= FIRST_READY_BYTES)
        object->ready_bytes = size;
    if (kind != OBJECT_GLOBAL)
        shadow_fill(checker->shadow, address, object->ready_bytes, !starts_set);
    checker->objects.live_blocks += kind == OBJECT_HEAP;
    return object;
}

void object_prepare(Checker *checker, Object *object, uint32_t bytes) {
    uint32_t ready = object->ready_bytes;
    if (bytes <= ready)
        return;
    uint32_t wanted = min_u64(max_u64(bytes, 2ULL * ready + FIRST_READY_BYTES), object->size);
    shadow_fill(checker->shadow, object_address(object) + ready, wanted - ready,
                !object->starts_set);
    object->ready_bytes = wanted;
    checker_note_work(checker, (wanted - ready) / 64);
}

static void retire(ObjectTable *table, Object *object, uint32_t instruction_address) {
    ObjectQueue *queue = object->kind == OBJECT_HEAP ? &table->freed_blocks : &table->ended_locals;
    uint32_t index = pointer_index(object->pointer);
    object->is_alive = false;
    object->ready_bytes = 0;
    object->ended = instruction_address;
    if (queue->count++)
        table->records[queue->last].next = index;
    else
        queue->first = index;
    queue->last = index;
}

void object_end(Checker *checker, Object *object, uint32_t instruction_address) {
    ObjectTable *table = &checker->objects;
    for (uint32_t index = object->next; index;) {
        Object *member = &table->records[index];
        index = member->next;
        retire(table, member, instruction_address);
        table->live_members--;
    }
    table->live_blocks -= object->kind == OBJECT_HEAP;
    retire(table, object, instruction_address);
}

static bool holds(const Object *object, uint64_t pointer, uint32_t size) {
    int64_t offset = object_offset(object, pointer);
    return object->is_alive && offset >= 0 && offset + size <= object->size;
}

uint64_t narrow_pointer(Checker *checker, uint64_t pointer, uint32_t size) {
    ObjectTable *table = &checker->objects;
    Object *outer = tagged_object(checker, pointer);
    if (!outer || !holds(outer, pointer, size) || size == 0 || size == outer->size)
        return pointer;
    uint32_t *cached =
        &table->member_cache[((uint32_t)pointer + size) * 0x9e3779b1U >> (32 - MEMBER_CACHE_BITS)];
    Object *member = &table->records[*cached];
    if (member->is_alive && member->kind == OBJECT_MEMBER && member->size == size &&
        object_address(member) == (uint32_t)pointer)
        return member->pointer;
    // Past the cap, members go unchecked rather than cost more memory than the program has.
    if (table->live_members == MAX_LIVE_MEMBERS)
        return pointer;

    Object *whole = whole_object(checker, pointer);
    object_prepare(checker, whole, object_offset(whole, pointer) + size);
    member = new_record(checker, OBJECT_MEMBER, (uint32_t)pointer, size, whole->pointer >> 32);
    member->ready_bytes = size;
    member->next = whole->next;
    whole->next = *cached = pointer_index(member->pointer);
    table->live_members++;
    return member->pointer;
}

Object *tagged_object(const Checker *checker, uint64_t pointer) {
    uint32_t index = pointer_index(pointer);
    if (index == 0 || index >= checker->objects.count)
        return NULL;
    Object *object = &checker->objects.records[index];
    return object->pointer >> 32 == pointer >> 32 ? object : NULL;
}

Object *whole_object(Checker *checker, uint64_t pointer) {
    if (pointer >> 32 == 0)
        return object_at(checker, (uint32_t)pointer);
    Object *object = tagged_object(checker, pointer);
    if (object && object->kind == OBJECT_MEMBER)
        return tagged_object(checker, (uint64_t)object->origin << 32);
    return object;
}

bool has_stale_tag(const Checker *checker, uint64_t pointer) {
    uint32_t index = pointer_index(pointer);
    uint32_t generation = generation_of(pointer);
    return index != 0 && index < checker->objects.count && generation != 0 &&
           generation <= LAST_GENERATION && !tagged_object(checker, pointer) &&
           memory_writable_bytes(&checker->machine->memory, (uint32_t)pointer);
}

uint64_t pointer_to_integer(const Checker *checker, uint64_t pointer) {
    const Object *object = tagged_object(checker, pointer);
    if (!object)
        return pointer;
    int64_t offset = object_offset(object, pointer);
    bool is_near = offset > -NEAR_BYTES && offset < (int64_t)object->size + NEAR_BYTES;
    return is_near ? (uint32_t)pointer : pointer;
}

uint64_t integer_to_pointer(Checker *checker, uint64_t value) {
    const Object *object = value >> 32 ? NULL : object_at(checker, (uint32_t)value);
    // The start of one object may just as well be the end of the one before.
    if (!object || (object_address(object) == value && object_at(checker, (uint32_t)value - 1)))
        return value;
    return object->pointer + (uint64_t)object_offset(object, value);
}
