// The fields of a form or a query, put in the shape that they would have in JSON.
#pragma once

#include "api/fields.h"

// `name` may be dotted, as in limits.cycles. `file_name` is NULL unless a file was uploaded.
bool add_form_field(json_t *object, const char *name, const char *file_name, Bytes value,
                    Problem *problem);
// Whether a urlencoded body is a form. curl gives that type to bare source too.
bool looks_like_form(Bytes body);
