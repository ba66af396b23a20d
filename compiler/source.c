// Decodes source files, and knows the characters that get pasted in place of ASCII ones.
#include "compiler/source.h"

#include "base/text.h"

#include <string.h>

enum { CONTROL_Z = 0x1a, REPLACEMENT_CHARACTER = 0xfffd };

static bool starts_with(Bytes bytes, const char *prefix, size_t size) {
    return bytes.size >= size && memcmp(bytes.data, prefix, size) == 0;
}

static uint32_t read_unit(const char *data, size_t width, bool big_endian) {
    uint32_t unit = 0;
    for (size_t i = 0; i < width; i++)
        unit = unit << 8 | (unsigned char)data[big_endian ? i : width - 1 - i];
    return unit;
}

// UTF-16 or UTF-32, by `width`.
static Bytes decode_wide(Arena *arena, Bytes content, size_t width, bool big_endian) {
    char *text = arena_alloc(arena, content.size / 2 * 3 + 4);
    size_t size = 0;
    for (size_t i = 0; i + width <= content.size; i += width) {
        uint32_t unit = read_unit(content.data + i, width, big_endian);
        if (width == 2 && unit >= 0xd800 && unit < 0xdc00 && i + 4 <= content.size) {
            uint32_t low = read_unit(content.data + i + 2, 2, big_endian);
            if (low >= 0xdc00 && low < 0xe000) {
                unit = 0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00);
                i += 2;
            }
        }
        if ((unit >= 0xd800 && unit < 0xe000) || unit > 0x10ffff)
            unit = REPLACEMENT_CHARACTER;
        size += utf8_encode(unit, text + size);
    }
    return (Bytes){text, size};
}

static Bytes to_utf8(Arena *arena, Bytes content) {
    if (starts_with(content, "\xff\xfe\0\0", 4))
        return decode_wide(arena, content, 4, false);
    if (starts_with(content, "\0\0\xfe\xff", 4))
        return decode_wide(arena, content, 4, true);
    if (starts_with(content, "\xff\xfe", 2))
        return decode_wide(arena, content, 2, false);
    if (starts_with(content, "\xfe\xff", 2))
        return decode_wide(arena, content, 2, true);
    // Without a mark, UTF-16 still shows in two ASCII characters with a NUL beside each.
    const char *data = content.data;
    if (content.size >= 4 && !data[0] == !data[2] && !data[1] == !data[3] && !data[0] != !data[1])
        return decode_wide(arena, content, 2, !data[0]);
    return content;
}

static size_t size_before_control_z(Bytes text) {
    size_t size = text.size;
    for (size_t i = text.size; i > 0; i--) {
        char last = text.data[i - 1];
        if (last == CONTROL_Z)
            size = i - 1;
        else if (last != '\n' && last != '\r')
            break;
    }
    return size;
}

// CR CR LF is a CR LF file that was converted once too often.
static size_t copy_with_unix_line_ends(char *to, Bytes text) {
    size_t size = 0;
    for (size_t i = 0; i < text.size; i++) {
        Bytes rest = {text.data + i, text.size - i};
        to[size++] = text.data[i] == '\r' ? '\n' : text.data[i];
        if (text.data[i] == '\r')
            i += starts_with(rest, "\r\r\n", 3) ? 2 : starts_with(rest, "\r\n", 2);
    }
    return size;
}

Bytes source_decode(Arena *arena, Bytes content) {
    Bytes text = to_utf8(arena, content);
    while (starts_with(text, "\xef\xbb\xbf", 3))
        text = (Bytes){text.data + 3, text.size - 3};
    text.size = size_before_control_z(text);
    char *copy = arena_alloc(arena, text.size + 2);
    size_t size = text.size;
    if (size && memchr(text.data, '\r', size))
        size = copy_with_unix_line_ends(copy, text);
    else if (size)
        memcpy(copy, text.data, size);
    if (size && copy[size - 1] != '\n')
        copy[size++] = '\n';
    return (Bytes){copy, size};
}

