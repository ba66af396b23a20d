// Checked access to guest memory, for the engine and for the library.
#include "vm/check/access.h"

#include "vm/check/explain.h"
#include "vm/check/lookup.h"
#include "vm/check/shadow.h"
#include "vm/check/unset.h"

enum { F80_VALUE_BYTES = 10 };

// Faults unless the range is in the pointer's live object. Afterwards its shadow is valid.
static void require_range(Checker *checker, BadAccess access) {
    uint64_t pointer = access.pointer;
    Object *object =
        pointer >> 32 ? tagged_object(checker, pointer) : object_at(checker, (uint32_t)pointer);
    if (UNLIKELY(!object || !object->is_alive))
        explain_access(checker, access, object);
    uint64_t offset = (uint32_t)pointer - object_address(object);
    if (UNLIKELY(offset > object->size || access.size > object->size - offset ||
                 (access.is_write && (uint32_t)pointer < checker->machine->memory.writable_start)))
        explain_access(checker, access, object);
    if (UNLIKELY(offset + access.size > object->ready_bytes))
        object_prepare(checker, object, offset + access.size);
}

static inline void require_access(Checker *checker, uint64_t pointer, uint64_t size,
                                  bool is_write) {
    if (size > UINT32_MAX || !is_ready(checker->objects.records, pointer, size) ||
        (is_write && (uint32_t)pointer < checker->machine->memory.writable_start))
        require_range(checker, (BadAccess){.pointer = pointer, .size = size, .is_write = is_write});
}

static void require_set(Checker *checker, uint64_t pointer, uint32_t size, bool is_string) {
    uint32_t offset = shadow_find_unset(checker->shadow, (uint32_t)pointer, size);
    if (offset < size)
        fault_unset_memory(checker, pointer + offset, is_string);
}

void checker_access(Machine *machine, uint64_t pointer, uint64_t size, Access access) {
    Checker *checker = machine->checker;
    if (size == 0)
        return;
    require_access(checker, pointer, size, access == ACCESS_WRITE);
    if (access == ACCESS_READ)
        require_set(checker, pointer, size, false);
    else if (access == ACCESS_WRITE)
        shadow_fill(checker->shadow, (uint32_t)pointer, size, false);
}

void checker_move(Machine *machine, uint64_t to, uint64_t from, uint64_t size) {
    Checker *checker = machine->checker;
    if (size == 0)
        return;
    require_access(checker, from, size, false);
    require_access(checker, to, size, true);
    shadow_move(checker->shadow, (uint32_t)to, (uint32_t)from, size);
}

void checker_string(Machine *machine, uint64_t pointer, uint64_t size) {
    Checker *checker = machine->checker;
    if (size == 0)
        return;
    if (size <= UINT32_MAX && is_ready(checker->objects.records, pointer, size)) {
        require_set(checker, pointer, size, true);
        return;
    }
    require_access(checker, pointer, 1, false);
    // A search that ran through unset bytes went wrong there first.
    const Object *object =
        pointer >> 32 ? tagged_object(checker, pointer) : object_at(checker, (uint32_t)pointer);
    uint64_t inside = min_u64(size, object->size - object_offset(object, pointer));
    require_access(checker, pointer, inside, false);
    require_set(checker, pointer, inside, true);
    require_range(checker, (BadAccess){.pointer = pointer, .size = size, .is_string = true});
}

#define LOW_BIT_OF_EACH_BYTE 0x0101010101010101ULL

// Each of eight bits becomes a byte of ones or zeros.
static uint64_t bits_of_bytes(uint64_t byte_mask) {
    uint64_t own_bits = byte_mask * LOW_BIT_OF_EACH_BYTE & 0x8040201008040201ULL;
    return ((own_bits + 0x7f * LOW_BIT_OF_EACH_BYTE) >> 7 & LOW_BIT_OF_EACH_BYTE) * 0xff;
}

// A byte with any bit set counts as set, which errs on the side of silence.
static uint64_t bytes_of_bits(uint64_t bits) {
    bits &= bits >> 4;
    bits &= bits >> 2;
    bits &= bits >> 1;
    return (bits & LOW_BIT_OF_EACH_BYTE) * 0x0102040810204080ULL >> 56;
}

// With sizes that the compiler can see, so that there is no call.
static inline void copy_scalar(void *to, const void *from, uint32_t size) {
    if (size == 1)
        memcpy(to, from, 1);
    else if (size == 4)
        memcpy(to, from, 4);
    else if (size == 8)
        memcpy(to, from, 8);
    else
        memcpy(to, from, size);
}

static uint64_t widen(Scalar type, uint64_t bits) {
    return type == SCALAR_I8    ? (uint32_t)(int8_t)bits
           : type == SCALAR_I16 ? (uint32_t)(int16_t)bits
                                : bits;
}

void load_cells(Checker *checker, const Instruction *load, uint64_t pointer, Cell *to) {
    Scalar type = load->type;
    uint32_t size = scalar_info[type].size;
    require_access(checker, pointer, size, false);
    uint64_t value[2] = {0};
    copy_scalar(value, memory_at(&checker->machine->memory, (uint32_t)pointer), size);
    uint64_t unset =
        shadow_get(checker->shadow, (uint32_t)pointer, type == SCALAR_F80 ? F80_VALUE_BYTES : size);
    // Bits are not followed through arithmetic on two slots.
    if (size == 16 && load->flags & FLAG_UNSET)
        unset = 0;
    uint32_t origin = unset ? new_origin(checker, pointer) : 0;
    for (uint32_t i = 0; i * 8 < size; i++) {
        to[i].value.u64 = widen(type, value[i]);
        mark_unset(checker, &to[i], widen(type, bits_of_bytes(unset >> 8 * i & 0xff)), origin);
    }
}

void store_cells(Checker *checker, Scalar type, uint64_t pointer, const Cell *from) {
    uint32_t size = scalar_info[type].size;
    uint64_t value[2] = {0}, unset = 0;
    for (uint32_t i = 0; i * 8 < size; i++) {
        value[i] = from[i].value.u64;
        if (from[i].unset) {
            require_assigned(checker, &from[i]);
            note_unset_store(checker, (uint32_t)pointer, &from[i]);
            unset |= bytes_of_bits(from[i].unset) << 8 * i;
        }
    }
    require_access(checker, pointer, size, true);
    copy_scalar(memory_at(&checker->machine->memory, (uint32_t)pointer), value, size);
    shadow_put(checker->shadow, (uint32_t)pointer, size, unset);
}
