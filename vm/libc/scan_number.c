// scanf's numeric conversions. Only one character can be put back, so a number that goes wrong
// halfway has used up its start.
#include "vm/libc/numbers.h"
#include "vm/libc/scan.h"

// The input as far as one conversion's width reaches.
typedef struct {
    Scanner *scanner;
    uint64_t left;
} Field;

static inline int peek(const Field *field) {
    return field->left ? scan_peek(field->scanner) : EOF;
}

static inline void advance(Field *field) {
    field->left--;
    scan_advance(field->scanner);
}

static inline bool accept(Field *field, char lower_case) {
    bool is_there = to_lower(peek(field)) == lower_case;
    if (is_there)
        advance(field);
    return is_there;
}

// Like glibc, this also takes the first character that is wrong.
static bool accept_word(Field *field, const char *word) {
    for (; *word; word++) {
        int byte = peek(field);
        if (byte != EOF)
            advance(field);
        if (to_lower(byte) != *word)
            return false;
    }
    return true;
}

// Takes up to 18 decimal digits that lie in the read window, which cannot overflow.
static inline bool take_decimals_quickly(Field *field, Integer *integer) {
    Stream *stream = field->scanner->stream;
    const char *next = stream->get;
    const char *end = next + min_u64(min_u64(stream->get_end - next, field->left), 18);
    uint64_t magnitude = 0;
    for (; next < end && is_digit(*next); next++)
        magnitude = magnitude * 10 + (*next - '0');
    size_t count = next - stream->get;
    integer->magnitude = magnitude;
    field->left -= count;
    stream->get = next;
    return count;
}

static void store_integer(Machine *machine, uint64_t destination, uint64_t value, size_t size) {
    // Constant sizes make each copy one instruction.
    if (size == sizeof(uint32_t))
        guest_store(machine, destination, value, sizeof(uint32_t));
    else if (size == sizeof(uint64_t))
        guest_store(machine, destination, value, sizeof(uint64_t));
    else
        guest_store(machine, destination, value, size);
}

ScanOutcome scan_integer(Scanner *scanner, const ScanSpec *spec, uint64_t destination) {
    char letter = spec->letter;
    unsigned base = letter == 'd' || letter == 'u' ? 10
                    : letter == 'i'                ? 0
                    : letter == 'o'                ? 8
                                                   : 16;
    Field field = {scanner, spec->width};
    int first = peek(&field);
    if (first == EOF)
        return SCAN_ENDED;
    Integer integer = {.is_negative = first == '-'};
    if (first == '-' || first == '+')
        advance(&field);
    bool has_digits = false;
    if (base == 10) {
        has_digits = take_decimals_quickly(&field, &integer);
    } else if (base != 8 && accept(&field, '0')) {
        has_digits = true;
        base = accept(&field, 'x') ? 16 : base ? base : 8;
    } else if (letter == 'p' && first == '(' && field.left >= 5) {
        for (const char *word = "(nil)"; *word; word++)
            if (!accept(&field, *word))
                return SCAN_MISMATCH;
        has_digits = true;
        field.left = 0;
    }
    base = base ? base : 10;
    for (unsigned digit; (digit = digit_value(peek(&field))) < base; has_digits = true) {
        integer_add_digit(&integer, base, digit);
        advance(&field);
    }
    if (!has_digits)
        return SCAN_MISMATCH;
    uint64_t value = integer_value(scanner->machine, integer, letter == 'd' || letter == 'i');
    if (!spec->is_discarded)
        store_integer(scanner->machine, destination, value,
                      letter == 'p' ? sizeof value : spec->length.integer_bytes);
    return SCAN_MATCHED;
}

static inline void keep(Buffer *token, char byte) {
    if (UNLIKELY(token->size + 1 >= token->capacity))
        buffer_append_byte(token, byte);
    else
        token->data[token->size++] = byte;
}

static inline bool accept_kept(Field *field, Buffer *token, char lower_case) {
    bool is_there = accept(field, lower_case);
    if (is_there)
        keep(token, lower_case);
    return is_there;
}

static inline bool keep_digits(Field *field, Buffer *token, unsigned base) {
    size_t before = token->size;
    for (int byte; digit_value(byte = peek(field)) < base; advance(field))
        keep(token, (char)byte);
    return token->size > before;
}

// False if what was taken cannot be a number.
static bool gather_floating(Field *field, Buffer *token) {
    if (!accept_kept(field, token, '-'))
        accept_kept(field, token, '+');
    int first = to_lower(peek(field));
    if (first == 'n' || first == 'i') {
        const char *word = first == 'n' ? "nan" : "inf";
        buffer_append_text(token, word);
        return accept_word(field, word) &&
               (first == 'n' || to_lower(peek(field)) != 'i' || accept_word(field, "inity"));
    }
    bool has_digits = accept_kept(field, token, '0');
    // With no room for a digit after it, glibc leaves the x alone.
    bool is_hex = has_digits && field->left > 1 && accept_kept(field, token, 'x');
    size_t prefix_size = token->size;
    unsigned base = is_hex ? 16 : 10;
    has_digits = keep_digits(field, token, base) || (has_digits && !is_hex);
    if (accept_kept(field, token, '.'))
        has_digits |= keep_digits(field, token, base);
    if (has_digits && accept_kept(field, token, is_hex ? 'p' : 'e')) {
        if (!accept_kept(field, token, '-'))
            accept_kept(field, token, '+');
        keep_digits(field, token, 10);
    }
    return !is_hex || token->size > prefix_size;
}

ScanOutcome scan_floating(Scanner *scanner, const ScanSpec *spec, uint64_t destination) {
    Machine *machine = scanner->machine;
    Buffer *token = &machine->libc->scratch;
    Field field = {scanner, spec->width};
    if (peek(&field) == EOF)
        return SCAN_ENDED;
    machine_charge(machine, 100);
    token->size = 0;
    bool is_plausible = gather_floating(&field, token);
    keep(token, '\0');
    require_buffer(machine, token);
    Scalar type = spec->length.is_long_double ? SCALAR_F80
                  : spec->length.is_long      ? SCALAR_F64
                                              : SCALAR_F32;
    Slot value[2] = {0};
    if (!is_plausible ||
        !convert_floating(machine, (Bytes){token->data, token->size - 1}, type, value))
        return SCAN_MISMATCH;
    if (!spec->is_discarded)
        guest_put(machine, destination, value, scalar_info[type].size);
    return SCAN_MATCHED;
}
