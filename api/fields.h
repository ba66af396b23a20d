// Reading a request's fields out of JSON, with errors that name the field.
#pragma once

#include "api/problem.h"
#include "base/arena.h"

#include <jansson.h>

// Whether the body starts with `{`, after any byte-order mark and white space.
bool looks_like_json(Bytes body);
// One JSON object, in UTF-8 or UTF-16, whose strings may hold NULs. NULL after a problem.
json_t *parse_json_object(Bytes body, Problem *problem);

// One object being read. Results point into the JSON and the arena: keep both.
typedef struct {
    json_t *object;
    const char *path; // how messages name the object: "", "limits", "tests[3]"
    Arena *arena;
    Problem *problem;
} Fields;

// Each function returns false after setting the problem. A field that is absent or null leaves
// the result as it was, so set the default first. Lists of names end with NULL.

// Refuses a field that is in neither list, naming the nearest that is. `more` may be NULL.
bool fields_only(const Fields *fields, const char *const *known, const char *const *more);
// NULL when absent or null.
json_t *field_value(const Fields *fields, const char *name);
// "limits.cycles"
const char *field_path(const Fields *fields, const char *name);
// Refuses with 400 and "`limits.cycles` " before the text.
bool field_refuse(const Fields *fields, const char *name, const char *format, ...) PRINTF_LIKE(3);

bool field_bool(const Fields *fields, const char *name, bool *result);
// A whole number, which may be written as 2e10.
bool field_integer(const Fields *fields, const char *name, uint64_t least, uint64_t most,
                   uint64_t *result);
// A string without NULs.
bool field_string(const Fields *fields, const char *name, const char **result);
// `name` or `name_base64`. The result's data is not NULL when one was given.
bool field_bytes(const Fields *fields, const char *name, Bytes *result);
// One of `choices`, as its index.
bool field_choice(const Fields *fields, const char *name, const char *const *choices, int *result);
// A nested object. When it is absent, `result` reads as an empty one.
bool field_object(const Fields *fields, const char *name, Fields *result);
// An array of at most `most` items. When it is absent, `*result` is NULL, whose size is 0.
bool field_array(const Fields *fields, const char *name, size_t most, json_t **result);
// The object at `index` of the array `name`.
bool field_item(const Fields *fields, const char *name, size_t index, Fields *result);
