// The scalar types' table, and the x87 format on any host.
#include "vm/scalar.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

const ScalarInfo scalar_info[SCALAR_COUNT] = {
#define X(name, suffix, size, value_class, is_signed) {suffix, size, value_class, is_signed},
    SCALAR_TYPES(X)
#undef X
};

enum { F80_BYTES = 10, F80_STORAGE_BYTES = 16, F80_BIAS = 16383, F80_SPECIAL = 0x7fff };

#if LDBL_MANT_DIG == 64

long double f80_get(const void *bytes) {
    long double value = 0;
    memcpy(&value, bytes, F80_BYTES);
    return value;
}

void f80_set(void *bytes, long double value) {
    memcpy(bytes, &value, F80_BYTES);
    memset((char *)bytes + F80_BYTES, 0, F80_STORAGE_BYTES - F80_BYTES);
}

#else

long double f80_get(const void *bytes) {
    Slot slots[2];
    memcpy(slots, bytes, F80_STORAGE_BYTES);
    int exponent = (int)(slots[1].u64 & F80_SPECIAL);
    long double magnitude;
    if (exponent == F80_SPECIAL)
        magnitude = slots[0].u64 << 1 ? NAN : INFINITY;
    else
        magnitude = ldexpl((long double)slots[0].u64, (exponent ? exponent : 1) - F80_BIAS - 63);
    return slots[1].u64 & 0x8000 ? -magnitude : magnitude;
}

void f80_set(void *bytes, long double value) {
    uint64_t significand = 0;
    int exponent = 0;
    if (!isfinite(value)) {
        significand = isnan(value) ? 3ULL << 62 : 1ULL << 63;
        exponent = F80_SPECIAL;
    } else if (value != 0) {
        exponent = ilogbl(value) + F80_BIAS;
        if (exponent < 1)
            exponent = 1;
        long double rounded = rintl(ldexpl(fabsl(value), F80_BIAS + 63 - exponent));
        if (rounded == 0x1p64L) {
            rounded = 0x1p63L;
            exponent++;
        }
        significand = (uint64_t)rounded;
        if (!(significand >> 63))
            exponent = 0;
    }
    Slot slots[2] = {{.u64 = significand},
                     {.u64 = (uint64_t)exponent | (signbit(value) ? 0x8000 : 0)}};
    memcpy(bytes, slots, F80_STORAGE_BYTES);
}

#endif

bool parse_float(Scalar type, const char *text, Slot value[2]) {
    char *end;
    value[0].u64 = value[1].u64 = 0;
    if (type == SCALAR_F32)
        value->f32 = strtof(text, &end);
    else if (type == SCALAR_F64)
        value->f64 = strtod(text, &end);
    else
        f80_set(value, strtold(text, &end));
    return end != text && !*end;
}
