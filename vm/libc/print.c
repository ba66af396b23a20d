// Reads printf's formats and converts everything but floating point.
#include "vm/libc/print.h"

#include "vm/libc/encoding.h"

enum { CONVERSION_CYCLES = 70, CYCLES_PER_BYTE = 3 };

const uint64_t powers_of_ten[POWER_OF_TEN_COUNT] = {1U,
                                                    10U,
                                                    100U,
                                                    1000U,
                                                    10000U,
                                                    100000U,
                                                    1000000U,
                                                    10000000U,
                                                    100000000U,
                                                    1000000000U,
                                                    10000000000U,
                                                    100000000000U,
                                                    1000000000000U,
                                                    10000000000000U,
                                                    100000000000000U,
                                                    1000000000000000U,
                                                    10000000000000000U,
                                                    100000000000000000U,
                                                    1000000000000000000U,
                                                    10000000000000000000U};

static uint64_t count_characters(const Printer *printer, const char *bytes, size_t size) {
    uint64_t count = size;
    for (size_t i = 0; printer->is_wide && i < size; i++)
        count -= (bytes[i] & 0xc0) == 0x80;
    return count;
}

static void fail(Printer *printer, int error) {
    set_errno(printer->machine, error);
    printer->has_failed = true;
}

static void deliver(Printer *printer, const char *bytes, size_t size) {
    if (printer->has_failed || !size)
        return;
    machine_charge(printer->machine, size * CYCLES_PER_BYTE);
    printer->deliver(printer, bytes, size);
    printer->count += count_characters(printer, bytes, size);
    if (printer->count > INT32_MAX)
        fail(printer, EOVERFLOW);
}

static void flush(Printer *printer) {
    deliver(printer, printer->buffer, printer->used);
    printer->used = 0;
}

// Text before the fault is still delivered, as it is by glibc.
static void flush_and_fail(Printer *printer, int error) {
    flush(printer);
    fail(printer, error);
}

static inline void put_bytes(Printer *printer, const char *bytes, size_t size) {
    if (UNLIKELY(size > PRINT_BUFFER_BYTES - printer->used)) {
        flush(printer);
        if (size > PRINT_BUFFER_BYTES) {
            deliver(printer, bytes, size);
            return;
        }
    }
    if (size == 1)
        printer->buffer[printer->used] = *bytes;
    else if (size)
        memcpy(printer->buffer + printer->used, bytes, size);
    printer->used += size;
}

static inline void put_repeated(Printer *printer, char byte, uint64_t count) {
    while (count && !printer->has_failed) {
        if (printer->used == PRINT_BUFFER_BYTES)
            flush(printer);
        size_t size = min_u64(count, PRINT_BUFFER_BYTES - printer->used);
        memset(printer->buffer + printer->used, byte, size);
        printer->used += size;
        count -= size;
    }
}

static uint64_t padding_for(const PrintSpec *spec, uint64_t size) {
    return spec->width - min_u64(spec->width, size);
}

void print_number(Printer *printer, const PrintSpec *spec, const NumberText *number) {
    uint64_t padding =
        padding_for(spec, number->prefix_size + number->leading_zeros + number->digits.size +
                              number->trailing_zeros + number->exponent.size);
    bool pads_inside = spec->pads_with_zeros && !spec->pads_right;
    put_repeated(printer, ' ', spec->pads_right || pads_inside ? 0 : padding);
    put_bytes(printer, number->prefix, number->prefix_size);
    put_repeated(printer, '0', number->leading_zeros + (pads_inside ? padding : 0));
    put_bytes(printer, number->digits.data, number->digits.size);
    put_repeated(printer, '0', number->trailing_zeros);
    put_bytes(printer, number->exponent.data, number->exponent.size);
    put_repeated(printer, ' ', spec->pads_right ? padding : 0);
}

static void print_padded(Printer *printer, const PrintSpec *spec, Bytes text) {
    uint64_t padding = padding_for(spec, count_characters(printer, text.data, text.size));
    put_repeated(printer, ' ', spec->pads_right ? 0 : padding);
    put_bytes(printer, text.data, text.size);
    put_repeated(printer, ' ', spec->pads_right ? padding : 0);
}

