// Where members lie in a struct or union: the System V x86-64 ABI, with gcc's ways of packing.
#include "compiler/parse/derive.h"

static uint32_t member_alignment(const DeclaredMember *declared, LayoutRules rules) {
    const Member *member = &declared->member;
    // For what a bit-field asks of the whole, `#pragma pack` overrules `packed`.
    bool is_packed =
        (rules.is_packed || declared->is_packed) && !(member->is_bit_field && rules.pack);
    uint32_t natural = is_packed ? 1 : type_alignment(member->type);
    uint32_t alignment = max_u64(natural, member->alignment);
    return rules.pack ? min_u64(alignment, rules.pack) : alignment;
}

// The bit at which a bit-field starts, when `bit` is the first that is free.
static uint64_t place_bit_field(const DeclaredMember *declared, uint64_t bit, LayoutRules rules) {
    const Member *member = &declared->member;
    uint64_t unit_bits = 8 * (uint64_t)type_alignment(member->type);
    if (!member->bit_width)
        return align_up(bit, unit_bits);
    if (member->alignment)
        bit =
            align_up(bit, 8 * min_u64(member->alignment, rules.pack ? rules.pack : MAX_ALIGNMENT));
    bool may_straddle = rules.is_packed || declared->is_packed || rules.pack;
    if (!may_straddle && (bit & (unit_bits - 1)) + member->bit_width > 8 * member->type->size)
        return align_up(bit, unit_bits);
    return bit;
}

// Until now `offset` counts bits. The unit is the aligned one of the declared type where that holds
// the whole field and lies within the record.
static void choose_unit(Member *member, uint64_t record_size) {
    uint64_t bit = member->offset, size = member->type->size;
    uint64_t start = bit / 8 / size * size;
    if (bit + member->bit_width > 8 * (start + size) || start + size > record_size) {
        start = bit / 8;
        size = (bit % 8 + member->bit_width + 7) / 8;
    }
    member->offset = start;
    member->bit_offset = bit - 8 * start;
    member->unit_bytes = size;
}

bool lay_out_record(Arena *arena, Record *record, const DeclaredMember *members, uint32_t count,
                    LayoutRules rules) {
    Member *placed = ARENA_ARRAY(arena, Member, count);
    uint64_t end_bit = 0;
    uint32_t alignment = max_u64(rules.alignment, 1);
    for (uint32_t i = 0; i < count; i++) {
        Member *member = &placed[i];
        *member = members[i].member;
        member->alignment = member_alignment(&members[i], rules);
        uint64_t bit = rules.is_union ? 0 : end_bit;
        if (member->is_bit_field) {
            member->offset = place_bit_field(&members[i], bit, rules);
            bit = member->offset + member->bit_width;
        } else {
            member->offset = align_up((bit + 7) / 8, member->alignment);
            if (member->offset + type_size(member->type) > MAX_RECORD_SIZE)
                return false;
            bit = 8 * (member->offset + type_size(member->type));
        }
        end_bit = max_u64(end_bit, bit);
        if (!member->is_bit_field || member->name)
            alignment = max_u64(alignment, member->alignment);
    }
    record->size = align_up((end_bit + 7) / 8, alignment);
    record->alignment = alignment;
    record->members.items = placed;
    record->members.count = record->members.capacity = count;
    for (uint32_t i = 0; i < count; i++)
        if (placed[i].is_bit_field)
            choose_unit(&placed[i], record->size);
    return true;
}

const Member *find_member(const Record *record, const char *name) {
    if (record->index.count)
        return map_get(&record->index, name, strlen(name));
    for (uint32_t i = 0; i < record->members.count; i++) {
        const Member *member = &record->members.items[i];
        if (member->name ? member->name[0] == name[0] && strcmp(member->name, name) == 0
                         : type_is_record(member->type) && find_member(member->type->record, name))
            return member;
    }
    return NULL;
}
