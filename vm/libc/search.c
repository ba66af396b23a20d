// string.h's functions that compare and search. Each reads no further than its answer needs, and is
// charged for that much.
#include "vm/libc/state.h"

enum { FIRST_CHUNK_BYTES = 128, WORD_BYTES = sizeof(uint64_t) };

// The place of the first byte that differs or, for strings, is NUL; `size` if there is none.
static inline size_t first_difference(const char *a, const char *b, size_t size, bool is_string) {
    size_t at = 0;
    for (; at + WORD_BYTES <= size; at += WORD_BYTES) {
        uint64_t word = load_word(a + at);
        uint64_t stops = (word ^ load_word(b + at)) | (is_string ? mark_zero_bytes(word) : 0);
        if (stops)
            return at + __builtin_ctzll(stops) / 8;
    }
    while (at < size && a[at] == b[at] && (a[at] || !is_string))
        at++;
    return at;
}

static inline size_t first_difference_in_any_case(const char *a, const char *b, size_t size) {
    size_t at = 0;
    while (at < size && a[at] && to_lower(a[at]) == to_lower(b[at]))
        at++;
    return at;
}

static inline __attribute__((always_inline)) int
compare_strings(Machine *machine, uint64_t a_pointer, uint64_t b_pointer, uint64_t max_size,
                bool ignores_case) {
    Bytes a = guest_peek(machine, a_pointer), b = guest_peek(machine, b_pointer);
    size_t size = min_u64(max_size, min_u64(a.size, b.size));
    size_t at = ignores_case ? first_difference_in_any_case(a.data, b.data, size)
                             : first_difference(a.data, b.data, size, true);
    if (UNLIKELY(machine->checker || at == size)) {
        confirm_string(machine, a_pointer, min_u64(at + 1, max_size));
        confirm_string(machine, b_pointer, min_u64(at + 1, max_size));
    }
    machine_charge(machine, ignores_case ? at * 5 : at / 2);
    if (at == size)
        return 0;
    int a_byte = (unsigned char)a.data[at], b_byte = (unsigned char)b.data[at];
    return ignores_case ? to_lower(a_byte) - to_lower(b_byte) : a_byte - b_byte;
}

BUILTIN(strcmp) {
    result->i64 = compare_strings(machine, arguments[0].u64, arguments[1].u64, UINT64_MAX, false);
}

BUILTIN(strncmp) {
    result->i64 =
        compare_strings(machine, arguments[0].u64, arguments[1].u64, arguments[2].u64, false);
}

BUILTIN(strcasecmp) {
    result->i64 = compare_strings(machine, arguments[0].u64, arguments[1].u64, UINT64_MAX, true);
}

BUILTIN(strncasecmp) {
    result->i64 =
        compare_strings(machine, arguments[0].u64, arguments[1].u64, arguments[2].u64, true);
}

BUILTIN(memcmp) {
    enum { STRIDE = 512 };
    size_t size = arguments[2].u64, at = 0;
    if (!size) {
        result->i64 = 0;
        return;
    }
    const char *a = guest_read_raw(machine, arguments[0].u64, size);
    const char *b = guest_read_raw(machine, arguments[1].u64, size);
    while (size - at >= STRIDE && memcmp(a + at, b + at, STRIDE) == 0)
        at += STRIDE;
    at += first_difference(a + at, b + at, size - at, false);
    machine_charge(machine, 2 * bulk_cycles(at));
    result->i64 = at == size ? 0 : (unsigned char)a[at] - (unsigned char)b[at];
}

BUILTIN(memchr) {
    uint64_t pointer = arguments[0].u64, size = arguments[2].u64;
    Bytes bytes = guest_peek(machine, pointer);
    size_t searched = min_u64(size, bytes.size);
    const char *found = searched ? memchr(bytes.data, arguments[1].i32, searched) : NULL;
    uint64_t looked_at = found ? (uint64_t)(found + 1 - bytes.data) : size;
    if (looked_at)
        guest_read_raw(machine, pointer, looked_at);
    machine_charge(machine, bulk_cycles(looked_at));
    result->u64 = found ? pointer + looked_at - 1 : 0;
}

BUILTIN(memrchr) {
    uint64_t pointer = arguments[0].u64, size = arguments[2].u64;
    const char *bytes = size ? guest_read_raw(machine, pointer, size) : "";
    const char *found = memrchr(bytes, arguments[1].i32, size);
    machine_charge(machine, bulk_cycles(found ? size - (found - bytes) : size));
    result->u64 = found ? pointer + (found - bytes) : 0;
}

// Near what the host's search takes for each byte at worst, which grows with a short pattern.
static uint64_t search_cycles(uint64_t size, uint64_t part_size) {
    return 100 + part_size * 4 + size * (1 + min_u64(part_size, 256) / 12);
}

