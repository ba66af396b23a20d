// Reads scanf's formats and matches them against the input, failing where glibc does.
#include "vm/libc/scan.h"

enum { CONVERSION_CYCLES = 70, CYCLES_PER_BYTE = 6 };

// Counts and charges for what was taken since the last time.
static inline void settle(Scanner *scanner) {
    size_t size = scanner->stream->get - scanner->counted_to;
    scanner->count += size;
    for (size_t i = 0; UNLIKELY(scanner->is_wide) && i < size; i++)
        scanner->count -= (scanner->counted_to[i] & 0xc0) == 0x80;
    scanner->counted_to = scanner->stream->get;
    machine_charge(scanner->machine, size * CYCLES_PER_BYTE);
}

bool scan_refill(Scanner *scanner) {
    settle(scanner);
    bool has_more = !scanner->is_string && stream_refill(scanner->machine, scanner->stream);
    scanner->counted_to = scanner->stream->get;
    return has_more;
}

static inline void skip_space(Scanner *scanner) {
    while (is_space(scan_peek(scanner)))
        scan_advance(scanner);
}

static ScanOutcome match_byte(Scanner *scanner, char expected) {
    int byte = scan_peek(scanner);
    if (byte != (unsigned char)expected)
        return byte == EOF ? SCAN_ENDED : SCAN_MISMATCH;
    scan_advance(scanner);
    return SCAN_MATCHED;
}

// A ] that comes first, or just after ^, is a member.
static bool parse_set(const char **cursor, const char *end, ScanSpec *spec) {
    const char *start = *cursor;
    take_if(cursor, end, '^');
    take_if(cursor, end, ']');
    const char *close = memchr(*cursor, ']', end - *cursor);
    if (!close)
        return false;
    spec->set = (Bytes){start, close - start};
    *cursor = close + 1;
    return true;
}

static inline bool parse_spec(const char **cursor, const char *end, ScanSpec *spec,
                              uint32_t *position) {
    // Most conversions are a bare letter, with or without a length.
    if (*cursor < end && **cursor < 'a') {
        *position = parse_position(cursor, end);
        for (; *cursor < end && (**cursor == '*' || **cursor == '\'' || **cursor == 'I'); ++*cursor)
            spec->is_discarded |= **cursor == '*';
        int64_t width = parse_count(cursor, end);
        spec->width = width > 0 ? (uint64_t)width : UINT64_MAX;
    }
    spec->allocates = take_if(cursor, end, 'm');
    spec->length = parse_length(cursor, end);
    if (*cursor == end)
        return false;
    spec->letter = *(*cursor)++;
    if (spec->letter == 'S' || spec->letter == 'C') {
        spec->letter = (char)to_lower(spec->letter);
        spec->length.is_long = true;
    }
    return true;
}

static ScanOutcome scan_count(Scanner *scanner, const ScanSpec *spec, uint64_t destination) {
    settle(scanner);
    if (!spec->is_discarded)
        guest_store(scanner->machine, destination, scanner->count, spec->length.integer_bytes);
    return SCAN_MATCHED;
}

typedef ScanOutcome Converter(Scanner *scanner, const ScanSpec *spec, uint64_t destination);

static inline Converter *converter_for(char letter) {
    switch (letter) {
    case 'd':
    case 'i':
    case 'u':
    case 'o':
    case 'x':
    case 'X':
    case 'p':
        return scan_integer;
    case 'f':
    case 'F':
    case 'e':
    case 'E':
    case 'g':
    case 'G':
    case 'a':
    case 'A':
        return scan_floating;
    case 's':
    case 'c':
    case '[':
        return scan_text;
    case 'n':
        return scan_count;
    default:
        return NULL;
    }
}

// `cursor` is just past the %.
static inline ScanOutcome scan_conversion(Scanner *scanner, const char **cursor, const char *end,
                                          Variadics *arguments, int *assigned) {
    Machine *machine = scanner->machine;
    const char *start = *cursor - 1;
    ScanSpec spec = {.width = UINT64_MAX};
    uint32_t position = 0;
    machine_charge(machine, CONVERSION_CYCLES);
    if (!parse_spec(cursor, end, &spec, &position) ||
        (spec.letter == '[' && !parse_set(cursor, end, &spec)))
        return SCAN_MISMATCH;
    if (spec.letter != 'c' && spec.letter != '[' && spec.letter != 'n')
        skip_space(scanner);
    Converter *convert = converter_for(spec.letter);
    if (!convert)
        return spec.letter == '%' ? match_byte(scanner, '%') : SCAN_MISMATCH;
    uint64_t destination = 0;
    if (!spec.is_discarded) {
        if (UNLIKELY(position))
            variadics_seek(machine, arguments, position);
        if (UNLIKELY(machine->checker))
            variadics_check(machine, arguments, WANTS_DESTINATION, (Bytes){start, *cursor - start});
        destination = variadic_integer(machine, arguments);
    }
    ScanOutcome outcome = convert(scanner, &spec, destination);
    *assigned += outcome == SCAN_MATCHED && !spec.is_discarded && spec.letter != 'n';
    return outcome;
}

int scan_format(Scanner *scanner, Bytes format, Variadics *arguments) {
    const char *cursor = format.data, *end = format.data + format.size;
    ScanOutcome outcome = SCAN_MATCHED;
    int assigned = 0;
    machine_charge(scanner->machine, format.size * CYCLES_PER_BYTE);
    scanner->counted_to = scanner->stream->get;
    while (cursor < end && outcome == SCAN_MATCHED) {
        char directive = *cursor++;
        if (directive == '%')
            outcome = scan_conversion(scanner, &cursor, end, arguments, &assigned);
        else if (is_space(directive))
            skip_space(scanner);
        else
            outcome = match_byte(scanner, directive);
    }
    settle(scanner);
    return outcome == SCAN_ENDED && !assigned ? EOF : assigned;
}
