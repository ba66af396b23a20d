// A request's body as JSON, however an editor or a shell has saved it.
#include "api/fields.h"

#include "api/long_strings.h"
#include "base/text.h"

#include <string.h>

// A tree costs about a hundred bytes a value, so a body of nothing but "0," would be gigabytes.
enum { MAX_JSON_VALUES = 200000 };

typedef enum { UTF8, UTF16_LITTLE, UTF16_BIG } Encoding;

static bool skip_prefix(Bytes *body, const char *prefix) {
    size_t size = strlen(prefix);
    if (body->size < size || memcmp(body->data, prefix, size) != 0)
        return false;
    *body = (Bytes){body->data + size, body->size - size};
    return true;
}

// Without a mark, JSON still gives itself away: its first character is ASCII.
static Encoding take_encoding(Bytes *body) {
    if (skip_prefix(body, "\xff\xfe"))
        return UTF16_LITTLE;
    if (skip_prefix(body, "\xfe\xff"))
        return UTF16_BIG;
    if (body->size >= 2 && !body->data[0] != !body->data[1])
        return body->data[0] ? UTF16_LITTLE : UTF16_BIG;
    while (skip_prefix(body, "\xef\xbb\xbf"))
        continue;
    return UTF8;
}

static uint32_t unit_at(Bytes body, size_t offset, Encoding encoding) {
    const unsigned char *bytes = (const unsigned char *)body.data + offset;
    if (encoding == UTF8)
        return bytes[0];
    return encoding == UTF16_LITTLE ? bytes[0] | bytes[1] << 8 : bytes[1] | bytes[0] << 8;
}

bool looks_like_json(Bytes body) {
    Encoding encoding = take_encoding(&body);
    size_t width = encoding == UTF8 ? 1 : 2;
    for (size_t i = 0; i + width <= body.size; i += width) {
        uint32_t unit = unit_at(body, i, encoding);
        if (unit != ' ' && unit != '\t' && unit != '\r' && unit != '\n')
            return unit == '{';
    }
    return false;
}

// A lone surrogate comes out as bytes that the parser then refuses, with their place.
static void append_utf16(Buffer *text, Bytes body, Encoding encoding) {
    for (size_t i = 0; i + 2 <= body.size; i += 2) {
        uint32_t code_point = unit_at(body, i, encoding);
        uint32_t next = i + 4 <= body.size ? unit_at(body, i + 2, encoding) : 0;
        if ((code_point & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
            code_point = 0x10000 + ((code_point & 0x3ff) << 10 | (next & 0x3ff));
            i += 2;
        }
        char bytes[4];
        buffer_append(text, bytes, utf8_encode(code_point, bytes));
    }
}

static const char *advice_for(const json_error_t *error) {
    if (json_error_code(error) == json_error_invalid_utf8)
        return "; JSON is UTF-8, and other bytes go in a _base64 field";
    if (strstr(error->text, "newline") || strstr(error->text, "control character"))
        return "; inside a string, write a line break as \\n and a tab as \\t";
    return "";
}

static size_t column_at(Bytes text, size_t position) {
    size_t column = 0;
    for (size_t i = min_u64(position, text.size); i > 0 && text.data[i - 1] != '\n'; i--)
        column += (text.data[i - 1] & 0xc0) != 0x80;
    return column;
}

static json_t *parse_outline(Bytes text, LongStrings *taken, Problem *problem) {
    Bytes outline = taken->strings.count ? buffer_bytes(&taken->outline) : text;
    json_error_t error;
    json_t *value = json_loadb(outline.data, outline.size,
                               JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &error);
    if (taken->outline.failed || (value && !long_strings_restore(taken, value)))
        refuse(problem, 503, "the service is out of memory");
    else if (json_is_object(value))
        return value;
    else if (value)
        refuse(problem, 400, "the body must be a JSON object, such as {\"source\": \"...\"}");
    else
        refuse(problem, 400, "the body is not valid JSON: %s, at line %d, column %zu%s", error.text,
               error.line, column_at(text, long_strings_position(taken, (size_t)error.position)),
               advice_for(&error));
    json_decref(value);
    return NULL;
}

static json_t *parse_utf8(Bytes text, Problem *problem) {
    LongStrings taken;
    long_strings_take(&taken, text, MAX_JSON_VALUES);
    json_t *object = NULL;
    if (taken.value_count > MAX_JSON_VALUES)
        refuse(problem, 413, "the body has more than %d JSON values", MAX_JSON_VALUES);
    else
        object = parse_outline(text, &taken, problem);
    long_strings_free(&taken);
    return object;
}

json_t *parse_json_object(Bytes body, Problem *problem) {
    Encoding encoding = take_encoding(&body);
    if (encoding == UTF8)
        return parse_utf8(body, problem);
    Buffer text = {0};
    append_utf16(&text, body, encoding);
    json_t *object = text.failed ? NULL : parse_utf8(buffer_bytes(&text), problem);
    if (text.failed)
        refuse(problem, 503, "the service is out of memory");
    buffer_free(&text);
    return object;
}