char *format_decimal(uint64_t value, char *end) {
    static const char pairs[] = "0001020304050607080910111213141516171819"
                                "2021222324252627282930313233343536373839"
                                "4041424344454647484950515253545556575859"
                                "6061626364656667686970717273747576777879"
                                "8081828384858687888990919293949596979899";
    for (; value >= 100; value /= 100)
        memcpy(end -= 2, &pairs[value % 100 * 2], 2);
    char *start = end - 1 - (value >= 10);
    *start = pairs[value * 2];
    end[-1] = pairs[value * 2 + 1];
    return start;
}

static inline size_t count_digits(uint64_t value) {
    // log10(2) is a little above 1233 / 4096, so this is right or one short.
    size_t estimate = (64 - __builtin_clzll(value | 1)) * 1233 >> 12;
    return estimate + ((value | 1) >= powers_of_ten[estimate]);
}

static char *format_bits(uint64_t value, char *end, int bits, bool is_upper) {
    const char *digits = is_upper ? "0123456789ABCDEF" : "0123456789abcdef";
    do {
        *--end = digits[value & ((1U << bits) - 1)];
        value >>= bits;
    } while (value);
    return end;
}

static void print_integer(Printer *printer, PrintSpec *spec, uint64_t value) {
    char letter = spec->letter, digits[64], *end = digits + sizeof digits, *start;
    NumberText number = {0};
    bool is_signed = letter == 'd' || letter == 'i';
    int unused_bits = 64 - 8 * spec->length.integer_bytes;
    value <<= unused_bits;
    bool is_negative = is_signed && (int64_t)value < 0;
    value = (is_negative ? -value : value) >> unused_bits;
    if (is_negative || (spec->positive_sign && (is_signed || letter == 'p')))
        number.prefix[number.prefix_size++] = (char)(is_negative ? '-' : spec->positive_sign);
    if (is_signed || letter == 'u') {
        start = format_decimal(value, end);
    } else {
        int bits = letter == 'o' ? 3 : to_lower(letter) == 'b' ? 1 : 4;
        start = format_bits(value, end, bits, letter == 'X');
        if (spec->is_alternate && value && letter != 'o') {
            number.prefix[number.prefix_size++] = '0';
            number.prefix[number.prefix_size++] = (char)(letter == 'p' ? 'x' : letter);
        }
    }
    number.digits = (Bytes){start, value || spec->precision ? end - start : 0};
    if (spec->precision >= 0) {
        number.leading_zeros = spec->precision - min_u64(spec->precision, number.digits.size);
        spec->pads_with_zeros = false;
    }
    if (letter == 'o' && spec->is_alternate && !number.leading_zeros)
        number.leading_zeros = value || !number.digits.size;
    print_number(printer, spec, &number);
}

// Checked mode keeps an object's identity in the upper half of a pointer, which is not the
// program's to see.
static uint64_t visible_pointer(const Printer *printer, uint64_t pointer) {
    bool is_tagged = printer->machine->checker && pointer >> 32 != UINT32_MAX &&
                     (uint32_t)pointer >= STATIC_BASE;
    return is_tagged ? (uint32_t)pointer : pointer;
}

static void print_pointer(Printer *printer, PrintSpec *spec, uint64_t pointer) {
    if (!pointer) {
        print_padded(printer, spec, (Bytes){"(nil)", 5});
        return;
    }
    spec->is_alternate = true;
    spec->length.integer_bytes = sizeof pointer;
    print_integer(printer, spec, visible_pointer(printer, pointer));
}

static size_t encode_for(const Printer *printer, uint32_t character, char *bytes) {
    if (printer->is_wide)
        return encode_utf8(character > INT32_MAX ? '?' : character, bytes);
    return encode_character(printer->machine, character, bytes);
}

