#include "api/form.h"

#include "api/base64.h"
#include "api/run_request.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>

enum { MAX_NAME_BYTES = 100 };

static bool is_one_of(const char *name, const char *const *list) {
    for (; *list; list++)
        if (strcmp(name, *list) == 0)
            return true;
    return false;
}

#define IS_ONE_OF(name, ...) is_one_of(name, (const char *const[]){__VA_ARGS__, NULL})

// Takes the value, which is NULL when it was not text.
static bool set_once(json_t *object, const char *key, const char *name, json_t *value,
                     Problem *problem) {
    if (!value)
        return refuse(problem, 400, "`%s` is not UTF-8", name);
    if (json_object_get(object, key)) {
        json_decref(value);
        return refuse(problem, 400, "`%s` is given twice", name);
    }
    return json_object_set_new(object, key, value) == 0 ||
           refuse(problem, 503, "the service is out of memory");
}

static bool set_bytes(json_t *object, const char *key, const char *name, Bytes value,
                      Problem *problem) {
    json_t *text = json_stringn(value.data, value.size);
    if (text)
        return set_once(object, key, name, text, problem);
    char twin[MAX_NAME_BYTES + sizeof "_base64"];
    snprintf(twin, sizeof twin, "%s_base64", key);
    Buffer encoded = {0};
    append_base64(&encoded, value);
    bool is_set = encoded.failed ? refuse(problem, 503, "the service is out of memory")
                                 : set_once(object, twin, name,
                                            json_stringn(encoded.data, encoded.size), problem);
    buffer_free(&encoded);
    return is_set;
}

// The array or object under `key`, made if need be. NULL if something else is there.
static json_t *container(json_t *object, const char *key, json_type type) {
    json_t *found = json_object_get(object, key);
    // `trace=true&trace.steps=5` asks for one thing.
    if (!found || (json_is_true(found) && type == JSON_OBJECT))
        json_object_set_new(object, key, type == JSON_ARRAY ? json_array() : json_object());
    found = json_object_get(object, key);
    return found && json_typeof(found) == type ? found : NULL;
}

static bool append_item(json_t *object, const char *name, json_t *item, Problem *problem) {
    if (!item)
        return refuse(problem, 400, "`%s` is not UTF-8", name);
    return json_array_append_new(container(object, name, JSON_ARRAY), item) == 0 ||
           refuse(problem, 400, "`%s` is given twice", name);
}

static bool add_file(json_t *object, const char *file_name, Bytes content, Problem *problem) {
    json_t *file = json_pack("{s:s}", "name", file_name);
    return append_item(object, "files", file, problem) &&
           set_bytes(file, "content", "files", content, problem);
}

// Through parse_json_object, for its bounds and its encodings. NULL unless it is JSON.
static json_t *parse_value(Bytes text) {
    Problem ignored;
    if (looks_like_json(text))
        return parse_json_object(text, &ignored);
    Buffer wrapped = {0};
    buffer_append_text(&wrapped, "{\"value\":");
    buffer_append(&wrapped, text.data, text.size);
    buffer_append_byte(&wrapped, '}');
    json_t *wrapper = wrapped.failed ? NULL : parse_json_object(buffer_bytes(&wrapped), &ignored);
    json_t *value = json_object_size(wrapper) == 1 ? json_object_get(wrapper, "value") : NULL;
    json_incref(value);
    json_decref(wrapper);
    buffer_free(&wrapped);
    return value;
}

static json_t *typed_value(const char *name, Bytes text) {
    if (IS_ONE_OF(name, "check", "trace", "listing", "profile", "interactive", "stop_on_failure")) {
        if (!text.size || bytes_equal(text, "1") || bytes_equal(text, "on") ||
            bytes_equal(text, "True"))
            return json_true();
        if (bytes_equal(text, "0") || bytes_equal(text, "False"))
            return json_false();
    }
    if (strcmp(name, "trace") == 0 &&
        (bytes_equal(text, "line") || bytes_equal(text, "instruction")))
        return json_pack("{s:s%}", "level", text.data, text.size);
    bool is_text = has_suffix(name, "_base64") || strncmp(name, "defines.", 8) == 0;
    json_t *parsed = is_text ? NULL : parse_value(text);
    return parsed ?: json_stringn(text.data, text.size);
}

static bool add_arguments(json_t *object, Bytes value, Problem *problem) {
    json_t *list = value.size && value.data[0] == '[' ? parse_value(value) : NULL;
    if (list)
        return set_once(object, "args", "args", list, problem);
    return append_item(object, "args", json_stringn(value.data, value.size), problem);
}

bool add_form_field(json_t *object, const char *name, const char *file_name, Bytes value,
                    Problem *problem) {
    if (strlen(name) > MAX_NAME_BYTES || !utf8_is_valid(bytes_of(name)))
        return refuse(problem, 400, "`%.40s` is not a known field", name);
    if (file_name && IS_ONE_OF(name, "files", "files[]", "file"))
        return add_file(object, file_name, value, problem);
    if (IS_ONE_OF(name, "args", "args[]"))
        return add_arguments(object, value, problem);

    char group[MAX_NAME_BYTES + 1] = "";
    const char *dot = strchr(name, '.'), *key = dot ? dot + 1 : name;
    if (dot)
        memcpy(group, name, (size_t)(dot - name));
    else if (is_one_of(name, limit_names))
        strcpy(group, "limits"); // NOLINT(clang-analyzer-security.insecureAPI.strcpy)
    if (*group && !(object = container(object, group, JSON_OBJECT)))
        return refuse(problem, 400, "`%s` is given twice", group);
    if (IS_ONE_OF(name, "source", "stdin", "checker.source"))
        return set_bytes(object, key, name, value, problem);
    return set_once(object, key, name, typed_value(name, value), problem);
}

bool looks_like_form(Bytes body) {
    for (const char *const *name = run_field_names; *name; name++) {
        size_t size = strlen(*name);
        if (body.size > size && memcmp(body.data, *name, size) == 0 &&
            (body.data[size] == '=' || body.data[size] == '.'))
            return true;
    }
    return false;
}