static const struct {
    uint16_t first, last;
    uint8_t windows_first; // in Windows-1252, or 0
    const char *name, *intended;
} lookalikes[] = {
    {0x00a0, 0x00a0, 0xa0, "no-break space", " "},
    {0x00ad, 0x00ad, 0, "soft hyphen", " "},
    {0x00b4, 0x00b4, 0xb4, "acute accent", "'"},
    {0x00d7, 0x00d7, 0xd7, "multiplication sign", "*"},
    {0x00f7, 0x00f7, 0xf7, "division sign", "/"},
    {0x037e, 0x037e, 0, "Greek question mark", ";"},
    {0x2000, 0x200a, 0, "typographic space", " "},
    {0x200b, 0x200f, 0, "zero-width space", " "},
    {0x2010, 0x2012, 0, "typographic hyphen", "-"},
    {0x2013, 0x2013, 0x96, "long dash (en dash)", "-"},
    {0x2014, 0x2015, 0x97, "long dash (em dash)", "-"},
    {0x2018, 0x2019, 0x91, "curly quote", "'"},
    {0x201a, 0x201b, 0, "curly quote", "'"},
    {0x201c, 0x201d, 0x93, "curly quote", "\""},
    {0x201e, 0x201f, 0, "curly quote", "\""},
    {0x2026, 0x2026, 0x85, "ellipsis character", "..."},
    {0x2028, 0x202e, 0, "invisible layout character", " "},
    {0x202f, 0x202f, 0, "narrow no-break space", " "},
    {0x2032, 0x2032, 0, "prime", "'"},
    {0x2033, 0x2033, 0, "double prime", "\""},
    {0x205f, 0x205f, 0, "typographic space", " "},
    {0x2060, 0x2060, 0, "zero-width no-break space", " "},
    {0x2192, 0x2192, 0, "arrow", "->"},
    {0x2212, 0x2212, 0, "long dash (minus sign)", "-"},
    {0x2217, 0x2217, 0, "asterisk operator", "*"},
    {0x2260, 0x2260, 0, "not-equal sign", "!="},
    {0x2264, 0x2264, 0, "less-or-equal sign", "<="},
    {0x2265, 0x2265, 0, "greater-or-equal sign", ">="},
    {0x3000, 0x3000, 0, "ideographic space", " "},
    {0xfeff, 0xfeff, 0, "zero-width no-break space", " "},
    {0xff01, 0xff01, 0, "full-width exclamation mark", "!"},
    {0xff02, 0xff02, 0, "full-width quote", "\""},
    {0xff08, 0xff08, 0, "full-width parenthesis", "("},
    {0xff09, 0xff09, 0, "full-width parenthesis", ")"},
    {0xff0c, 0xff0c, 0, "full-width comma", ","},
    {0xff1a, 0xff1a, 0, "full-width colon", ":"},
    {0xff1b, 0xff1b, 0, "full-width semicolon", ";"},
    {0xff1d, 0xff1d, 0, "full-width equals sign", "="},
    {0xff5b, 0xff5b, 0, "full-width brace", "{"},
    {0xff5d, 0xff5d, 0, "full-width brace", "}"},
};

bool source_find_lookalike(const char *text, Lookalike *found) {
    uint32_t code = (unsigned char)text[0];
    if (code < 0x80)
        return false;
    size_t size = utf8_decode(text, strnlen(text, 4), &code);
    for (size_t i = 0; i < COUNT_OF(lookalikes); i++) {
        uint32_t first = size ? lookalikes[i].first : lookalikes[i].windows_first;
        if (code - first <= (uint32_t)(lookalikes[i].last - lookalikes[i].first)) {
            *found = (Lookalike){lookalikes[i].name, lookalikes[i].intended, size ? size : 1};
            return true;
        }
    }
    return false;
}
