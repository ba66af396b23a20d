// printf's floating conversions: the usual %f exactly in integers, the rest by the host.
#include "vm/libc/print.h"

#include <locale.h>
#include <math.h>

enum {
    // Every digit of an exact expansion lies within so many places, and the rest are zeros.
    DOUBLE_DIGITS = 1100,
    LONG_DOUBLE_DIGITS = 16500,
    LONGEST_INTEGER_PART = 5000,
    HEX_DIGITS = 32,
};

static NumberText signed_number(const PrintSpec *spec, bool is_negative) {
    NumberText number = {.prefix = {(char)(is_negative ? '-' : spec->positive_sign)}};
    number.prefix_size = number.prefix[0] != 0;
    return number;
}

// For significand / 2^shift, where shift is not negative.
static void print_fixed_quickly(Printer *printer, const PrintSpec *spec, bool is_negative,
                                uint64_t significand, int shift) {
    int precision = spec->precision < 0 ? 6 : (int)spec->precision;
    uint64_t scale = powers_of_ten[precision], fraction = 0;
    uint64_t whole = shift < 64 ? significand >> shift : 0;
    if (shift && shift < 128) {
        uint128_t mask = ((uint128_t)1 << shift) - 1, scaled = (significand & mask) * scale;
        uint128_t rest = scaled & mask, half = mask / 2 + 1;
        fraction = (uint64_t)(scaled >> shift);
        fraction += rest > half || (rest == half && (precision ? fraction : whole) & 1);
        if (fraction == scale) {
            fraction = 0;
            whole++;
        }
    }
    char digits[48], *end = digits + sizeof digits, *start = end;
    if (precision) {
        start = format_decimal(fraction, end);
        while (start > end - precision)
            *--start = '0';
    }
    if (precision || spec->is_alternate)
        *--start = '.';
    start = format_decimal(whole, start);
    NumberText number = signed_number(spec, is_negative);
    number.digits = (Bytes){start, end - start};
    machine_charge(printer->machine, 60);
    print_number(printer, spec, &number);
}

// The host's time grows with the digits it works out, times the size of the numbers it divides.
static uint64_t host_cycles(char letter, int precision, long double magnitude) {
    uint64_t bits = magnitude ? __builtin_abs(ilogbl(magnitude)) : 0;
    uint64_t digits = precision + (letter == 'f' && magnitude > 1 ? bits * 3 / 10 : 0);
    return 700 + bits * (2 + bits / 400) + digits * (50 + bits / 12);
}

// The format is built from a letter that we have checked, never from the guest's text.
static Bytes format_on_host(Machine *machine, const PrintSpec *spec, int precision,
                            long double magnitude) {
    Buffer *scratch = &machine->libc->scratch;
    bool is_long = spec->length.is_long_double;
    char format[8] = "%", *next = format + 1;
    if (spec->is_alternate)
        *next++ = '#';
    next = stpcpy(next, is_long ? ".*L" : ".*");
    *next = spec->letter;
    size_t room = LONGEST_INTEGER_PART + (precision < 0 ? HEX_DIGITS : precision);
    buffer_truncate(scratch, 0);
    char *text = buffer_extend(scratch, room);
    require_buffer(machine, scratch);
    // An embedder may have set a locale of its own. glibc's "C" is static, so this cannot fail.
    locale_t plain = newlocale(LC_ALL_MASK, "C", NULL), previous = uselocale(plain);
    int size = is_long ? snprintf(text, room, format, precision, magnitude)
                       : snprintf(text, room, format, precision, (double)magnitude);
    uselocale(previous);
    freelocale(plain);
    scratch->failed = size < 0;
    require_buffer(machine, scratch);
    return (Bytes){text, size};
}

static void print_not_finite(Printer *printer, PrintSpec *spec, long double value) {
    bool is_upper = spec->letter < 'a';
    NumberText number = signed_number(spec, signbit(value));
    const char *word = isnan(value) ? (is_upper ? "NAN" : "nan") : (is_upper ? "INF" : "inf");
    number.digits = (Bytes){word, 3};
    spec->pads_with_zeros = false;
    print_number(printer, spec, &number);
}

void print_long_double(Printer *printer, PrintSpec *spec, long double value) {
    if (!isfinite(value)) {
        print_not_finite(printer, spec, value);
        return;
    }
    char letter = (char)to_lower(spec->letter);
    int64_t most = letter == 'a'                 ? HEX_DIGITS
                   : spec->length.is_long_double ? LONG_DOUBLE_DIGITS
                                                 : DOUBLE_DIGITS;
    int precision = (int)(spec->precision < most ? spec->precision : most);
    machine_charge(printer->machine,
                   host_cycles(letter, precision < 0 ? 6 : precision, fabsl(value)));
    // With its sign, which a directed rounding mode looks at.
    Bytes text = format_on_host(printer->machine, spec, precision, value);
    NumberText number = signed_number(spec, signbit(value));
    const char *start = text.data + !!signbit(value), *end = text.data + text.size;
    if (letter == 'a') {
        memcpy(number.prefix + number.prefix_size, start, 2);
        number.prefix_size += 2;
        start += 2;
    }
    const char *exponent = start;
    while (exponent < end && to_lower(*exponent) != (letter == 'a' ? 'p' : 'e'))
        exponent++;
    number.digits = (Bytes){start, exponent - start};
    number.exponent = (Bytes){exponent, end - exponent};
    if (letter != 'g' || spec->is_alternate)
        number.trailing_zeros = spec->precision - precision;
    print_number(printer, spec, &number);
}

void print_double(Printer *printer, PrintSpec *spec, double value) {
    enum { FRACTION_BITS = 52, UNIT_EXPONENT = 1023 + FRACTION_BITS };
    uint64_t bits = (Slot){.f64 = value}.u64;
    int exponent = (int)(bits >> FRACTION_BITS & 0x7ff);
    if (to_lower(spec->letter) != 'f' || spec->precision >= POWER_OF_TEN_COUNT ||
        exponent > UNIT_EXPONENT + 10 || printer->machine->libc->rounds_by_mode) {
        print_long_double(printer, spec, value);
        return;
    }
    // A subnormal gets the hidden bit too, but rounds to zero all the same.
    uint64_t significand = (bits & ((1ULL << FRACTION_BITS) - 1)) | 1ULL << FRACTION_BITS;
    int shift = UNIT_EXPONENT - exponent;
    print_fixed_quickly(printer, spec, bits >> 63, shift < 0 ? significand << -shift : significand,
                        shift < 0 ? 0 : shift);
}
