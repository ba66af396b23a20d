// The form in which a Judge0 submission and its result are stored: named byte strings.
// Unlike JSON it takes any bytes as they are, and a field is found without copying anything.
#pragma once

#include "base/buffer.h"

// A field that is never added is null.
void record_add(Buffer *record, const char *name, Bytes value);
void record_add_text(Buffer *record, const char *name, const char *format, ...) PRINTF_LIKE(3);

// The data is NULL when the field is absent, and is otherwise followed by a NUL.
Bytes record_field(Bytes record, const char *name);
// 0 when absent. "true" is 1.
double record_number(Bytes record, const char *name);
