// Numbers and names in JSON.
#include "base/text.h"
#include "vm/trace/formats.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_NAME_BYTES = 256 };

void write_integer(Buffer *json, uint128_t number) {
    char digits[40], *end = digits + sizeof digits, *start = end;
    for (; number > UINT64_MAX; number /= 10)
        *--start = (char)('0' + number % 10);
    uint64_t rest = (uint64_t)number;
    do
        *--start = (char)('0' + rest % 10);
    while (rest /= 10);
    put_bytes(json, start, end - start);
}

void write_bare_name(Buffer *json, const char *name) {
    char quoted[MAX_NAME_BYTES + 2];
    size_t size = 0;
    for (; size < MAX_NAME_BYTES && name[size]; size++) {
        unsigned char byte = name[size];
        if (byte < ' ' || byte > '~' || byte == '"' || byte == '\\') {
            append_json_string(json, (Bytes){name, strnlen(name, MAX_NAME_BYTES)});
            return;
        }
        quoted[size + 1] = (char)byte;
    }
    quoted[0] = quoted[size + 1] = '"';
    put_bytes(json, quoted, size + 2);
}

static bool reads_back(const char *text, Scalar type, long double number) {
    return type == SCALAR_F32   ? strtof(text, NULL) == number
           : type == SCALAR_F64 ? strtod(text, NULL) == number
                                : strtold(text, NULL) == number;
}

// With the fewest digits that give the same value again, so that 0.1f is 0.1.
static void write_floating(Buffer *json, Scalar type, long double number) {
    if (!isfinite(number)) {
        buffer_append_text(json, isnan(number) ? "\"nan\"" : number < 0 ? "\"-inf\"" : "\"inf\"");
        return;
    }
    char text[64];
    int digits = type == SCALAR_F32 ? FLT_DIG : DBL_DIG;
    do
        snprintf(text, sizeof text, "%.*Lg", digits, number);
    while (!reads_back(text, type, number) && digits++ < DECIMAL_DIG);
    // Parsers refuse a number that a double cannot hold.
    buffer_format(json, fabsl(number) > DBL_MAX ? "\"%s\"" : "%s", text);
}

void write_number(Buffer *json, const Value *number) {
    Scalar type = number->scalar;
    const Slot *bits = number->bits;
    if (scalar_is_float(type)) {
        write_floating(json, type,
                       type == SCALAR_F32   ? bits->f32
                       : type == SCALAR_F64 ? bits->f64
                                            : f80_get(bits));
        return;
    }
    int spare_bits = 128 - 8 * scalar_info[type].size;
    uint128_t raised = slots_get_u128(bits) << spare_bits;
    if (scalar_info[type].is_signed && (int128_t)raised < 0) {
        buffer_append_byte(json, '-');
        raised = -raised;
    }
    write_integer(json, raised >> spare_bits);
}
