// Converts between wide characters and bytes, in memory and on streams.
#include "vm/libc/encoding.h"

enum { WIDE_CHARACTER_CYCLES = 40, FIRST_NON_ASCII = 0x80 };

static size_t utf8_length(uint32_t character) {
    // After the first, each length holds five more bits.
    return character < FIRST_NON_ASCII ? 1 : (32 - __builtin_clz(character) + 3) / 5;
}

size_t encode_utf8(uint32_t character, char bytes[MAX_CHARACTER_BYTES]) {
    if (character > INT32_MAX)
        return 0;
    size_t length = utf8_length(character);
    for (size_t i = length - 1; i; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3f));
    bytes[0] = (char)(length == 1 ? character : 0xff00 >> length | character);
    return length;
}

int decode_utf8(Bytes bytes, uint32_t *character) {
    if (!bytes.size)
        return DECODE_INCOMPLETE;
    uint32_t value = (unsigned char)bytes.data[0];
    if (value < FIRST_NON_ASCII) {
        *character = value;
        return 1;
    }
    if (value < 0xc2 || value > 0xfd)
        return DECODE_INVALID;
    size_t length = __builtin_clz(~(value << 24));
    value &= 0x7f >> length;
    for (size_t i = 1; i < length; i++) {
        if (i == bytes.size)
            return DECODE_INCOMPLETE;
        if ((bytes.data[i] & 0xc0) != 0x80)
            return DECODE_INVALID;
        value = value << 6 | (bytes.data[i] & 0x3f);
    }
    *character = value;
    return utf8_length(value) == length ? (int)length : DECODE_INVALID;
}

static bool locale_has(const Machine *machine, uint32_t character) {
    bool is_surrogate = character >= 0xd800 && character <= 0xdfff;
    return character < FIRST_NON_ASCII || (machine->libc->is_utf8 && !is_surrogate);
}

size_t encode_character(const Machine *machine, uint32_t character,
                        char bytes[MAX_CHARACTER_BYTES]) {
    return locale_has(machine, character) ? encode_utf8(character, bytes) : 0;
}

int decode_character(const Machine *machine, Bytes bytes, uint32_t *character) {
    if (!machine->libc->is_utf8 && bytes.size && bytes.data[0] & FIRST_NON_ASCII)
        return DECODE_INVALID;
    int length = decode_utf8(bytes, character);
    return length > 0 && !locale_has(machine, *character) ? DECODE_INVALID : length;
}

uint32_t guest_load_wide(Machine *machine, uint64_t pointer) {
    uint32_t character;
    machine_charge(machine, WIDE_CHARACTER_CYCLES);
    memcpy(&character, guest_read(machine, pointer, WIDE_BYTES), WIDE_BYTES);
    return character;
}

Bytes wide_string_as_utf8(Machine *machine, uint64_t pointer, Buffer *buffer) {
    buffer_truncate(buffer, 0);
    for (;; pointer += WIDE_BYTES) {
        uint32_t character = guest_load_wide(machine, pointer);
        if (!character)
            break;
        char bytes[MAX_CHARACTER_BYTES];
        buffer_append(buffer, bytes, encode_utf8(character > INT32_MAX ? '?' : character, bytes));
    }
    require_buffer(machine, buffer);
    return buffer_bytes(buffer);
}

int64_t stream_get_character(Machine *machine, Stream *stream, bool is_utf8) {
    char bytes[MAX_CHARACTER_BYTES];
    uint32_t character = 0;
    int length = DECODE_INCOMPLETE;
    machine_charge(machine, WIDE_CHARACTER_CYCLES);
    for (size_t size = 0; length == DECODE_INCOMPLETE && size < sizeof bytes;) {
        int byte = stream_peek(machine, stream);
        if (byte == EOF && !size)
            return EOF;
        bytes[size++] = (char)byte;
        bool is_refused = byte == EOF || (!is_utf8 && byte >= FIRST_NON_ASCII);
        length = is_refused ? DECODE_INVALID : decode_utf8((Bytes){bytes, size}, &character);
        stream->get += length != DECODE_INVALID;
    }
    if (length > 0)
        return character;
    stream->met_error = true;
    return fail_with(machine, EILSEQ);
}

bool stream_put_character(Machine *machine, Stream *stream, uint32_t character) {
    char bytes[MAX_CHARACTER_BYTES] = "?";
    size_t size = max_u64(encode_character(machine, character, bytes), 1);
    machine_charge(machine, WIDE_CHARACTER_CYCLES);
    return stream_write(machine, stream, bytes, size) == size;
}
