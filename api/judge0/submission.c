// Validates a submission as Rails would: loose about types, and with all errors reported at once.
#include "api/judge0/submission.h"

#include "api/base64.h"
#include "api/judge0/callback_url.h"
#include "api/judge0/execution.h"
#include "api/judge0/options.h"
#include "api/judge0/record.h"
#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MAX_LINE_CHARACTERS = 512 };

typedef struct {
    const json_t *fields;
    const Judge0Service *service;
    Buffer *record;
    json_t *errors;
    Arena arena;
} Reader;

static void add_error(Reader *reader, const char *name, const char *message) {
    if (!json_object_get(reader->errors, name))
        json_object_set_new(reader->errors, name, json_array());
    // A message may quote the submission, or a file's name cut short.
    Buffer quoted = {0};
    append_json_string(&quoted, bytes_of(message));
    json_array_append_new(json_object_get(reader->errors, name),
                          json_loads(buffer_bytes(&quoted).data, JSON_DECODE_ANY, NULL));
    buffer_free(&quoted);
}

static bool is_blank(Bytes text) {
    for (size_t i = 0; i < text.size; i++)
        if (!isspace((unsigned char)text.data[i]))
            return false;
    return true;
}

// Numbers and booleans count as their spelling. The data is NULL for a field that is not there.
static Bytes read_text(Reader *reader, const char *name) {
    const json_t *value = json_object_get(reader->fields, name);
    if (json_is_string(value))
        return (Bytes){json_string_value(value), json_string_length(value)};
    if (json_is_integer(value))
        return bytes_of(arena_format(&reader->arena, "%lld", json_integer_value(value)));
    if (json_is_real(value))
        return bytes_of(arena_format(&reader->arena, "%.15g", json_real_value(value)));
    if (json_is_boolean(value))
        return bytes_of(json_is_true(value) ? "true" : "false");
    if (value && !json_is_null(value))
        add_error(reader, name, "must not be an array or an object");
    return (Bytes){NULL, 0};
}

// As Ruby decodes: stray characters are passed over, and padding ends the text.
static Bytes decode_leniently(Arena *arena, Bytes text) {
    Bytes bytes = {"", 0};
    if (!text.data || decode_base64(arena, text, &bytes))
        return text.data ? bytes : text;
    char *digits = arena_alloc(arena, text.size + 1);
    size_t count = 0;
    for (size_t i = 0; i < text.size && (text.data[i] != '=' || count % 4 < 2); i++)
        if (isalnum((unsigned char)text.data[i]) || text.data[i] == '+' || text.data[i] == '/')
            digits[count++] = text.data[i];
    decode_base64(arena, (Bytes){digits, count - (count % 4 == 1)}, &bytes);
    return bytes;
}

static Bytes keep_bytes(Reader *reader, const char *name, bool is_base64) {
    Bytes bytes = read_text(reader, name);
    if (is_base64)
        bytes = decode_leniently(&reader->arena, bytes);
    if (bytes.data)
        record_add(reader->record, name, bytes);
    return bytes;
}

static bool parse_number(Bytes text, double *number) {
    char *end;
    *number = strtod(text.data, &end);
    return end != text.data && isfinite(*number) &&
           is_blank((Bytes){end, text.size - (size_t)(end - text.data)});
}

static void read_language(Reader *reader) {
    Bytes text = read_text(reader, "language_id");
    double id = 0;
    if (is_blank(text))
        add_error(reader, "language_id", "can't be blank");
    else if (parse_number(text, &id) && fabs(id) < 1e9 && judge0_language_name((int64_t)id))
        record_add_text(reader->record, "language_id", "%d", (int)id);
    if (!record_field(buffer_bytes(reader->record), "language_id").data)
        add_error(reader, "language_id",
                  arena_format(&reader->arena, "language with id %.40s doesn't exist",
                               text.data ? text.data : ""));
}

// Ruby prints a whole number of seconds as "5.0".
static const char *spell_number(Arena *arena, double number, bool is_seconds) {
    if (!is_seconds || number == floor(number))
        return arena_format(arena, is_seconds ? "%.1f" : "%.0f", floor(number));
    return arena_format(arena, "%.15g", number);
}

static void read_limit(Reader *reader, const Judge0Limit *limit) {
    Arena *arena = &reader->arena;
    Bytes text = read_text(reader, limit->name);
    double value = limit->usual;
    if (!is_blank(text) && !parse_number(text, &value))
        add_error(reader, limit->name, "is not a number");
    else if (value > limit->most)
        add_error(reader, limit->name,
                  arena_format(arena, "must be less than or equal to %s",
                               spell_number(arena, limit->most, limit->is_seconds)));
    else if (value < limit->least && limit->least == 1 && !limit->is_seconds)
        add_error(reader, limit->name, "must be greater than 0");
    else if (value < limit->least)
        add_error(reader, limit->name,
                  arena_format(arena, "must be greater than or equal to %g", limit->least));
    else
        record_add(reader->record, limit->name,
                   bytes_of(spell_number(arena, fabs(value), limit->is_seconds)));
}

