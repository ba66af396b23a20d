#include "api/long_strings.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

enum { LONG_FROM_BYTES = 256 };

// The quote that ends the string whose contents start at `start`, or `end`.
static const char *find_closing_quote(const char *start, const char *end) {
    for (const char *quote = start; (quote = memchr(quote, '"', (size_t)(end - quote))); quote++) {
        const char *backslashes = quote;
        while (backslashes > start && backslashes[-1] == '\\')
            backslashes--;
        if ((quote - backslashes) % 2 == 0)
            return quote;
    }
    return end;
}

// The value of a \uXXXX at `at`, or -1.
static int32_t read_unit(const char *at, const char *end) {
    if (end - at < 6 || at[0] != '\\' || at[1] != 'u')
        return -1;
    int32_t unit = 0;
    for (int i = 2; i < 6; i++) {
        if (!isxdigit((unsigned char)at[i]))
            return -1;
        unit = unit * 16 + (at[i] <= '9' ? at[i] - '0' : (at[i] | 0x20) - 'a' + 10);
    }
    return unit;
}

// Returns how many bytes the escape has, or 0.
static size_t read_escape(const char *at, const char *end, uint32_t *code_point) {
    static const char meanings[256] = {
        ['n'] = '\n', ['t'] = '\t', ['r'] = '\r', ['b'] = '\b',
        ['f'] = '\f', ['"'] = '"',  ['/'] = '/',  ['\\'] = '\\',
    };
    *code_point = (uint32_t)meanings[(unsigned char)at[1]];
    if (*code_point)
        return 2;
    int32_t first = read_unit(at, end);
    *code_point = (uint32_t)first;
    if (first < 0xd800 || first > 0xdfff)
        return first < 0 ? 0 : 6;
    int32_t second = read_unit(at + 6, end);
    if (first > 0xdbff || second < 0xdc00 || second > 0xdfff)
        return 0;
    *code_point = 0x10000 + (uint32_t)((first & 0x3ff) << 10 | (second & 0x3ff));
    return 12;
}

// The closing quote lies at `end`, so a backslash always has a byte after it.
static bool decode(const char *at, const char *end, Buffer *decoded) {
    char *out = buffer_extend(decoded, (size_t)(end - at));
    while (out && at < end) {
        signed char byte = (signed char)*at;
        if (LIKELY(byte >= ' ' && byte != '\\')) {
            *out++ = *at++;
            continue;
        }
        uint32_t code_point = 0;
        size_t size = byte == '\\' ? read_escape(at, end, &code_point)
                      : byte < 0   ? utf8_decode(at, (size_t)(end - at), &code_point)
                                   : 0;
        if (!size)
            return false;
        at += size;
        if (code_point < 0x80)
            *out++ = (char)code_point;
        else
            out += utf8_encode(code_point, out);
    }
    if (out)
        buffer_truncate(decoded, (size_t)(out - decoded->data));
    return out;
}

static bool is_key(const char *after, const char *end) {
    while (after < end && isspace((unsigned char)*after))
        after++;
    return after < end && *after == ':';
}

void long_strings_take(LongStrings *taken, Bytes text, size_t most_values) {
    *taken = (LongStrings){0};
    const char *end = text.data + text.size, *copied = text.data;
    size_t number = 0;
    for (const char *at = text.data; at < end && taken->value_count <= most_values; at++) {
        taken->value_count += *at == ',' || *at == '[' || *at == '{';
        if (*at != '"')
            continue;
        const char *start = at + 1;
        if ((at = find_closing_quote(start, end)) == end)
            break;
        if (is_key(at + 1, end))
            continue;
        LongString string = {.number = number++, .raw_size = (size_t)(at - start)};
        // Without commas between them, strings could outnumber the values that were counted.
        if (string.raw_size < LONG_FROM_BYTES || taken->strings.count > taken->value_count ||
            !decode(start, at, &string.decoded)) {
            buffer_free(&string.decoded);
            continue;
        }
        buffer_append(&taken->outline, copied, (size_t)(start - copied));
        string.position = taken->outline.size;
        VECTOR_PUSH(&taken->arena, &taken->strings, string);
        copied = at;
    }
    if (taken->strings.count)
        buffer_append(&taken->outline, copied, (size_t)(end - copied));
}

typedef struct {
    LongString *next, *end;
    size_t number;
    bool failed;
} Walk;

// jansson keeps an object's members in the order of the text.
static void restore_within(Walk *walk, json_t *value) {
    if (json_is_string(value) && walk->next < walk->end && walk->next->number == walk->number++) {
        Buffer *decoded = &walk->next++->decoded;
        walk->failed |= json_string_setn_nocheck(value, decoded->data, decoded->size) != 0;
        buffer_free(decoded);
    }
    for (size_t i = 0; i < json_array_size(value); i++)
        restore_within(walk, json_array_get(value, i));
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        restore_within(walk, json_object_iter_value(at));
}

bool long_strings_restore(LongStrings *taken, json_t *tree) {
    if (!taken->strings.count)
        return true;
    Walk walk = {.next = taken->strings.items, .end = taken->strings.items + taken->strings.count};
    restore_within(&walk, tree);
    return !walk.failed && walk.next == walk.end;
}

size_t long_strings_position(const LongStrings *taken, size_t outline_position) {
    size_t position = outline_position;
    for (uint32_t i = 0; i < taken->strings.count; i++)
        if (taken->strings.items[i].position < outline_position)
            position += taken->strings.items[i].raw_size;
    return position;
}

void long_strings_free(LongStrings *taken) {
    for (uint32_t i = 0; i < taken->strings.count; i++)
        buffer_free(&taken->strings.items[i].decoded);
    buffer_free(&taken->outline);
    arena_release(&taken->arena);
}
