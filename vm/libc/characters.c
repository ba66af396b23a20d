// Wide characters: their classes, their bytes and their streams. The guest's own library builds
// wchar.h, wctype.h and uchar.h on these.
#include "vm/libc/encoding.h"
#include "vm/libc/stream_handles.h"
#include "vm/libc/unicode.h"

static bool is_known(const Machine *machine, uint32_t character) {
    return character < (machine->libc->is_utf8 ? UNICODE_END : 0x80);
}

BUILTIN(set_utf8) {
    machine->libc->is_utf8 = arguments[0].i32;
}

BUILTIN(__ctype_get_mb_cur_max) {
    result->u64 = machine->libc->is_utf8 ? MAX_CHARACTER_BYTES : 1;
}

static uint32_t traits_of(const Machine *machine, uint32_t character) {
    if (!is_known(machine, character))
        return 0;
    size_t low = 0, high = unicode_range_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(unicode_ranges[middle] >> UNICODE_TRAIT_BITS <= character ? &low : &high) = middle;
    }
    return unicode_ranges[low] & ((1 << UNICODE_TRAIT_BITS) - 1);
}

BUILTIN(character_traits) {
    result->u64 = traits_of(machine, arguments[0].u32);
}

static uint32_t change_case(const Machine *machine, const CaseRun *runs, uint32_t character) {
    for (; is_known(machine, character) && runs->stride && runs->first <= character; runs++)
        if (character <= runs->last && (character - runs->first) % runs->stride == 0)
            return character + runs->change;
    return character;
}

BUILTIN(towlower) {
    result->u64 = change_case(machine, unicode_to_lower, arguments[0].u32);
}

BUILTIN(towupper) {
    result->u64 = change_case(machine, unicode_to_upper, arguments[0].u32);
}

// Stores a character's bytes, and returns how many or -1.
BUILTIN(encode) {
    char bytes[MAX_CHARACTER_BYTES];
    size_t size = encode_character(machine, arguments[1].u32, bytes);
    guest_put(machine, arguments[0].u64, bytes, size);
    result->i64 = size ? (int64_t)size : fail_with(machine, EILSEQ);
}

// Takes the first `count` bytes of a word, and returns their character or a DECODE_ value.
BUILTIN(decode) {
    uint32_t character = 0;
    Bytes bytes = {(const char *)&arguments[0].u64, min_u64(arguments[1].u32, sizeof(uint64_t))};
    int length = decode_character(machine, bytes, &character);
    if (length == DECODE_INVALID)
        set_errno(machine, EILSEQ);
    result->i64 = length > 0 ? (int64_t)character : length;
}

BUILTIN(fgetwc) {
    Stream *stream = stream_for(machine, arguments[0].u64);
    stream_orient(stream, 1);
    result->i64 = stream_get_character(machine, stream, machine->libc->is_utf8);
}

BUILTIN(fputwc) {
    uint32_t character = arguments[0].u32;
    Stream *stream = stream_for(machine, arguments[1].u64);
    // On a stream of bytes, glibc writes the character's low byte.
    bool is_written = stream_orient(stream, 1)
                          ? stream_put_character(machine, stream, character)
                          : stream_write(machine, stream, &(char){(char)character}, 1);
    result->i64 = is_written ? (int64_t)character : EOF;
}

BUILTIN(ungetwc) {
    char bytes[MAX_CHARACTER_BYTES];
    uint32_t character = arguments[0].u32;
    Stream *stream = stream_for(machine, arguments[1].u64);
    size_t size = encode_character(machine, character, bytes), left = size;
    while (left && stream_unget(machine, stream, bytes[left - 1]))
        left--;
    result->i64 = size && !left ? (int64_t)character : EOF;
}

const Builtin character_builtins[] = {
    ALIAS(__cloche_set_utf8, set_utf8, "v:i", 10, 0),
    ROW(__ctype_get_mb_cur_max, "z:", 10, BUILTIN_READS_ONLY),
    ALIAS(__cloche_character_traits, character_traits, "i:u", 120, BUILTIN_READS_ONLY),
    ROW(towlower, "u:u", 200, BUILTIN_READS_ONLY),
    ROW(towupper, "u:u", 200, BUILTIN_READS_ONLY),
    ALIAS(__cloche_encode, encode, "i:pu", 40, 0),
    ALIAS(__cloche_decode, decode, "i:zi", 30, BUILTIN_READS_ONLY),
    ROW(fgetwc, "u:p", 20, 0),
    ALIAS(getwc, fgetwc, "u:p", 20, 0),
    ROW(fputwc, "u:ip", 20, 0),
    ALIAS(putwc, fputwc, "u:ip", 20, 0),
    ROW(ungetwc, "u:up", 60, 0),
    END_OF_TABLE,
};