static void print_character(Printer *printer, const PrintSpec *spec, uint32_t character) {
    char bytes[MAX_CHARACTER_BYTES] = {(char)character};
    size_t size = 1;
    if (spec->length.is_long)
        size = encode_for(printer, character, bytes);
    else if (printer->is_wide && character & 0x80)
        bytes[0] = '?';
    if (size)
        print_padded(printer, spec, (Bytes){bytes, size});
    else
        flush_and_fail(printer, EILSEQ);
}

// The precision counts bytes for printf, and characters for wprintf.
static void print_wide_string(Printer *printer, const PrintSpec *spec, uint64_t pointer) {
    Machine *machine = printer->machine;
    char bytes[MAX_CHARACTER_BYTES];
    uint64_t count = 0, units = 0;
    for (; units < (uint64_t)spec->precision; count++) {
        uint32_t character = guest_load_wide(machine, pointer + count * WIDE_BYTES);
        size_t size = encode_for(printer, character, bytes);
        if (!size) {
            flush_and_fail(printer, EILSEQ);
            return;
        }
        size = printer->is_wide ? 1 : size;
        if (!character || units + size > (uint64_t)spec->precision)
            break;
        units += size;
    }
    put_repeated(printer, ' ', spec->pads_right ? 0 : padding_for(spec, units));
    for (uint64_t i = 0; i < count; i++) {
        uint32_t character = guest_load_wide(machine, pointer + i * WIDE_BYTES);
        put_bytes(printer, bytes, encode_for(printer, character, bytes));
    }
    put_repeated(printer, ' ', spec->pads_right ? padding_for(spec, units) : 0);
}

static void print_string_widely(Printer *printer, const PrintSpec *spec, uint64_t pointer) {
    Machine *machine = printer->machine;
    Bytes text = guest_peek(machine, pointer);
    size_t size = 0, looked_at = 0;
    for (uint64_t count = 0; count < (uint64_t)spec->precision; count++) {
        uint32_t character = 0;
        int length =
            decode_character(machine, (Bytes){text.data + size, text.size - size}, &character);
        looked_at = size + (length > 0 ? length : 1);
        machine_charge(machine, 30);
        if (length < 0) {
            confirm_string(machine, pointer, looked_at);
            flush_and_fail(printer, EILSEQ);
            return;
        }
        if (!character)
            break;
        size += length;
    }
    confirm_string(machine, pointer, looked_at);
    print_padded(printer, spec, (Bytes){text.data, size});
}

static void print_string(Printer *printer, const PrintSpec *spec, uint64_t pointer) {
    if (!pointer) {
        print_padded(printer, spec, (Bytes){"(null)", (uint64_t)spec->precision >= 6 ? 6 : 0});
    } else if (spec->length.is_long) {
        print_wide_string(printer, spec, pointer);
    } else if (printer->is_wide) {
        print_string_widely(printer, spec, pointer);
    } else {
        Bytes text = guest_string_within(printer->machine, pointer, spec->precision);
        if (text.size && (uint32_t)pointer + text.size > (uint32_t)printer->text)
            printer->lowest_source = min_u64(printer->lowest_source, (uint32_t)pointer);
        print_padded(printer, spec, text);
    }
}

static void print_error(Printer *printer, const PrintSpec *spec) {
    char unknown[32];
    const char *text = error_text(get_errno(printer->machine), unknown);
    print_padded(printer, spec, (Bytes){text, min_u64(strlen(text), spec->precision)});
}

// glibc prints a conversion that it does not know, as it understood it.
static void print_unknown(Printer *printer, const PrintSpec *spec) {
    char digits[24], *end = digits + sizeof digits;
    put_bytes(printer, "%", 1);
    put_bytes(printer, "#", spec->is_alternate);
    put_bytes(printer, "'", spec->groups);
    put_bytes(printer, &spec->positive_sign, spec->positive_sign != 0);
    put_bytes(printer, "-", spec->pads_right);
    put_bytes(printer, "0", spec->pads_with_zeros);
    const char *start = format_decimal(spec->width, end);
    put_bytes(printer, start, spec->width ? end - start : 0);
    if (spec->precision >= 0) {
        start = format_decimal(spec->precision, end);
        put_bytes(printer, ".", 1);
        put_bytes(printer, start, end - start);
    }
}

