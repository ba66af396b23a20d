// Reads values by their debug types, never outside the object that holds them.
#include "vm/check/shadow.h"
#include "vm/trace/snapshot.h"

typedef struct {
    Snapshot *snapshot;
    TypeScope scope;
    const Object *object;
    uint32_t depth;
} Reader;

bool bytes_are_set(const Checker *checker, const Object *object, uint32_t address, uint64_t size) {
    if (!object || !object->is_alive)
        return false;
    uint64_t offset = address - object_address(object);
    if (offset + size > (object->starts_set ? object->size : object->ready_bytes))
        return false;
    uint32_t ready = offset < object->ready_bytes ? min_u64(size, object->ready_bytes - offset) : 0;
    return shadow_find_unset(checker->shadow, address, ready) == ready;
}

Bytes read_string(Snapshot *snapshot, const Object *object, uint32_t address) {
    const char *text = memory_at(&snapshot->checker->machine->memory, address);
    uint32_t size = 0;
    while (size < MAX_STRING_SHOWN && bytes_are_set(snapshot->checker, object, address + size, 1) &&
           text[size])
        size++;
    return (Bytes){size ? text : "", size};
}

static Value *new_value(Snapshot *snapshot, ValueKind kind, uint32_t type, uint32_t address) {
    Value *value = ARENA_NEW(snapshot->arena, Value);
    value->kind = kind;
    value->type = type;
    value->address = address;
    snapshot->values_left -= snapshot->values_left > 0;
    snapshot->values_left_here -= snapshot->values_left_here > 0;
    return value;
}

static bool has_room(const Snapshot *snapshot) {
    return snapshot->values_left && snapshot->values_left_here;
}

static bool is_scalar(const DebugType *type) {
    return type->kind >= DEBUG_NUMBER && type->kind <= DEBUG_POINTER;
}

// `bits` is filled in, with nothing above the scalar's own size that matters.
static void finish_scalar(Snapshot *snapshot, Value *value, Scalar scalar) {
    value->scalar = scalar;
    bool is_pointer = value->type == NO_INDEX
                          ? scalar == SCALAR_PTR
                          : debug_type(snapshot->checker, value->type)->kind == DEBUG_POINTER;
    value->kind = is_pointer ? VALUE_POINTER : VALUE_NUMBER;
    if (is_pointer)
        note_pointer(snapshot, value);
}

Value *read_cells(Snapshot *snapshot, const Cell *cells, Scalar scalar, uint32_t type) {
    Value *value = new_value(snapshot, VALUE_UNSET, type, 0);
    const DebugType *declared = debug_type(snapshot->checker, type);
    for (uint32_t i = 0; i < class_slots(scalar_class(scalar)); i++) {
        if (cells[i].unset)
            return value;
        value->bits[i] = cells[i].value;
    }
    bool agrees = is_scalar(declared) && scalar_class(declared->scalar) == scalar_class(scalar);
    finish_scalar(snapshot, value, agrees ? declared->scalar : scalar);
    return value;
}

static Value *read_scalar(const Reader *reader, uint32_t address, uint32_t type) {
    const Checker *checker = reader->scope.checker;
    Scalar scalar = debug_type(checker, type)->scalar;
    Value *value = new_value(reader->snapshot, VALUE_UNSET, type, address);
    if (bytes_are_set(checker, reader->object, address, scalar_info[scalar].size)) {
        memcpy(value->bits, memory_at(&checker->machine->memory, address),
               scalar_info[scalar].size);
        finish_scalar(reader->snapshot, value, scalar);
    }
    return value;
}

static Value *read_bit_field(const Reader *reader, uint32_t address, const DebugMember *member) {
    const Checker *checker = reader->scope.checker;
    Value *value = new_value(reader->snapshot, VALUE_UNSET, member->type, address);
    uint32_t first = member->bit_offset, width = member->bit_width;
    if (!bytes_are_set(checker, reader->object, address + first / 8, (first % 8 + width + 7) / 8))
        return value;
    const uint8_t *bytes =
        (const uint8_t *)memory_at(&checker->machine->memory, address + first / 8);
    uint128_t bits = 0;
    for (uint32_t i = 0; i < width; i++)
        bits |= (uint128_t)(bytes[(first % 8 + i) / 8] >> (first + i) % 8 & 1) << i;
    bool is_signed = scalar_info[debug_type(checker, member->type)->scalar].is_signed;
    if (is_signed)
        bits = (uint128_t)((int128_t)(bits << (128 - width)) >> (128 - width));
    slots_set_u128(value->bits, bits);
    value->kind = VALUE_NUMBER;
    value->scalar = is_signed ? SCALAR_I128 : SCALAR_U128;
    return value;
}

