#include "api/fields.h"

#include "api/base64.h"
#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

json_t *field_value(const Fields *fields, const char *name) {
    json_t *value = json_object_get(fields->object, name);
    return json_is_null(value) ? NULL : value;
}

const char *field_path(const Fields *fields, const char *name) {
    return arena_format(fields->arena, "%s%s%.80s", fields->path, *fields->path ? "." : "", name);
}

bool field_refuse(const Fields *fields, const char *name, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *complaint = arena_vformat(fields->arena, format, arguments);
    va_end(arguments);
    return refuse(fields->problem, 400, "`%s` %s", field_path(fields, name), complaint);
}

static const char *kind_of(const json_t *value) {
    switch (json_typeof(value)) {
    case JSON_OBJECT:
        return "an object";
    case JSON_ARRAY:
        return "an array";
    case JSON_STRING:
        return "a string";
    case JSON_INTEGER:
    case JSON_REAL:
        return "a number";
    case JSON_NULL:
        return "null";
    default:
        return "a boolean";
    }
}

static bool refuse_kind(const Fields *fields, const char *name, const json_t *value,
                        const char *wanted) {
    return field_refuse(fields, name, "must be %s, not %s", wanted, kind_of(value));
}

static bool is_listed(const char *name, const char *const *list) {
    for (; list && *list; list++)
        if (strcmp(name, *list) == 0)
            return true;
    return false;
}

typedef struct {
    const char *name;
    size_t distance;
} Nearest;

// What other services call the same things.
static const char *usual_meaning(const char *name) {
    static const char *const synonyms[][2] = {
        {"code", "source"},     {"source_code", "source"}, {"program", "source"},
        {"src", "source"},      {"input", "stdin"},        {"arguments", "args"},
        {"argv", "args"},       {"lang", "language"},      {"memory", "heap"},
        {"timeout", "time_ms"}, {"cycles", "limits"},      {"expected_output", "expected_stdout"},
    };
    for (size_t i = 0; i < COUNT_OF(synonyms); i++)
        if (strcmp(name, synonyms[i][0]) == 0)
            return synonyms[i][1];
    return "";
}

static void find_nearest(const char *name, const char *const *list, Nearest *nearest) {
    for (; list && *list; list++) {
        bool is_synonym = strcmp(usual_meaning(name), *list) == 0;
        size_t distance = is_synonym ? 0 : edit_distance(bytes_of(name), bytes_of(*list));
        if (!nearest->name || distance < nearest->distance)
            *nearest = (Nearest){*list, distance};
    }
}

bool fields_only(const Fields *fields, const char *const *known, const char *const *more) {
    for (void *at = json_object_iter(fields->object); at;
         at = json_object_iter_next(fields->object, at)) {
        const char *name = json_object_iter_key(at);
        if (is_listed(name, known) || is_listed(name, more))
            continue;
        Nearest nearest = {0};
        find_nearest(name, known, &nearest);
        find_nearest(name, more, &nearest);
        return field_refuse(fields, name, "is not a known field; the nearest is `%s`",
                            field_path(fields, nearest.name ?: ""));
    }
    return true;
}

bool field_bool(const Fields *fields, const char *name, bool *result) {
    const json_t *value = field_value(fields, name);
    if (value && !json_is_boolean(value))
        return refuse_kind(fields, name, value, "true or false");
    if (value)
        *result = json_is_true(value);
    return true;
}

bool field_integer(const Fields *fields, const char *name, uint64_t least, uint64_t most,
                   uint64_t *result) {
    const json_t *value = field_value(fields, name);
    if (!value)
        return true;
    if (!json_is_number(value))
        return refuse_kind(fields, name, value, "a whole number");
    long double number = json_is_integer(value) ? (long double)json_integer_value(value)
                                                : (long double)json_real_value(value);
    if (number != floorl(number))
        return field_refuse(fields, name, "must be a whole number, not %Lg", number);
    if (number < (long double)least || number > (long double)most)
        return field_refuse(fields, name, "must be from %" PRIu64 " to %" PRIu64 ", not %.19Lg",
                            least, most, number);
    *result = (uint64_t)number;
    return true;
}

static Bytes string_bytes(const json_t *value) {
    return (Bytes){json_string_value(value), json_string_length(value)};
}

bool field_string(const Fields *fields, const char *name, const char **result) {
    const json_t *value = field_value(fields, name);
    if (!value)
        return true;
    if (!json_is_string(value))
        return refuse_kind(fields, name, value, "a string");
    Bytes text = string_bytes(value);
    if (strlen(text.data) != text.size)
        return field_refuse(fields, name, "must not hold a NUL");
    *result = text.data;
    return true;
}

bool field_bytes(const Fields *fields, const char *name, Bytes *result) {
    char twin[64];
    snprintf(twin, sizeof twin, "%s_base64", name);
    const json_t *plain = field_value(fields, name), *encoded = field_value(fields, twin);
    if (plain && encoded)
        return field_refuse(fields, name, "and `%s` cannot both be given", twin);
    const json_t *value = plain ?: encoded;
    if (!value)
        return true;
    if (!json_is_string(value))
        return refuse_kind(fields, plain ? name : twin, value, "a string");
    *result = string_bytes(value);
    return plain || decode_base64(fields->arena, *result, result) ||
           field_refuse(fields, twin, "is not valid base64");
}

bool field_choice(const Fields *fields, const char *name, const char *const *choices, int *result) {
    const json_t *value = field_value(fields, name);
    if (!value)
        return true;
    const char *list = "";
    for (int i = 0; choices[i]; i++) {
        if (json_is_string(value) && bytes_equal(string_bytes(value), choices[i])) {
            *result = i;
            return true;
        }
        const char *separator = !i ? "" : choices[i + 1] ? ", " : " or ";
        list = arena_format(fields->arena, "%s%s\"%s\"", list, separator, choices[i]);
    }
    if (!json_is_string(value))
        return refuse_kind(fields, name, value, list);
    return field_refuse(fields, name, "must be %s, not \"%.40s\"", list, json_string_value(value));
}

static bool enter_object(const Fields *fields, const char *name, json_t *value, Fields *result) {
    *result = (Fields){value, field_path(fields, name), fields->arena, fields->problem};
    return !value || json_is_object(value) || refuse_kind(fields, name, value, "an object");
}

bool field_object(const Fields *fields, const char *name, Fields *result) {
    return enter_object(fields, name, field_value(fields, name), result);
}

bool field_array(const Fields *fields, const char *name, size_t most, json_t **result) {
    json_t *value = *result = field_value(fields, name);
    if (value && !json_is_array(value))
        return refuse_kind(fields, name, value, "an array");
    return json_array_size(value) <= most ||
           field_refuse(fields, name, "has %zu items, and the most is %zu", json_array_size(value),
                        most);
}

bool field_item(const Fields *fields, const char *name, size_t index, Fields *result) {
    return enter_object(fields, arena_format(fields->arena, "%s[%zu]", name, index),
                        json_array_get(field_value(fields, name), index), result);
}
