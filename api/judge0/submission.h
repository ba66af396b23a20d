// Checking a Judge0 submission and putting it in its stored form (record.h).
#pragma once

#include "api/judge0/catalogue.h"

// Returns NULL, or Judge0's `{field: [messages]}` when the submission is invalid.
json_t *read_judge0_submission(const json_t *fields, bool is_base64, const Judge0Service *service,
                               Buffer *record);

// An application/x-www-form-urlencoded body. Its values may not be UTF-8.
json_t *parse_urlencoded(Bytes body);