static Value *read_any(Reader reader, uint32_t address, uint32_t type);

static Value *read_byte(const Reader *reader, uint32_t address) {
    Value *value = new_value(reader->snapshot, VALUE_UNSET, NO_INDEX, address);
    const Checker *checker = reader->scope.checker;
    if (bytes_are_set(checker, reader->object, address, 1)) {
        value->bits[0].u64 = *(const uint8_t *)memory_at(&checker->machine->memory, address);
        finish_scalar(reader->snapshot, value, SCALAR_U8);
    }
    return value;
}

static Value *read_list(Reader reader, uint32_t address, uint32_t type, uint32_t element,
                        uint64_t length) {
    Value *list = new_value(reader.snapshot, VALUE_LIST, type, address);
    uint64_t size = element == NO_INDEX ? 1 : debug_type_size(reader.scope, element);
    Value **link = &list->first;
    uint64_t count = 0;
    for (; count < length && count < MAX_ELEMENTS_SHOWN && has_room(reader.snapshot); count++) {
        uint32_t at = address + count * size;
        *link = element == NO_INDEX ? read_byte(&reader, at) : read_any(reader, at, element);
        link = &(*link)->next;
    }
    list->omitted = length - count;
    return list;
}

// As long as the rest of its object has room for.
static Value *read_flexible(Reader reader, uint32_t address, uint32_t type) {
    uint32_t element = debug_type(reader.scope.checker, type)->target;
    uint64_t size = debug_type_size(reader.scope, element), room = 0;
    if (reader.object && address - object_address(reader.object) < reader.object->size)
        room = reader.object->size - (address - object_address(reader.object));
    return read_list(reader, address, type, element, size ? room / size : 0);
}

// Returns where the next member is to be linked.
static Value **read_members(Reader reader, uint32_t address, const DebugType *record,
                            Value **link) {
    const Checker *checker = reader.scope.checker;
    const DebugMember *flexible = flexible_member(checker, record);
    for (uint32_t i = 0; i < record->members.count && reader.snapshot->values_left; i++) {
        const DebugMember *member = &record->members.items[i];
        const DebugType *type = debug_type(checker, member->type);
        uint32_t at = address + (uint32_t)member->offset;
        if (!member->name[0]) {
            reader.snapshot->values_left--;
            Reader inner = reader;
            if (is_record(type) && ++inner.depth < MAX_TYPE_DEPTH)
                link = read_members(inner, at, type, link);
            continue;
        }
        *link = member->bit_width    ? read_bit_field(&reader, at, member)
                : member == flexible ? read_flexible(reader, at, member->type)
                                     : read_any(reader, at, member->type);
        (*link)->member = member->name;
        link = &(*link)->next;
    }
    return link;
}

static Value *read_any(Reader reader, uint32_t address, uint32_t index) {
    const DebugType *type = debug_type(reader.scope.checker, index);
    if (is_scalar(type))
        return read_scalar(&reader, address, index);
    if (type->kind != DEBUG_ARRAY && !is_record(type))
        return new_value(reader.snapshot, VALUE_UNSET, index, address);
    if (++reader.depth > MAX_TYPE_DEPTH || !has_room(reader.snapshot)) {
        Value *cut = new_value(reader.snapshot, VALUE_CUT, index, address);
        cut->omitted = is_record(type) ? type->members.count : array_length(reader.scope, type);
        return cut;
    }
    if (type->kind == DEBUG_ARRAY)
        return read_list(reader, address, index, type->target, array_length(reader.scope, type));
    Value *record = new_value(reader.snapshot, VALUE_RECORD, index, address);
    read_members(reader, address, type, &record->first);
    // Half a struct would look like a whole one.
    if (!reader.snapshot->values_left)
        *record = (Value){
            .kind = VALUE_CUT, .type = index, .address = address, .omitted = type->members.count};
    return record;
}

Value *read_value(Snapshot *snapshot, TypeScope scope, const Object *object, uint32_t address,
                  uint32_t type) {
    return read_any((Reader){snapshot, scope, object, 0}, address, type);
}

Value *read_elements(Snapshot *snapshot, const Object *object, uint32_t element, uint64_t length) {
    Reader reader = {snapshot, {snapshot->checker, NULL}, object, 1};
    return read_list(reader, object_address(object), NO_INDEX, element, length);
}
