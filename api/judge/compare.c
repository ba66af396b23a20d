// The compare modes. Each reads both texts once and allocates nothing.
#include "api/judge/compare.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The longest plain decimal that printf makes of a double, with room for a generous precision.
enum { MAX_NUMBER_BYTES = 512 };

typedef struct {
    const char *next, *end;
    const char *line_start;
    uint64_t line;
} Reader;

bool compare_mode_named(const char *name, CompareMode *mode) {
    static const char *const names[] = {
        [COMPARE_LINES] = "lines", [COMPARE_EXACT] = "exact", [COMPARE_TOKENS] = "tokens"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(name, names[i]) == 0) {
            *mode = (CompareMode)i;
            return true;
        }
    }
    return false;
}

static bool is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

static bool is_space(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

// Editors put a byte order mark before the expected text without showing it.
static Reader read_text(Bytes text) {
    size_t mark = text.size >= 3 && memcmp(text.data, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    return (Reader){text.data + mark, text.data + text.size, text.data + mark, 1};
}

static size_t common_prefix(Bytes a, Bytes b) {
    size_t limit = min_u64(a.size, b.size), size = 0;
    while (size < limit && a.data[size] == b.data[size])
        size++;
    return size;
}

static bool same_bytes(Bytes a, Bytes b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

static Bytes rest_of_line(const char *start, const char *end) {
    const char *stop = start;
    while (stop < end && !is_line_end(*stop))
        stop++;
    return (Bytes){start, (size_t)(stop - start)};
}

// Steps over LF, CR or CRLF. A CRLF text written again in text mode ends its lines in CR CR LF.
static void pass_line_end(Reader *reader) {
    size_t left = (size_t)(reader->end - reader->next);
    if (left >= 3 && memcmp(reader->next, "\r\r\n", 3) == 0)
        reader->next += 3;
    else if (left >= 2 && memcmp(reader->next, "\r\n", 2) == 0)
        reader->next += 2;
    else if (left >= 1)
        reader->next++;
    reader->line_start = reader->next;
    reader->line++;
}

static Place take_line(Reader *reader) {
    Place place = {reader->next == reader->end, reader->line, 1,
                   rest_of_line(reader->next, reader->end)};
    reader->next += place.text.size;
    pass_line_end(reader);
    while (place.text.size && is_space(place.text.data[place.text.size - 1]))
        place.text.size--;
    return place;
}

static bool lines_match(Reader actual, Reader expected, Difference *difference) {
    while (actual.next < actual.end || expected.next < expected.end) {
        Place given = take_line(&actual), wanted = take_line(&expected);
        if (!same_bytes(given.text, wanted.text)) {
            given.column = wanted.column = common_prefix(given.text, wanted.text) + 1;
            *difference = (Difference){given, wanted};
            return false;
        }
    }
    return true;
}

static Place exact_place(Bytes text, size_t offset) {
    size_t start = 0;
    uint64_t line = 1;
    for (size_t i = 0; i < offset; i++) {
        if (text.data[i] == '\n') {
            start = i + 1;
            line++;
        }
    }
    size_t stop = offset;
    while (stop < text.size && text.data[stop++] != '\n')
        ;
    return (Place){start == text.size, line, offset - start + 1, {text.data + start, stop - start}};
}

static bool bytes_match(Bytes actual, Bytes expected, Difference *difference) {
    if (same_bytes(actual, expected))
        return true;
    size_t offset = common_prefix(actual, expected);
    *difference = (Difference){exact_place(actual, offset), exact_place(expected, offset)};
    return false;
}

// Empty at the end of the text.
static Bytes take_token(Reader *reader) {
    while (reader->next < reader->end && is_space(*reader->next)) {
        if (is_line_end(*reader->next))
            pass_line_end(reader);
        else
            reader->next++;
    }
    const char *start = reader->next;
    while (reader->next < reader->end && !is_space(*reader->next))
        reader->next++;
    return (Bytes){start, (size_t)(reader->next - start)};
}

static Place token_place(const Reader *reader, Bytes token) {
    return (Place){token.size == 0, reader->line, (uint64_t)(token.data - reader->line_start) + 1,
                   rest_of_line(reader->line_start, reader->end)};
}

// Finite decimals only: "nan" and "inf" must never be close to anything but their own spelling.
static bool read_decimal(Bytes token, long double *number) {
    char text[MAX_NUMBER_BYTES], *end;
    if (token.size == 0 || token.size >= sizeof text)
        return false;
    memcpy(text, token.data, token.size);
    text[token.size] = '\0';
    if (strspn(text, "0123456789+-.eE") != token.size)
        return false;
    *number = strtold(text, &end);
    return *end == '\0' && isfinite(*number);
}

static bool numbers_are_close(Bytes actual, Bytes expected, double tolerance) {
    long double given, wanted;
    if (!read_decimal(actual, &given) || !read_decimal(expected, &wanted))
        return false;
    // Neither the tolerance nor the numbers are exact in binary, and the bound itself is allowed.
    long double allowed = tolerance * fmaxl(1, fabsl(wanted)) * (1 + 1e-6L);
    return fabsl(given - wanted) <= allowed;
}

static bool tokens_match(Comparison comparison, Reader actual, Reader expected,
                         Difference *difference) {
    for (;;) {
        Bytes given = take_token(&actual), wanted = take_token(&expected);
        if (given.size == 0 && wanted.size == 0)
            return true;
        if (same_bytes(given, wanted) || (comparison.mode == COMPARE_TOLERANCE &&
                                          numbers_are_close(given, wanted, comparison.tolerance)))
            continue;
        *difference = (Difference){token_place(&actual, given), token_place(&expected, wanted)};
        return false;
    }
}

bool outputs_match(Comparison comparison, Bytes actual, Bytes expected, Difference *difference) {
    actual.data = actual.data ? actual.data : "";
    expected.data = expected.data ? expected.data : "";
    switch (comparison.mode) {
    case COMPARE_EXACT:
        return bytes_match(actual, expected, difference);
    case COMPARE_LINES:
        return lines_match(read_text(actual), read_text(expected), difference);
    default:
        return tokens_match(comparison, read_text(actual), read_text(expected), difference);
    }
}