static bool keep_switch(Reader *reader, const char *name) {
    static const char *const false_words[] = {"0", "f", "false", "off"};
    Bytes text = read_text(reader, name);
    bool is_on = text.data && text.size > 0;
    for (size_t i = 0; i < COUNT_OF(false_words) && is_on; i++)
        is_on = strcasecmp(text.data, false_words[i]) != 0;
    record_add(reader->record, name, bytes_of(is_on ? "true" : "false"));
    return is_on;
}

// NULL when the field is blank or invalid.
static const char *keep_line(Reader *reader, const char *name) {
    Bytes text = keep_bytes(reader, name, false);
    if (!text.data || is_blank(text))
        return NULL;
    if (utf8_is_valid(text) && strlen(text.data) == text.size)
        return text.data;
    add_error(reader, name, "must be UTF-8 without NUL characters");
    return NULL;
}

static void read_command_line(Reader *reader, const char *name) {
    const char *line = keep_line(reader, name);
    size_t characters = 0;
    for (const char *byte = line; byte && *byte; byte++)
        characters += (*byte & 0xC0) != 0x80;
    Words words = {0};
    if (characters > MAX_LINE_CHARACTERS)
        add_error(reader, name, "is too long (maximum is 512 characters)");
    else if (line && !split_words(&reader->arena, line, &words))
        add_error(reader, name, "has a quote that is never closed");
}

static void read_callback_url(Reader *reader) {
    const char *url = keep_line(reader, "callback_url");
    const char *refusal = url ? check_callback_url(url, reader->service) : NULL;
    if (refusal)
        add_error(reader, "callback_url", refusal);
}

// What could only fail later is refused now, so that nothing is stored for it.
static void check_files(Reader *reader) {
    Judge0Run run;
    Problem problem = {0};
    const char *field = prepare_judge0_run(&reader->arena, buffer_bytes(reader->record),
                                           reader->service->policy, &run, &problem);
    if (field)
        add_error(reader, field, problem.detail);
    else
        record_add_text(reader->record, "unpacked_bytes", "%zu", run.unpacked_bytes);
}

json_t *read_judge0_submission(const json_t *fields, bool is_base64, const Judge0Service *service,
                               Buffer *record) {
    Reader reader = {fields, service, record, json_object(), {0}};
    if (is_blank(keep_bytes(&reader, "source_code", is_base64)))
        add_error(&reader, "source_code", "can't be blank");
    read_language(&reader);
    Judge0Limits limits = judge0_limits(service);
    for (size_t i = 0; i < COUNT_OF(limits.items); i++)
        read_limit(&reader, &limits.items[i]);
    keep_switch(&reader, "enable_per_process_and_thread_time_limit");
    keep_switch(&reader, "enable_per_process_and_thread_memory_limit");
    keep_switch(&reader, "redirect_stderr_to_stdout");
    if (keep_switch(&reader, "enable_network"))
        add_error(&reader, "enable_network", "enabling network is not allowed");
    read_command_line(&reader, "compiler_options");
    read_command_line(&reader, "command_line_arguments");
    read_callback_url(&reader);
    record_add_text(record, "clock", "%lld", (long long)time(NULL));
    keep_bytes(&reader, "stdin", is_base64);
    keep_bytes(&reader, "expected_output", is_base64);
    keep_bytes(&reader, "additional_files", true);
    if (json_object_size(reader.errors) == 0 && !record->failed)
        check_files(&reader);
    arena_release(&reader.arena);
    if (json_object_size(reader.errors))
        return reader.errors;
    json_decref(reader.errors);
    return NULL;
}

static Bytes unescape(Arena *arena, const char *next, const char *end) {
    char *text = arena_alloc(arena, (size_t)(end - next) + 1);
    size_t size = 0;
    for (; next < end; next++) {
        if (*next == '%' && end - next > 2 && isxdigit((unsigned char)next[1]) &&
            isxdigit((unsigned char)next[2])) {
            text[size++] = (char)strtol((char[]){next[1], next[2], '\0'}, NULL, 16);
            next += 2;
        } else {
            text[size++] = *next == '+' ? ' ' : *next;
        }
    }
    return (Bytes){text, size};
}

json_t *parse_urlencoded(Bytes body) {
    enum { MAX_PAIRS = 256 };
    json_t *fields = json_object();
    Arena arena = {0};
    const char *next = body.data, *end = body.data + body.size;
    for (int count = 0; next < end && count < MAX_PAIRS; count++) {
        const char *stop = memchr(next, '&', (size_t)(end - next)) ?: end;
        const char *equals = memchr(next, '=', (size_t)(stop - next));
        if (equals) {
            Bytes value = unescape(&arena, equals + 1, stop);
            json_object_set_new_nocheck(fields, unescape(&arena, next, equals).data,
                                        json_stringn_nocheck(value.data, value.size));
        }
        next = stop + (stop < end);
    }
    arena_release(&arena);
    return fields;
}
