// A stored submission as Judge0's JSON, with the fields that a client chose.
#pragma once

#include "api/judge0/catalogue.h"

typedef struct {
    const char *token;
    Judge0Status status;
    int64_t language, created_ms, finished_ms;
    Bytes request, result; // records; the request is needed only for judge0_fields_need_request
} Judge0View;

// One bit for each field.
typedef uint64_t Judge0Fields;

// `list` is the `fields` parameter, or NULL. Appends unknown names to `invalid`, as Judge0 lists
// them.
Judge0Fields read_judge0_fields(const char *list, Buffer *invalid);
bool judge0_fields_need_request(Judge0Fields fields);

// False, with the JSON unfinished, when text is not UTF-8 and base64 was not asked for.
bool write_judge0_submission(Buffer *json, const Judge0View *view, Judge0Fields fields,
                             bool is_base64);
// "2024-01-02T03:04:05.678Z"
void write_judge0_time(Buffer *text, int64_t unix_ms);
