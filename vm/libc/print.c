// Reads printf's formats, and takes the argument of each conversion.
#include "vm/libc/print_buffer.h"

enum { CONVERSION_CYCLES = 70 };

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
        print_errno_text(printer, spec);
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

static inline size_t count_digits(uint64_t value) {
    // log10(2) is a little above 1233 / 4096, so this is right or one short.
    size_t estimate = (64 - __builtin_clzll(value | 1)) * 1233 >> 12;
    return estimate + ((value | 1) >= powers_of_ten[estimate]);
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
