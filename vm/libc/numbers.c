// strtol, strtod and their relatives, which follow the guest's rounding mode.
#include "vm/libc/numbers.h"

#include <locale.h>
#include <stdlib.h>

enum { CYCLES_PER_DIGIT = 6 };

// A guest's string, read no further than the number in it, so that walking a long one is linear.
typedef struct {
    Bytes text;
    size_t at, looked_at;
} Reader;

static inline int look(Reader *reader, size_t ahead) {
    size_t at = reader->at + ahead;
    reader->looked_at = max_u64(reader->looked_at, at + 1);
    return at < reader->text.size ? (unsigned char)reader->text.data[at] : 0;
}

static inline Reader begin_reading(const Machine *machine, uint64_t pointer) {
    Reader reader = {.text = guest_peek(machine, pointer)};
    while (is_space(look(&reader, 0)))
        reader.at++;
    return reader;
}

static inline void end_reading(Machine *machine, const Reader *reader, uint64_t pointer) {
    confirm_string(machine, pointer, reader->looked_at);
    machine_charge(machine, reader->looked_at * CYCLES_PER_DIGIT);
}

static inline bool read_sign(Reader *reader) {
    int sign = look(reader, 0);
    reader->at += sign == '+' || sign == '-';
    return sign == '-';
}

static inline uint64_t convert_integer(Machine *machine, uint64_t pointer, uint64_t end_pointer,
                                       unsigned base, bool is_signed) {
    if (base == 1 || base > 36) {
        set_errno(machine, EINVAL);
        return 0;
    }
    Reader reader = begin_reading(machine, pointer);
    Integer integer = {.is_negative = read_sign(&reader)};
    if ((base == 0 || base == 16) && look(&reader, 0) == '0' && to_lower(look(&reader, 1)) == 'x' &&
        digit_value(look(&reader, 2)) < 16) {
        reader.at += 2;
        base = 16;
    } else if (base == 0) {
        base = look(&reader, 0) == '0' ? 8 : 10;
    }
    size_t first_digit = reader.at;
    for (unsigned digit; (digit = digit_value(look(&reader, 0))) < base; reader.at++)
        integer_add_digit(&integer, base, digit);
    end_reading(machine, &reader, pointer);
    if (end_pointer)
        guest_store(machine, end_pointer, pointer + (reader.at > first_digit ? reader.at : 0), 8);
    return integer_value(machine, integer, is_signed);
}

// Plain decimals whose digits and power of ten are both exact in the type: one division then
// rounds correctly (Clinger's fast path). Returns the bytes used, or 0 to leave it to the host.
static size_t convert_quickly(Bytes text, Scalar type, Slot *value) {
    const char *next = text.data + (text.data[0] == '-' || text.data[0] == '+');
    uint64_t digits = 0, scale = 1;
    int count = 0;
    for (; is_digit(*next) && count < 19; next++, count++)
        digits = digits * 10 + (*next - '0');
    if (*next == '.')
        for (next++; is_digit(*next) && count < 19; next++, count++, scale *= 10)
            digits = digits * 10 + (*next - '0');
    if (!count || digit_value(*next) < 36)
        return 0;
    bool is_negative = text.data[0] == '-';
    if (type == SCALAR_F64 && digits < 1ULL << 53)
        value->f64 = (is_negative ? -(double)digits : (double)digits) / (double)scale;
    else if (type == SCALAR_F32 && digits < 1U << 24 && scale <= 10000000000)
        value->f32 = (is_negative ? -(float)digits : (float)digits) / (float)scale;
    else
        return 0;
    return next - text.data;
}

// Far exponents make the host multiply and divide very long numbers.
static uint64_t host_cycles(Bytes text, Scalar type) {
    uint64_t exponent = 0, reach = type == SCALAR_F80 ? 5000 : 350;
    const char *letter = strpbrk(text.data, "eE");
    if (letter)
        for (letter += 1 + (letter[1] == '-' || letter[1] == '+'); is_digit(*letter); letter++)
            exponent = min_u64(exponent * 10 + (*letter - '0'), reach);
    uint64_t span = min_u64(exponent + text.size, 3 * reach);
    return 400 + 12 * text.size + span * (5 + span / 25);
}