BUILTIN(memmem) {
    uint64_t pointer = arguments[0].u64, size = arguments[1].u64, part_size = arguments[3].u64;
    const char *bytes = size ? guest_read_raw(machine, pointer, size) : "";
    const char *part = part_size ? guest_read_raw(machine, arguments[2].u64, part_size) : "";
    const char *found = memmem(bytes, size, part, part_size);
    machine_charge(machine, search_cycles(found ? (uint64_t)(found - bytes) : size, part_size));
    result->u64 = found ? pointer + (found - bytes) : 0;
}

// The place of `part` in the string at `pointer`, or else of its NUL. The string's length is found
// in chunks that double, so that an early match in a long string is cheap.
static size_t find_in_string(Machine *machine, uint64_t pointer, Bytes part, bool *is_found) {
    Bytes text = guest_peek(machine, pointer);
    size_t start = 0, known = 0, chunk = FIRST_CHUNK_BYTES + part.size;
    const char *found = NULL;
    for (bool has_ended = !text.size; !found && !has_ended; chunk *= 2) {
        size_t wanted = min_u64(chunk, text.size - known),
               size = strnlen(text.data + known, wanted);
        known += size;
        has_ended = size < wanted || known == text.size;
        found = part.size == 1 ? memchr(text.data + start, *part.data, known - start)
                               : memmem(text.data + start, known - start, part.data, part.size);
        start = known - min_u64(known, part.size - 1);
    }
    size_t at = found ? (size_t)(found - text.data) : known;
    confirm_string(machine, pointer, at + (found ? part.size : 1));
    machine_charge(machine, part.size == 1 ? known / 4 : search_cycles(at, part.size));
    *is_found = found;
    return at;
}

// The host's search takes longer to prepare than a short string takes to go through.
static size_t find_part(Machine *machine, uint64_t pointer, Bytes part, bool *is_found) {
    size_t size = guest_short_length(machine, pointer), at = 0;
    if (size == SHORT_BYTES || part.size < 2)
        return find_in_string(machine, pointer, part, is_found);
    const char *text = guest_peek(machine, pointer).data;
    for (*is_found = false; !*is_found && at + part.size <= size; at += !*is_found)
        *is_found = memcmp(text + at, part.data, 2) == 0 &&
                    first_difference(text + at, part.data, part.size, false) == part.size;
    at = *is_found ? at : size;
    machine_charge(machine, search_cycles(at, part.size));
    return at;
}

BUILTIN(strstr) {
    Bytes part = guest_string(machine, arguments[1].u64);
    bool is_found = true;
    size_t at = part.size ? find_part(machine, arguments[0].u64, part, &is_found) : 0;
    result->u64 = is_found ? arguments[0].u64 + at : 0;
}

static inline size_t find_byte(Machine *machine, uint64_t pointer, char byte, bool *is_found) {
    size_t size = guest_short_length(machine, pointer), at = 0;
    if (size == SHORT_BYTES)
        return find_in_string(machine, pointer, (Bytes){&byte, 1}, is_found);
    const char *text = guest_peek(machine, pointer).data;
    uint64_t pattern = (unsigned char)byte * 0x0101010101010101ULL, marks = 0;
    while (at < size && !(marks = mark_zero_bytes(load_word(text + at) ^ pattern)))
        at += WORD_BYTES;
    at = marks ? min_u64(at + __builtin_ctzll(marks) / 8, size) : size;
    machine_charge(machine, size / 4);
    *is_found = at < size;
    return at;
}

BUILTIN(strchr) {
    char byte = (char)arguments[1].i32;
    bool is_found;
    size_t at = find_byte(machine, arguments[0].u64, byte, &is_found);
    result->u64 = is_found || !byte ? arguments[0].u64 + at : 0;
}

BUILTIN(strchrnul) {
    char byte = (char)arguments[1].i32;
    bool is_found;
    size_t at = find_byte(machine, arguments[0].u64, byte, &is_found);
    result->u64 = arguments[0].u64 + at;
}

BUILTIN(strrchr) {
    Bytes text = guest_string(machine, arguments[0].u64);
    machine_charge(machine, bulk_cycles(text.size));
    const char *found = memrchr(text.data, arguments[1].i32, text.size + 1);
    result->u64 = found ? arguments[0].u64 + (found - text.data) : 0;
}

typedef struct {
    uint64_t bits[4];
} ByteSet;

static inline ByteSet read_set(Machine *machine, uint64_t pointer) {
    ByteSet set = {0};
    Bytes members = guest_string(machine, pointer);
    machine_charge(machine, members.size * 6);
    for (size_t i = 0; i < members.size; i++)
        set.bits[(unsigned char)members.data[i] / 64] |= 1ULL << (members.data[i] & 63);
    return set;
}

