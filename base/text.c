// Text as several layers need it: UTF-8, JSON strings and near-miss spellings.
#include "base/text.h"

#include <string.h>

enum { LONGEST_COMPARED_WORD = 64 };

size_t utf8_decode(const char *text, size_t size, uint32_t *code_point) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (size == 0)
        return 0;
    if (bytes[0] < 0x80) {
        *code_point = bytes[0];
        return 1;
    }
    size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || length > size)
        return 0;
    uint32_t value = bytes[0] & (0x7f >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3f);
    }
    if (value < smallest[length] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff))
        return 0;
    *code_point = value;
    return length;
}

size_t utf8_encode(uint32_t code_point, char bytes[4]) {
    static const unsigned char lead[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t length = code_point < 0x80 ? 1 : code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = (char)(0x80 | (code_point & 0x3f));
        code_point >>= 6;
    }
    bytes[0] = (char)(lead[length] | code_point);
    return length;
}

bool utf8_is_valid(Bytes text) {
    for (size_t i = 0, length; i < text.size; i += length) {
        uint32_t code_point;
        length = text.data[i] & 0x80 ? utf8_decode(text.data + i, text.size - i, &code_point) : 1;
        if (!length)
            return false;
    }
    return true;
}

enum { LONGEST_ESCAPE = 6 };

// For a character that is not plain ASCII. Moves `*at` past it, and returns the end of what it
// wrote.
static char *escape_character(const char **at, const char *end, char *out) {
    uint32_t code_point = 0;
    size_t length = utf8_decode(*at, (size_t)(end - *at), &code_point);
    const char *character = *at;
    *at += length ? length : 1;
    if (length != 1)
        return length ? mempcpy(out, character, length) : mempcpy(out, "\xef\xbf\xbd", 3);
    *out++ = '\\';
    if (code_point >= ' ' || code_point == '\n') {
        *out++ = code_point == '\n' ? 'n' : (char)code_point;
        return out;
    }
    out = mempcpy(out, code_point < 16 ? "u000" : "u001", 4);
    *out++ = "0123456789abcdef"[code_point % 16];
    return out;
}

void append_json_string(Buffer *buffer, Bytes text) {
    buffer_append_byte(buffer, '"');
    for (size_t done = 0; done < text.size;) {
        char piece[1024], *out = piece;
        const char *at = text.data + done, *end = text.data + text.size;
        while (at < end && out <= piece + sizeof piece - LONGEST_ESCAPE) {
            if (LIKELY((signed char)*at >= ' ' && *at != '"' && *at != '\\'))
                *out++ = *at++;
            else
                out = escape_character(&at, end, out);
        }
        buffer_append(buffer, piece, (size_t)(out - piece));
        done = (size_t)(at - text.data);
    }
    buffer_append_byte(buffer, '"');
}

size_t edit_distance(Bytes a, Bytes b) {
    if (a.size > LONGEST_COMPARED_WORD || b.size > LONGEST_COMPARED_WORD)
        return SIZE_MAX;
    unsigned char rows[3][LONGEST_COMPARED_WORD + 1] = {0};
    for (size_t i = 0; i <= a.size; i++) {
        unsigned char *row = rows[i % 3], *above = rows[(i + 2) % 3],
                      *two_above = rows[(i + 1) % 3];
        for (size_t j = 0; j <= b.size; j++) {
            size_t best = i + j;
            if (i && j) {
                best = min_u64(above[j], row[j - 1]) + 1;
                best = min_u64(best, above[j - 1] + (a.data[i - 1] != b.data[j - 1]));
            }
            if (i > 1 && j > 1 && a.data[i - 1] == b.data[j - 2] && a.data[i - 2] == b.data[j - 1])
                best = min_u64(best, two_above[j - 2] + 1);
            row[j] = (unsigned char)best;
        }
    }
    return rows[a.size % 3][b.size];
}

Bytes bytes_of(const char *text) {
    return (Bytes){text, strlen(text)};
}

bool bytes_equal(Bytes bytes, const char *text) {
    return bytes.size == strlen(text) && (!bytes.size || memcmp(bytes.data, text, bytes.size) == 0);
}

bool has_suffix(const char *text, const char *suffix) {
    size_t length = strlen(text), suffix_length = strlen(suffix);
    return length >= suffix_length && strcmp(text + length - suffix_length, suffix) == 0;
}
