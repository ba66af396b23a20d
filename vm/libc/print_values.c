// printf's conversions of integers, pointers, characters and strings.
#include "vm/libc/encoding.h"
#include "vm/libc/print_buffer.h"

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

static char *format_bits(uint64_t value, char *end, int bits, bool is_upper) {
    const char *digits = is_upper ? "0123456789ABCDEF" : "0123456789abcdef";
    do {
        *--end = digits[value & ((1U << bits) - 1)];
        value >>= bits;
    } while (value);
    return end;
}

void print_integer(Printer *printer, PrintSpec *spec, uint64_t value) {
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
uint64_t visible_pointer(const Printer *printer, uint64_t pointer) {
    bool is_tagged = printer->machine->checker && pointer >> 32 != UINT32_MAX &&
                     (uint32_t)pointer >= STATIC_BASE;
    return is_tagged ? (uint32_t)pointer : pointer;
}

void print_pointer(Printer *printer, PrintSpec *spec, uint64_t pointer) {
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

void print_character(Printer *printer, const PrintSpec *spec, uint32_t character) {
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

void print_string(Printer *printer, const PrintSpec *spec, uint64_t pointer) {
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

void print_errno_text(Printer *printer, const PrintSpec *spec) {
    char unknown[32];
    const char *text = error_text(get_errno(printer->machine), unknown);
    print_padded(printer, spec, (Bytes){text, min_u64(strlen(text), spec->precision)});
}

// glibc prints a conversion that it does not know, as it understood it.
void print_unknown(Printer *printer, const PrintSpec *spec) {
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