// One conversion of the format, as far as it has been read.
typedef struct {
    Printer *printer;
    Variadics *arguments;
    const char *start, *cursor, *end;
} Conversion;

static inline Variadic take_argument(const Conversion *conversion, uint32_t position,
                                     Wanted wanted) {
    Machine *machine = conversion->printer->machine;
    Variadics *arguments = conversion->arguments;
    if (UNLIKELY(position))
        variadics_seek(machine, arguments, position);
    if (UNLIKELY(machine->checker))
        variadics_check(machine, arguments, wanted,
                        (Bytes){conversion->start, conversion->cursor - conversion->start});
    Passing passing = wanted == WANTS_DOUBLE        ? PASSED_DOUBLE
                      : wanted == WANTS_LONG_DOUBLE ? PASSED_IN_MEMORY
                                                    : PASSED_INTEGER;
    return variadic_next(machine, &arguments->next[passing], passing);
}

static inline uint64_t take_word(const Conversion *conversion, uint32_t position, Wanted wanted) {
    Variadic entry = take_argument(conversion, position, wanted);
    uint64_t word = variadic_word(conversion->printer->machine, entry);
    bool shows_address = wanted == WANTS_LONG && entry.header.type == SCALAR_PTR;
    return shows_address ? visible_pointer(conversion->printer, word) : word;
}

static int32_t take_star(Conversion *conversion) {
    uint32_t position = parse_position(&conversion->cursor, conversion->end);
    return (int32_t)take_word(conversion, position, WANTS_INT);
}

static void parse_flags(Conversion *conversion, PrintSpec *spec) {
    for (; conversion->cursor < conversion->end; conversion->cursor++) {
        char flag = *conversion->cursor;
        if (flag == '-')
            spec->pads_right = true;
        else if (flag == '0')
            spec->pads_with_zeros = true;
        else if (flag == '#')
            spec->is_alternate = true;
        else if (flag == '\'')
            spec->groups = true;
        else if (flag == '+' || flag == ' ')
            spec->positive_sign = (char)(spec->positive_sign == '+' ? '+' : flag);
        else if (flag != 'I')
            break;
    }
    spec->pads_with_zeros &= !spec->pads_right;
}

// False if the width or the precision is too large.
static bool parse_sizes(Conversion *conversion, PrintSpec *spec) {
    int64_t width;
    if (take_if(&conversion->cursor, conversion->end, '*')) {
        width = take_star(conversion);
        spec->pads_right |= width < 0;
        width = width < 0 ? -width : width;
    } else {
        width = parse_count(&conversion->cursor, conversion->end);
    }
    spec->width = width;
    if (take_if(&conversion->cursor, conversion->end, '.')) {
        if (take_if(&conversion->cursor, conversion->end, '*')) {
            int32_t precision = take_star(conversion);
            spec->precision = precision < 0 ? -1 : precision;
        } else {
            spec->precision = parse_count(&conversion->cursor, conversion->end);
            if (spec->precision < 0)
                return false;
        }
    }
    return width >= 0 && width <= INT32_MAX;
}

static void print_floating(const Conversion *conversion, PrintSpec *spec, uint32_t position) {
    Printer *printer = conversion->printer;
    if (spec->length.is_long_double) {
        Variadic entry = take_argument(conversion, position, WANTS_LONG_DOUBLE);
        long double value =
            entry.header.type ? long_double_from(guest_read(printer->machine, entry.value, 16)) : 0;
        print_long_double(printer, spec, value);
    } else {
        Slot value = {.u64 = take_word(conversion, position, WANTS_DOUBLE)};
        print_double(printer, spec, value.f64);
    }
}

