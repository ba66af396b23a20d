// scanf's conversions of text: %s, %c and %[, to bytes or to wide characters.
#include "vm/libc/encoding.h"
#include "vm/libc/scan.h"

// Where the text goes: the program's array, or for %m a block that grows.
typedef struct {
    Machine *machine;
    const ScanSpec *spec;
    uint64_t text, size, capacity;
    bool has_failed;
} Target;

static inline void store(Target *target, const void *bytes, size_t size) {
    if (target->spec->is_discarded || target->has_failed)
        return;
    if (UNLIKELY(target->spec->allocates) && target->size + size > target->capacity) {
        target->capacity = 2 * (target->size + size);
        uint64_t grown = guest_realloc(target->machine, target->text, target->capacity);
        target->has_failed = !grown;
        if (!grown)
            return;
        target->text = grown;
    }
    guest_put(target->machine, target->text + target->size, bytes, size);
    target->size += size;
}

// The next member of a set's text, as a byte or, in a wide format, a character.
static uint32_t take_member(Bytes *set, bool is_wide) {
    uint32_t member = (unsigned char)set->data[0];
    int length = is_wide ? decode_utf8(*set, &member) : 1;
    length = length > 0 ? length : 1;
    *set = (Bytes){set->data + length, set->size - length};
    return member;
}

// The characters that a conversion takes.
typedef struct {
    uint64_t bytes[4];
    bool is_inverted;
    Bytes members; // for the characters that `bytes` cannot hold
} Accepted;

// Steps through a set one range at a time. A - is a member when first, last or out of order.
static bool next_range(Bytes *set, bool is_wide, bool is_first, uint32_t *low, uint32_t *high) {
    if (!set->size)
        return false;
    uint32_t previous = *high;
    *low = *high = take_member(set, is_wide);
    Bytes rest = *set;
    if (*low == '-' && !is_first && rest.size && take_member(&rest, is_wide) >= previous) {
        *low = previous;
        *high = take_member(set, is_wide);
    }
    return true;
}

static Accepted accepted_by(const Scanner *scanner, const ScanSpec *spec) {
    const uint64_t spaces = 1ULL << ' ' | 0x1f << '\t';
    if (spec->letter != '[')
        return (Accepted){.bytes = {spec->letter == 's' ? spaces : 0}, .is_inverted = true};
    bool is_inverted = spec->set.size && spec->set.data[0] == '^';
    Bytes set = {spec->set.data + is_inverted, spec->set.size - is_inverted};
    Accepted accepted = {.is_inverted = is_inverted, .members = set};
    uint32_t low = 0, high = 0;
    for (bool is_first = true; next_range(&set, scanner->is_wide, is_first, &low, &high);
         is_first = false) {
        machine_charge(scanner->machine, 10 + 3 * min_u64(high - low, UINT8_MAX));
        for (uint32_t byte = low; byte <= high && byte <= UINT8_MAX; byte++)
            accepted.bytes[byte / 64] |= 1ULL << byte % 64;
    }
    return accepted;
}

static inline bool accepts_byte(const Accepted *accepted, unsigned char byte) {
    return (accepted->bytes[byte / 64] >> byte % 64 & 1) != accepted->is_inverted;
}

static bool accepts_character(const Scanner *scanner, const Accepted *accepted,
                              uint32_t character) {
    Bytes set = accepted->members;
    uint32_t low = 0, high = 0;
    machine_charge(scanner->machine, 20 * set.size);
    for (bool is_first = true; next_range(&set, true, is_first, &low, &high); is_first = false)
        if (character >= low && character <= high)
            return !accepted->is_inverted;
    return accepted->is_inverted;
}

static uint64_t copy_bytes(Scanner *scanner, const Accepted *accepted, uint64_t width,
                           Target *target) {
    Stream *stream = scanner->stream;
    uint64_t count = 0;
    while (count < width && scan_peek(scanner) != EOF) {
        const char *start = stream->get, *next = start;
        const char *end = start + min_u64(stream->get_end - start, width - count);
        while (next < end && accepts_byte(accepted, *next))
            next++;
        stream->get = next;
        count += next - start;
        store(target, start, next - start);
        if (next < end)
            break;
    }
    return count;
}

// Takes the next character if the conversion accepts it; else returns EOF.
static int64_t take_character(Scanner *scanner, const Accepted *accepted) {
    Machine *machine = scanner->machine;
    char bytes[MAX_CHARACTER_BYTES];
    int first = scan_peek(scanner);
    if (first == EOF || ((first < 0x80 || !scanner->is_wide) && !accepts_byte(accepted, first)))
        return EOF;
    bool is_utf8 = machine->libc->is_utf8 || (scanner->is_wide && scanner->is_string);
    uint32_t character = 0;
    size_t size = 0;
    int length = is_utf8 || first < 0x80 ? DECODE_INCOMPLETE : DECODE_INVALID;
    machine_charge(machine, 60);
    for (int byte; length == DECODE_INCOMPLETE && (byte = scan_peek(scanner)) != EOF;) {
        scan_advance(scanner);
        bytes[size++] = (char)byte;
        length = decode_utf8((Bytes){bytes, size}, &character);
    }
    if (length < 0)
        return fail_with(machine, EILSEQ);
    if (first < 0x80 || !scanner->is_wide || accepts_character(scanner, accepted, character))
        return character;
    // The character's bytes go back, and those that were counted already are counted again later.
    const char *counted_to = scanner->counted_to;
    if (scanner->is_string)
        scanner->stream->get -= size;
    while (!scanner->is_string && size && stream_unget(machine, scanner->stream, bytes[size - 1]))
        size--;
    if (scanner->stream->get < counted_to) {
        scanner->counted_to = scanner->stream->get;
        scanner->count--;
    }
    return EOF;
}

static uint64_t copy_characters(Scanner *scanner, const Accepted *accepted, uint64_t width,
                                Target *target) {
    uint64_t count = 0;
    for (int64_t taken; count < width && (taken = take_character(scanner, accepted)) != EOF;
         count++) {
        char bytes[MAX_CHARACTER_BYTES];
        uint32_t character = taken;
        if (target->spec->length.is_long)
            store(target, &character, WIDE_BYTES);
        else
            store(target, bytes, encode_utf8(character, bytes));
    }
    return count;
}

ScanOutcome scan_text(Scanner *scanner, const ScanSpec *spec, uint64_t destination) {
    Machine *machine = scanner->machine;
    // glibc treats a null pointer here as a failed match.
    if (!destination && !spec->is_discarded && !machine->checker)
        return SCAN_MISMATCH;
    if (scan_peek(scanner) == EOF)
        return SCAN_ENDED;
    Accepted accepted = accepted_by(scanner, spec);
    Target target = {.machine = machine, .spec = spec, .text = spec->allocates ? 0 : destination};
    uint64_t width = spec->letter == 'c' && spec->width == UINT64_MAX ? 1 : spec->width;
    uint64_t count = spec->length.is_long || scanner->is_wide
                         ? copy_characters(scanner, &accepted, width, &target)
                         : copy_bytes(scanner, &accepted, width, &target);
    if (count && spec->letter != 'c')
        store(&target, &(uint32_t){0}, spec->length.is_long ? WIDE_BYTES : 1);
    bool is_matched = count && !target.has_failed;
    if (spec->allocates && !spec->is_discarded) {
        if (!is_matched)
            guest_free(machine, target.text);
        guest_store(machine, destination, is_matched ? target.text : 0, sizeof target.text);
    }
    return is_matched ? SCAN_MATCHED : SCAN_MISMATCH;
}
