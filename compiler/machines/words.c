// Splits assembly text, ours or Carp's, into words, strings and punctuation.
#include "compiler/machines/words.h"

#include "base/text.h"
#include "compiler/source.h"

enum { LONGEST_QUOTED_WORD = 40, NOT_A_DIGIT = 99 };

typedef struct {
    Diagnostics *diagnostics;
    const char *next, *line_start;
    uint32_t line;
    uint16_t file;
    VECTOR(Word) words;
} Splitter;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_name_character(char c) {
    return is_digit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_' || c == '.';
}

static unsigned digit_value(char c) {
    return is_digit(c)                              ? c - '0'
           : (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10
                                                    : NOT_A_DIGIT;
}

static Position position_of(const Splitter *splitter, const char *at) {
    return (Position){splitter->line, (uint16_t)min_u64(at - splitter->line_start + 1, UINT16_MAX),
                      splitter->file};
}

static void add_word(Splitter *splitter, WordKind kind, const char *start, Bytes text) {
    Arena *arena = splitter->diagnostics->arena;
    text.data = text.size ? arena_copy(arena, text.data, text.size) : "";
    VECTOR_PUSH(arena, &splitter->words, (Word){kind, position_of(splitter, start), text});
}

static char read_escape(Splitter *splitter) {
    static const char letters[] = "ntr0\"'\\", meanings[] = "\n\t\r\0\"'\\";
    const char *at = splitter->next, *letter = *at ? strchr(letters, *at) : NULL;
    if (letter) {
        splitter->next++;
        return meanings[letter - letters];
    }
    if (at[0] == 'x' && digit_value(at[1]) < 16 && digit_value(at[2]) < 16) {
        splitter->next += 3;
        return (char)(digit_value(at[1]) << 4 | digit_value(at[2]));
    }
    report_error(splitter->diagnostics, position_of(splitter, at - 1),
                 "unknown escape: use \\n, \\t, \\r, \\0, \\\", \\', \\\\, or \\x with two digits");
    return '?';
}

static void read_quoted(Splitter *splitter) {
    Arena *arena = splitter->diagnostics->arena;
    const char *start = splitter->next++;
    VECTOR(char) bytes = {0};
    while (*splitter->next != *start && *splitter->next != '\n') {
        char c = *splitter->next++;
        VECTOR_PUSH(arena, &bytes, c == '\\' ? read_escape(splitter) : c);
    }
    if (*splitter->next == '\n')
        report_error(splitter->diagnostics, position_of(splitter, start),
                     "the closing %c is missing", *start);
    else
        splitter->next++;
    if (*start == '"')
        add_word(splitter, WORD_STRING, start, (Bytes){bytes.items, bytes.count});
    else if (bytes.count == 1)
        add_word(splitter, WORD_NUMBER, start,
                 bytes_of(arena_format(arena, "%u", (unsigned char)bytes.items[0])));
    else
        report_error(splitter->diagnostics, position_of(splitter, start),
                     "single quotes hold one character");
}

static void read_name_or_number(Splitter *splitter) {
    const char *start = splitter->next++;
    bool is_number = is_digit(*start) || *start == '-' || *start == '+';
    for (char c; is_name_character(c = *splitter->next) ||
                 (is_number && (c == '-' || c == '+') && strchr("eEpP", splitter->next[-1]));)
        splitter->next++;
    add_word(splitter, is_number ? WORD_NUMBER : WORD_NAME, start,
             (Bytes){start, splitter->next - start});
}

static void read_other(Splitter *splitter) {
    const char *start = splitter->next;
    Position position = position_of(splitter, start);
    Lookalike lookalike;
    if (*start > ' ' && *start <= '~') {
        splitter->next += start[0] == '-' && start[1] == '>' ? 2 : 1;
        add_word(splitter, WORD_MARK, start, (Bytes){start, splitter->next - start});
    } else if (source_find_lookalike(start, &lookalike)) {
        splitter->next += lookalike.size;
        if (strcmp(lookalike.intended, " ") == 0)
            report_warning(splitter->diagnostics, position, "%s counts as a space", lookalike.name);
        else
            report_error(splitter->diagnostics, position, "%s: write %s instead", lookalike.name,
                         lookalike.intended);
    } else {
        report_error(splitter->diagnostics, position, "stray byte 0x%02x", (unsigned char)*start);
        while ((*++splitter->next & 0xc0) == 0x80)
            ;
    }
}

const Word *split_into_words(Diagnostics *diagnostics, const InputFile *file) {
    Bytes text = source_decode(diagnostics->arena, file->content);
    Splitter splitter = {
        .diagnostics = diagnostics, .next = text.data, .line_start = text.data, .line = 1};
    splitter.file =
        diagnostics_add_file(diagnostics, arena_string(diagnostics->arena, file->name), text);
    while (splitter.next < text.data + text.size && !diagnostics_are_full(diagnostics)) {
        const char *at = splitter.next;
        if (*at == '\n') {
            add_word(&splitter, WORD_LINE_END, at, (Bytes){0});
            splitter.line_start = ++splitter.next;
            splitter.line++;
        } else if (*at == ' ' || *at == '\t' || *at == '\f' || *at == '\v') {
            splitter.next++;
        } else if (*at == ';' || *at == '#' || (at[0] == '/' && at[1] == '/')) {
            splitter.next = rawmemchr(at, '\n');
        } else if (*at == '"' || *at == '\'') {
            read_quoted(&splitter);
        } else if (is_name_character(*at) ||
                   ((*at == '-' || *at == '+') && is_name_character(at[1]))) {
            read_name_or_number(&splitter);
        } else {
            read_other(&splitter);
        }
    }
    add_word(&splitter, WORD_LINE_END, splitter.next, (Bytes){0});
    add_word(&splitter, WORD_FILE_END, splitter.next, (Bytes){0});
    return splitter.words.items;
}

bool word_to_integer(const Word *word, int128_t *value) {
    if (word->kind != WORD_NUMBER)
        return false;
    const char *digits = word->text.data + !is_digit(*word->text.data);
    unsigned base = digits[0] != '0'            ? 10
                    : (digits[1] | 0x20) == 'x' ? 16
                    : (digits[1] | 0x20) == 'b' ? 2
                                                : 10;
    digits += base == 10 ? 0 : 2;
    int128_t magnitude = 0;
    do {
        magnitude = magnitude * base + digit_value(*digits);
        if (digit_value(*digits) >= base || magnitude > UINT64_MAX)
            return false;
    } while (*++digits);
    *value = *word->text.data == '-' ? -magnitude : magnitude;
    return *value >= INT64_MIN;
}

const char *describe_word(Arena *arena, const Word *word) {
    if (word->kind >= WORD_LINE_END)
        return "the end of the line";
    return word->kind == WORD_STRING
               ? "a string"
               : arena_format(arena, "'%.*s'", LONGEST_QUOTED_WORD, word->text.data);
}

void suggest(Suggestion *suggestion, const char *name) {
    size_t distance = edit_distance(suggestion->wanted, bytes_of(name));
    if (distance <= (suggestion->wanted.size + 1) / 3 &&
        (!suggestion->closest || distance < suggestion->distance)) {
        suggestion->closest = name;
        suggestion->distance = distance;
    }
}

const char *suggestion_text(Arena *arena, const Suggestion *suggestion) {
    return suggestion->closest ? arena_format(arena, "; did you mean '%s'?", suggestion->closest)
                               : "";
}
