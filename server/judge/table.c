// Prints a row for each test, with why it failed, and a closing line.
#include "server/judge/table.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

enum { MAX_QUOTED_BYTES = 60 };

static Bytes text_of(const json_t *object, const char *name) {
    const json_t *value = json_object_get(object, name);
    return (Bytes){json_string_value(value) ?: "", json_string_length(value)};
}

static long long number_of(const json_t *object, const char *name) {
    return json_integer_value(json_object_get(object, name));
}

// A program's output must not reach the terminal as control codes.
static void print_visibly(Bytes text, bool keeps_layout) {
    for (size_t at = 0; at < text.size;) {
        uint32_t code = 0;
        size_t size = utf8_decode(text.data + at, text.size - at, &code);
        bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0);
        if (size && (!is_control || (keeps_layout && (code == '\n' || code == '\t'))))
            fwrite(text.data + at, 1, size, stdout);
        else if (code == '\n' || code == '\r' || code == '\t')
            printf("\\%c", code == '\n' ? 'n' : code == '\r' ? 'r' : 't');
        else
            printf("\\x%02x", size ? code : (unsigned char)text.data[at]);
        at += size ? size : 1;
    }
}

static void print_excerpt(const json_t *difference, const char *name, const char *from_name) {
    if (json_is_null(json_object_get(difference, name))) {
        fputs("the end of the output", stdout);
        return;
    }
    Bytes text = text_of(difference, name);
    long long from = number_of(difference, from_name) ?: 1;
    long long before = number_of(difference, "column") - from - MAX_QUOTED_BYTES / 2;
    size_t start = text.size > MAX_QUOTED_BYTES && before > 0 ? min_u64(before, text.size) : 0;
    size_t size = min_u64(text.size - start, MAX_QUOTED_BYTES);
    fputs(start || from > 1 ? "...\"" : "\"", stdout);
    print_visibly((Bytes){text.data + start, size}, false);
    fputs(start + size < text.size ? "\"..." : "\"", stdout);
}

static void print_fault(const json_t *fault) {
    if (number_of(fault, "line")) {
        print_visibly(text_of(fault, "file"), false);
        printf(":%lld: ", number_of(fault, "line"));
    }
    print_visibly(text_of(fault, "message"), false);
}

static void print_checker(const json_t *checker) {
    Bytes message = text_of(checker, "message");
    if (json_object_get(checker, "fault"))
        print_fault(json_object_get(checker, "fault"));
    else if (message.size)
        print_visibly((Bytes){message.data, strcspn(message.data, "\n")}, false);
    else
        printf("the checker exited with %lld", number_of(checker, "exit_code"));
}

static void print_reason(const json_t *test) {
    const json_t *difference = json_object_get(test, "difference");
    fputs("  ", stdout);
    if (difference) {
        printf("line %lld: expected ", number_of(difference, "line"));
        print_excerpt(difference, "expected", "expected_from_column");
        fputs(", got ", stdout);
        print_excerpt(difference, "actual", "actual_from_column");
    } else if (json_object_get(test, "checker")) {
        print_checker(json_object_get(test, "checker"));
    } else if (json_object_get(test, "fault")) {
        print_fault(json_object_get(test, "fault"));
    } else if (json_object_get(test, "error")) {
        print_visibly(text_of(test, "error"), false);
    } else {
        printf("exit code %lld", number_of(test, "exit_code"));
    }
}

static void print_row(const json_t *test, const char *name, int name_width) {
    Bytes verdict = text_of(test, "verdict");
    const json_t *usage = json_object_get(test, "usage");
    print_visibly(bytes_of(name), false);
    printf("%*s  %-*s", name_width - (int)strlen(name), "", usage ? 14 : 0, verdict.data);
    if (usage)
        printf("%13lld %9.1f %10lld", number_of(usage, "cycles"),
               json_number_value(json_object_get(usage, "run_ms")),
               (number_of(usage, "heap_bytes") + number_of(usage, "stack_bytes") + 1023) / 1024);
    if (usage && !bytes_equal(verdict, "accepted"))
        print_reason(test);
    putchar('\n');
}

void print_verdict_table(const json_t *result, const FolderTests *tests) {
    const json_t *rows = json_object_get(result, "tests");
    print_visibly(text_of(result, "compile_output"), true);
    print_visibly(text_of(json_object_get(result, "checker"), "compile_output"), true);
    if (json_object_get(json_array_get(rows, 0), "usage")) {
        uint64_t width = strlen("test");
        for (uint32_t i = 0; i < tests->count; i++)
            width = max_u64(width, strlen(tests->items[i].name));
        printf("%-*s  %-14s%13s %9s %10s\n", (int)width, "test", "verdict", "cycles", "ms", "KiB");
        for (uint32_t i = 0; i < tests->count; i++)
            print_row(json_array_get(rows, i), tests->items[i].name, (int)width);
    } else if (json_object_get(result, "error")) {
        print_visibly(text_of(result, "error"), true);
        putchar('\n');
    }
    printf("%s: %lld of %lld passed\n", text_of(result, "verdict").data,
           number_of(result, "passed"), number_of(result, "total"));
}