// The end of the run at `pointer` of bytes that are all in the set, or all not.
static inline uint64_t span(Machine *machine, uint64_t pointer, const ByteSet *set, bool is_in) {
    Bytes text = guest_peek(machine, pointer);
    size_t at = 0;
    while (at < text.size && text.data[at] &&
           (set->bits[(unsigned char)text.data[at] / 64] >> (text.data[at] & 63) & 1) == is_in)
        at++;
    confirm_string(machine, pointer, at + 1);
    machine_charge(machine, at * 4);
    return pointer + at;
}

BUILTIN(strspn) {
    ByteSet set = read_set(machine, arguments[1].u64);
    result->u64 = span(machine, arguments[0].u64, &set, true) - arguments[0].u64;
}

BUILTIN(strcspn) {
    ByteSet set = read_set(machine, arguments[1].u64);
    result->u64 = span(machine, arguments[0].u64, &set, false) - arguments[0].u64;
}

BUILTIN(strpbrk) {
    ByteSet set = read_set(machine, arguments[1].u64);
    uint64_t end = span(machine, arguments[0].u64, &set, false);
    result->u64 = *guest_read(machine, end, 1) ? end : 0;
}

static uint64_t take_token(Machine *machine, uint64_t *rest, uint64_t separators) {
    ByteSet set = read_set(machine, separators);
    uint64_t token = span(machine, *rest, &set, true);
    *rest = span(machine, token, &set, false);
    if (*rest == token)
        return 0;
    if (*guest_read(machine, *rest, 1))
        guest_store(machine, (*rest)++, 0, 1);
    return token;
}

BUILTIN(strtok) {
    uint64_t *rest = &machine->libc->strtok_rest;
    if (arguments[0].u64)
        *rest = arguments[0].u64;
    result->u64 = take_token(machine, rest, arguments[1].u64);
}

BUILTIN(strtok_r) {
    uint64_t rest = arguments[0].u64 ? arguments[0].u64 : guest_load_u64(machine, arguments[2].u64);
    uint64_t token = take_token(machine, &rest, arguments[1].u64);
    guest_store(machine, arguments[2].u64, rest, sizeof rest);
    result->u64 = token;
}

BUILTIN(strsep) {
    uint64_t token = guest_load_u64(machine, arguments[0].u64);
    if (token) {
        ByteSet set = read_set(machine, arguments[1].u64);
        uint64_t end = span(machine, token, &set, false);
        bool has_more = *guest_read(machine, end, 1);
        if (has_more)
            guest_store(machine, end, 0, 1);
        guest_store(machine, arguments[0].u64, has_more ? end + 1 : 0, sizeof end);
    }
    result->u64 = token;
}

const Builtin search_builtins[] = {
    ROW(strcmp, "i:pp", 20, BUILTIN_READS_ONLY),
    ROW(strncmp, "i:ppz", 20, BUILTIN_READS_ONLY),
    ROW(memcmp, "i:ppz", 30, BUILTIN_READS_ONLY),
    ROW(strchr, "p:pi", 40, BUILTIN_READS_ONLY),
    ROW(strrchr, "p:pi", 40, BUILTIN_READS_ONLY),
    ROW(strstr, "p:pp", 60, BUILTIN_READS_ONLY),
    ROW(strtok, "p:pp", 70, 0),
    ROW(strtok_r, "p:ppp", 70, 0),
    ROW(strsep, "p:pp", 70, 0),
    ROW(strspn, "z:pp", 50, BUILTIN_READS_ONLY),
    ROW(strcspn, "z:pp", 50, BUILTIN_READS_ONLY),
    ROW(strpbrk, "p:pp", 50, BUILTIN_READS_ONLY),
    ROW(strcasecmp, "i:pp", 20, BUILTIN_READS_ONLY),
    ROW(strncasecmp, "i:ppz", 20, BUILTIN_READS_ONLY),
    ALIAS(strcoll, strcmp, "i:pp", 20, BUILTIN_READS_ONLY),
    ROW(strchrnul, "p:pi", 40, BUILTIN_READS_ONLY),
    ROW(memchr, "p:piz", 30, BUILTIN_READS_ONLY),
    ROW(memrchr, "p:piz", 30, BUILTIN_READS_ONLY),
    ROW(memmem, "p:pzpz", 60, BUILTIN_READS_ONLY),
    ALIAS(bcmp, memcmp, "i:ppz", 30, BUILTIN_READS_ONLY),
    ALIAS(index, strchr, "p:pi", 40, BUILTIN_READS_ONLY),
    ALIAS(rindex, strrchr, "p:pi", 40, BUILTIN_READS_ONLY),
    END_OF_TABLE,
};
