#include "sandbox/json_text.h"

#include "base/text.h"

#include <ctype.h>
#include <endian.h>
#include <string.h>

enum { MAX_DEPTH = 500 };

typedef struct {
    const char *at, *end;
} Scanner;

static bool accept(Scanner *scanner, char wanted) {
    if (scanner->at == scanner->end || *scanner->at != wanted)
        return false;
    scanner->at++;
    return true;
}

static inline void skip_space(Scanner *scanner) {
    if (scanner->at != scanner->end && *scanner->at > ' ')
        return;
    while (accept(scanner, ' ') || accept(scanner, '\n') || accept(scanner, '\t') ||
           accept(scanner, '\r'))
        continue;
}

static bool accept_spaced(Scanner *scanner, char wanted) {
    skip_space(scanner);
    bool is_there = accept(scanner, wanted);
    skip_space(scanner);
    return is_there;
}

static bool scan_word(Scanner *scanner, const char *word) {
    for (; *word; word++)
        if (!accept(scanner, *word))
            return false;
    return true;
}

static bool scan_digits(Scanner *scanner) {
    const char *start = scanner->at;
    while (scanner->at < scanner->end && *scanner->at >= '0' && *scanner->at <= '9')
        scanner->at++;
    return scanner->at != start;
}

static bool scan_number(Scanner *scanner) {
    accept(scanner, '-');
    if (!accept(scanner, '0') && !scan_digits(scanner))
        return false;
    if (accept(scanner, '.') && !scan_digits(scanner))
        return false;
    if (!accept(scanner, 'e') && !accept(scanner, 'E'))
        return true;
    if (!accept(scanner, '+'))
        accept(scanner, '-');
    return scan_digits(scanner);
}

static bool scan_escape(Scanner *scanner) {
    if (!accept(scanner, 'u'))
        return scanner->at < scanner->end && *scanner->at && strchr("\"\\/bfnrt", *scanner->at++);
    for (int i = 0; i < 4; i++)
        if (scanner->at == scanner->end || !isxdigit((unsigned char)*scanner->at++))
            return false;
    return true;
}

// The top bit of the first byte that is a quote, a backslash, a control character or not ASCII.
// Later bytes may be marked wrongly, by a borrow.
static inline uint64_t mark_special_bytes(const char *at) {
    const uint64_t ones = 0x0101010101010101;
    uint64_t bytes;
    memcpy(&bytes, at, sizeof bytes);
    bytes = le64toh(bytes);
    return (bytes | (bytes - ones * ' ') | ((bytes ^ ones * '"') - ones) |
            ((bytes ^ ones * '\\') - ones)) &
           ones * 0x80;
}

// Passes over ASCII that stands for itself. Returns whether any text is left.
static inline bool skip_plain(Scanner *scanner) {
    const char *at = scanner->at, *end = scanner->end;
    for (; (size_t)(end - at) >= sizeof(uint64_t); at += sizeof(uint64_t)) {
        uint64_t marks = mark_special_bytes(at);
        if (marks) {
            scanner->at = at + __builtin_ctzll(marks) / 8;
            return true;
        }
    }
    while (at < end && (signed char)*at >= ' ' && *at != '"' && *at != '\\')
        at++;
    scanner->at = at;
    return at < end;
}

static bool scan_string(Scanner *scanner) {
    if (!accept(scanner, '"'))
        return false;
    while (skip_plain(scanner)) {
        if (LIKELY(accept(scanner, '"')))
            return true;
        unsigned char byte = (unsigned char)*scanner->at;
        uint32_t code_point;
        size_t size = 1;
        if (byte >= 0x80)
            size = utf8_decode(scanner->at, (size_t)(scanner->end - scanner->at), &code_point);
        if (!size || byte < ' ')
            return false;
        scanner->at += size;
        if (byte == '\\' && !scan_escape(scanner))
            return false;
    }
    return false;
}

static bool scan_value(Scanner *scanner, int depth);

static bool scan_items(Scanner *scanner, char closer, int depth) {
    if (depth == MAX_DEPTH)
        return false;
    scanner->at++;
    skip_space(scanner);
    if (accept(scanner, closer))
        return true;
    do {
        if (closer == '}' && !(scan_string(scanner) && accept_spaced(scanner, ':')))
            return false;
        if (!scan_value(scanner, depth + 1))
            return false;
    } while (accept_spaced(scanner, ','));
    return accept(scanner, closer);
}

static bool scan_value(Scanner *scanner, int depth) {
    switch (scanner->at < scanner->end ? *scanner->at : '\0') {
    case '{':
        return scan_items(scanner, '}', depth);
    case '[':
        return scan_items(scanner, ']', depth);
    case '"':
        return scan_string(scanner);
    case 't':
        return scan_word(scanner, "true");
    case 'f':
        return scan_word(scanner, "false");
    case 'n':
        return scan_word(scanner, "null");
    default:
        return scan_number(scanner);
    }
}

bool json_text_is_valid(Bytes text) {
    Scanner scanner = {text.data, text.data + text.size};
    skip_space(&scanner);
    bool is_value = scan_value(&scanner, 0);
    skip_space(&scanner);
    return is_value && scanner.at == scanner.end;
}

static bool take_value(Scanner *scanner, Bytes *value) {
    const char *start = scanner->at;
    bool is_value = scan_value(scanner, 0);
    if (value)
        *value = (Bytes){start, (size_t)(scanner->at - start)};
    return is_value;
}

bool json_text_next(Bytes container, size_t *cursor, Bytes *key, Bytes *value) {
    if (!container.size || (container.data[0] != '{' && container.data[0] != '['))
        return false;
    Scanner scanner = {container.data + *cursor, container.data + container.size};
    if (!accept_spaced(&scanner, *cursor ? ',' : container.data[0]))
        return false;
    if (container.data[0] == '{' && !(take_value(&scanner, key) && accept_spaced(&scanner, ':')))
        return false;
    if (!take_value(&scanner, value))
        return false;
    *cursor = (size_t)(scanner.at - container.data);
    return true;
}

Bytes json_text_member(Bytes object, const char *name) {
    Bytes key = {0}, value;
    for (size_t cursor = 0; json_text_next(object, &cursor, &key, &value);)
        if (key.size >= 2 && bytes_equal((Bytes){key.data + 1, key.size - 2}, name))
            return value;
    return bytes_of("");
}
