// Seeded formats and inputs for printf, scanf and strto*. Without arguments it prints a digest of
// each kind; with `SEED COUNT` it prints every case, to compare with a build by gcc.
#include <errno.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t state, digest;
static int is_verbose;

static uint64_t next(void) {
    state ^= state << 13;
    state ^= state >> 7;
    return state ^= state << 17;
}

static unsigned below(unsigned bound) { return next() >> 20 & 0xffffff ? (next() >> 20) % bound : 0; }
#define PICK(...) ((const char *[]){__VA_ARGS__})[below(sizeof (const char *[]){__VA_ARGS__} / sizeof(char *))]

static void record(const char *format, ...) {
    static char line[40000];
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (is_verbose)
        puts(line);
    for (int i = 0; i < size; i++)
        digest = (digest ^ (unsigned char)line[i]) * 0x100000001b3;
}

static uint64_t some_integer(void) {
    uint64_t value = next();
    value >>= below(64);
    return below(8) == 0 ? 0 : below(3) == 0 ? -value : value;
}

static double some_double(void) {
    union { uint64_t bits; double value; } any = {next()};
    double small = (long)below(200000) - 100000;
    switch (below(8)) {
    case 0: return any.value;
    case 1: return small / 8;
    case 2: return small / 1000;
    case 3: return (int64_t)some_integer();
    case 4: return (double[]){0.0, -0.0, 0.5, 1.5, 2.5, 9.9999995, 1e308 * 10, -1e308 * 10, 5e-324, 1e22}[below(10)];
    case 5: return small / 65536 / 65536;
    default:
        any.bits = any.bits >> 12 | (uint64_t)(900 + below(200)) << 52;
        return any.value;
    }
}

static void print_case(void) {
    char format[64] = "<%", text[9000];
    for (int count = below(3); count; count--)
        strcat(format, PICK("-", "+", " ", "#", "0", "'"));
    strcat(format, PICK("", "", "1", "5", "12", "30"));
    strcat(format, PICK("", "", ".", ".0", ".1", ".2", ".6", ".9", ".17", ".19", ".20", ".45", ".1200"));
    int count = 0;
    switch (below(9)) {
    case 0:
    case 1:
        strcat(format, PICK("", "", "h", "hh"));
        strcat(format, PICK("d>", "i>", "u>", "o>", "x>", "X>", "b>"));
        count = sprintf(text, format, (int)some_integer());
        break;
    case 2:
        strcat(format, PICK("l", "ll", "z", "j", "t", "L", "q"));
        strcat(format, PICK("d>", "u>", "o>", "x>", "X>", "B>"));
        count = sprintf(text, format, some_integer());
        break;
    case 3:
    case 4:
        strcat(format, PICK("f>", "f>", "lf>", "F>", "e>", "E>", "g>", "G>", "a>", "A>"));
        count = sprintf(text, format, some_double());
        break;
    case 5:
        strcat(format, PICK("Lf>", "Le>", "Lg>", "llf>"));
        count = sprintf(text, format, (long double)some_double());
        break;
    case 6:
        strcat(format, "s>");
        count = sprintf(text, format, PICK("", "a", "several words", NULL));
        break;
    case 7:
        strcat(format, PICK("c>", "%>", "y>", "lc>"));
        count = sprintf(text, format, 'A' + below(26));
        break;
    default:
        strcat(format, "p>");
        count = sprintf(text, format, (void *)(some_integer() & 0xffffff));
    }
    record("%s %d %s", format, count, text);
}

static void some_text(char *text) {
    text[0] = '\0';
    for (int count = below(7); count; count--) {
        char *end = text + strlen(text);
        if (below(6) == 0)
            sprintf(end, "%lu", some_integer());
        else if (below(12) == 0)
            sprintf(end, "%.17g", some_double());
        else
            strcpy(end, PICK(" ", " ", "\n", "-", "+", "0", "0", "1", "7", "9", "42", ".", ".", "e", "E", "x", "0x",
                             "p", "a", "f", "z", ",", "%", "]", "^", "inf", "inity", "in", "nan", "NA", "(", ")",
                             "(nil)", "e+", "e-30", "e400", "9223372036854775808", "18446744073709551616"));
    }
}

static void scan_case(void) {
    char format[128] = "", text[256], shown[256] = "";
    union { unsigned char bytes[256]; long double align; } targets[3];
    some_text(text);
    for (int count = 1 + below(2); count; count--) {
        strcat(format, PICK("%", "%", "%", "%", " %", ",%", "%*", "%%%", "0%"));
        strcat(format, PICK("", "", "", "1", "2", "3", "5", "0"));
        strcat(format, PICK("d", "d", "i", "u", "x", "o", "ld", "lli", "lu", "hd", "hhx", "p", "f", "lf", "lf", "lg",
                            "s", "s", "c", "[0-9]", "[^ ,]", "[]a-f^]", "[^]-]", "[9-0x]", "[+--]", "n", "y"));
    }
    strcat(format, PICK("%n", " %n", ""));
    memset(targets, 0x55, sizeof targets);
    int count, following = 0;
    errno = 0;
    if (text[0] && below(2)) {
        FILE *stream = fmemopen(text, strlen(text), "r");
        count = fscanf(stream, format, targets, targets + 1, targets + 2);
        following = getc(stream);
        fclose(stream);
    } else {
        count = sscanf(text, format, targets, targets + 1, targets + 2);
    }
    for (int i = 0; i < 3 * 12; i++)
        sprintf(shown + strlen(shown), i % 12 ? "%02x" : " %02x", targets[i / 12].bytes[i % 12]);
    record("\"%s\" \"%s\" %d %d%s", format, text, count, following, shown);
}

static void convert_case(void) {
    char text[256], *end = text;
    some_text(text);
    int base = (int[]){0, 0, 10, 10, 16, 8, 2, 36, 1, 37}[below(10)], kind = below(5);
    errno = 0;
    if (kind < 2) {
        unsigned long value = kind ? strtoul(text, &end, base) : (unsigned long)strtol(text, &end, base);
        record("\"%s\" %d %d %lx %td %d", text, kind, base, value, end - text, errno);
    } else if (kind < 4) {
        double value = kind == 2 ? strtod(text, &end) : strtof(text, &end);
        record("\"%s\" %d %a %td %d", text, kind, value, end - text, errno);
    } else {
        long double value = strtold(text, &end);
        record("\"%s\" %.20Lg %td", text, value, end - text);
    }
}

int main(int argc, char **argv) {
    void (*const kinds[])(void) = {print_case, scan_case, convert_case};
    is_verbose = argc == 3;
    state = 0x9e3779b97f4a7c15 * (is_verbose ? atoi(argv[1]) : 1);
    for (int kind = 0; kind < 3; kind++) {
        for (int count = is_verbose ? atoi(argv[2]) : 3000; count; count--)
            kinds[kind]();
        printf("%016lx\n", digest);
    }
}