static void print_by_letter(Conversion *conversion, PrintSpec *spec, uint32_t position) {
    Printer *printer = conversion->printer;
    switch (spec->letter) {
    case 'd':
    case 'i':
    case 'u':
    case 'o':
    case 'x':
    case 'X':
    case 'b':
    case 'B':
        print_integer(
            printer, spec,
            take_word(conversion, position, spec->length.is_long ? WANTS_LONG : WANTS_INT));
        break;
    case 'S':
    case 's':
        spec->length.is_long |= spec->letter == 'S';
        print_string(printer, spec, take_word(conversion, position, WANTS_STRING));
        break;
    case 'C':
    case 'c':
        spec->length.is_long |= spec->letter == 'C';
        print_character(printer, spec, take_word(conversion, position, WANTS_INT));
        break;
    case 'f':
    case 'F':
    case 'e':
    case 'E':
    case 'g':
    case 'G':
    case 'a':
    case 'A':
        print_floating(conversion, spec, position);
        break;
    case 'p':
        print_pointer(printer, spec, take_word(conversion, position, WANTS_ANY_POINTER));
        break;
    case 'n':
        flush(printer);
        guest_store(printer->machine, take_word(conversion, position, WANTS_DESTINATION),
                    printer->count, spec->length.integer_bytes);
        break;
    case 'm':
        print_error(printer, spec);
        break;
    case '%':
        put_bytes(printer, "%", 1);
        break;
    default:
        // The letter may begin a character of several bytes, so it is left as ordinary text.
        conversion->cursor--;
        print_unknown(printer, spec);
    }
}

// The commonest conversion by far: %d, %ld or %lld with no flags or sizes.
static inline void print_plain_decimal(Conversion *conversion, bool is_long) {
    enum { LONGEST = 24 };
    Printer *printer = conversion->printer;
    uint64_t word = take_word(conversion, 0, is_long ? WANTS_LONG : WANTS_INT);
    int64_t value = is_long ? (int64_t)word : (int32_t)word;
    uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
    if (UNLIKELY(printer->used > PRINT_BUFFER_BYTES - LONGEST))
        flush(printer);
    char *start = printer->buffer + printer->used;
    size_t size = (value < 0) + count_digits(magnitude);
    format_decimal(magnitude, start + size);
    if (value < 0)
        *start = '-';
    printer->used += size;
}

static void print_conversion(Conversion *conversion) {
    Printer *printer = conversion->printer;
    machine_charge(printer->machine, CONVERSION_CYCLES);
    const char *letter = conversion->cursor;
    bool is_long = take_if(&letter, conversion->end, 'l');
    if (is_long)
        take_if(&letter, conversion->end, 'l');
    if (take_if(&letter, conversion->end, 'd')) {
        conversion->cursor = letter;
        print_plain_decimal(conversion, is_long);
        return;
    }
    PrintSpec spec = {.precision = -1};
    uint32_t position = 0;
    // Most conversions are a bare letter, with or without a length.
    if (conversion->cursor < conversion->end && *conversion->cursor < 'a') {
        position = parse_position(&conversion->cursor, conversion->end);
        parse_flags(conversion, &spec);
        if (!parse_sizes(conversion, &spec)) {
            flush_and_fail(printer, EOVERFLOW);
            return;
        }
    }
    bool is_old_size = take_if(&conversion->cursor, conversion->end, 'Z');
    spec.length =
        is_old_size ? (Length){8, true, false} : parse_length(&conversion->cursor, conversion->end);
    if (conversion->cursor == conversion->end) {
        flush_and_fail(printer, EINVAL);
        return;
    }
    spec.letter = *conversion->cursor++;
    print_by_letter(conversion, &spec, position);
}

int print_format(Printer *printer, Bytes format, Variadics *arguments) {
    char buffer[PRINT_BUFFER_BYTES];
    Conversion conversion = {printer, arguments, NULL, format.data, format.data + format.size};
    printer->buffer = buffer;
    printer->lowest_source = UINT32_MAX;
    machine_charge(printer->machine, format.size * CYCLES_PER_BYTE);
    while (conversion.cursor < conversion.end && !printer->has_failed) {
        const char *text = conversion.cursor, *percent = text;
        while (percent < conversion.end && *percent != '%')
            percent++;
        put_bytes(printer, text, percent - text);
        if (percent == conversion.end)
            break;
        conversion.start = percent;
        conversion.cursor = percent + 1;
        print_conversion(&conversion);
    }
    flush(printer);
    printer->buffer = NULL;
    return printer->has_failed ? -1 : (int)printer->count;
}