size_t convert_floating(Machine *machine, Bytes text, Scalar type, Slot value[2]) {
    size_t used = convert_quickly(text, type, value);
    if (used)
        return used;
    machine_charge(machine, host_cycles(text, type));
    // An embedder may have set a locale of its own. glibc's "C" is static, so this cannot fail.
    locale_t plain = newlocale(LC_ALL_MASK, "C", NULL);
    char *end;
    errno = 0;
    if (type == SCALAR_F32)
        value->f32 = strtof_l(text.data, &end, plain);
    else if (type == SCALAR_F64)
        value->f64 = strtod_l(text.data, &end, plain);
    else
        f80_set(value, strtold_l(text.data, &end, plain));
    if (errno)
        set_errno(machine, errno);
    freelocale(plain);
    return end - text.data;
}

static void skip_digits(Reader *reader, unsigned base) {
    while (digit_value(look(reader, 0)) < base)
        reader->at++;
}

static bool skip_word(Reader *reader, const char *word) {
    size_t size = 0;
    while (word[size] && to_lower(look(reader, size)) == word[size])
        size++;
    reader->at += word[size] ? 0 : size;
    return !word[size];
}

// Passes all that could be part of a floating number; convert_floating settles how much is.
static void skip_floating(Reader *reader) {
    read_sign(reader);
    if (skip_word(reader, "infinity") || skip_word(reader, "inf"))
        return;
    if (skip_word(reader, "nan")) {
        if (!skip_word(reader, "("))
            return;
        do
            skip_digits(reader, 36);
        while (skip_word(reader, "_"));
        skip_word(reader, ")");
        return;
    }
    unsigned base = skip_word(reader, "0x") ? 16 : 10;
    skip_digits(reader, base);
    if (skip_word(reader, "."))
        skip_digits(reader, base);
    if (skip_word(reader, base == 16 ? "p" : "e")) {
        read_sign(reader);
        skip_digits(reader, 10);
    }
}

static void read_floating(Machine *machine, uint64_t pointer, uint64_t end_pointer, Scalar type,
                          Slot *result) {
    Reader reader = begin_reading(machine, pointer);
    size_t start = reader.at;
    skip_floating(&reader);
    end_reading(machine, &reader, pointer);
    Buffer *scratch = &machine->libc->scratch;
    buffer_truncate(scratch, 0);
    buffer_append(scratch, reader.text.data + start, reader.at - start);
    require_buffer(machine, scratch);
    Slot value[2] = {0};
    size_t used = convert_floating(machine, buffer_bytes(scratch), type, value);
    if (end_pointer)
        guest_store(machine, end_pointer, pointer + (used ? start + used : 0), 8);
    memcpy(result, value, sizeof value);
}

BUILTIN(atol) {
    result->u64 = convert_integer(machine, arguments[0].u64, 0, 10, true);
}

BUILTIN(strtol) {
    result->u64 =
        convert_integer(machine, arguments[0].u64, arguments[1].u64, arguments[2].u32, true);
}

BUILTIN(strtoul) {
    result->u64 =
        convert_integer(machine, arguments[0].u64, arguments[1].u64, arguments[2].u32, false);
}

BUILTIN(atof) {
    read_floating(machine, arguments[0].u64, 0, SCALAR_F64, result);
}

BUILTIN(strtof) {
    read_floating(machine, arguments[0].u64, arguments[1].u64, SCALAR_F32, result);
}

BUILTIN(strtod) {
    read_floating(machine, arguments[0].u64, arguments[1].u64, SCALAR_F64, result);
}

BUILTIN(strtold) {
    read_floating(machine, arguments[0].u64, arguments[1].u64, SCALAR_F80, result);
}

const Builtin number_builtins[] = {
    ALIAS(atoi, atol, "i:p", 30, BUILTIN_READS_ONLY),
    ROW(atol, "l:p", 30, BUILTIN_READS_ONLY),
    ALIAS(atoll, atol, "l:p", 30, BUILTIN_READS_ONLY),
    ROW(atof, "d:p", 150, BUILTIN_READS_ONLY),
    ROW(strtol, "l:ppi", 40, 0),
    ALIAS(strtoll, strtol, "l:ppi", 40, 0),
    ALIAS(strtoimax, strtol, "l:ppi", 40, 0),
    ROW(strtoul, "z:ppi", 40, 0),
    ALIAS(strtoull, strtoul, "z:ppi", 40, 0),
    ALIAS(strtoumax, strtoul, "z:ppi", 40, 0),
    ROW(strtof, "f:pp", 150, 0),
    ROW(strtod, "d:pp", 150, 0),
    ROW(strtold, "x:pp", 150, 0),
    END_OF_TABLE,
};
