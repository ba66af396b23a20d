// Wide lines, numbers and dates, by way of the functions for single characters or for bytes.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <wchar.h>
#include <wctype.h>

wint_t getwchar(void) {
    return fgetwc(stdin);
}

wint_t putwchar(wchar_t character) {
    return fputwc(character, stdout);
}

wchar_t *fgetws(wchar_t *text, int count, FILE *stream) {
    int length = 0;
    while (length + 1 < count && (!length || text[length - 1] != '\n')) {
        wint_t character = fgetwc(stream);
        if (character == WEOF)
            break;
        text[length++] = character;
    }
    if (!length && count != 1)
        return NULL;
    text[length] = 0;
    return text;
}

int fputws(const wchar_t *text, FILE *stream) {
    return fwprintf(stream, L"%ls", text) < 0 ? EOF : 1;
}

// The text as bytes, through the first word that could be a number. NULL without memory.
static char *narrow_number(const wchar_t *text) {
    size_t spaces = 0, length;
    while (iswspace(text[spaces]))
        spaces++;
    for (length = spaces; text[length] > ' ' && text[length] < 127 && text[length] != ',';)
        length++;
    char *bytes = malloc(length + 1);
    for (size_t i = 0; bytes && i <= length; i++)
        bytes[i] = i < spaces ? ' ' : i < length ? text[i] : '\0';
    return bytes;
}

#define CONVERSION(Type, call)                        \
    char *bytes = narrow_number(text), *stop = bytes; \
    Type value = bytes ? call : 0;                    \
    if (end)                                          \
        *end = (wchar_t *)text + (stop - bytes);      \
    free(bytes);                                      \
    return value
#define TO_INTEGER(Type, suffix)                                       \
    Type wcsto##suffix(const wchar_t *text, wchar_t **end, int base) { \
        CONVERSION(Type, strto##suffix(bytes, &stop, base));           \
    }
#define TO_FLOATING(Type, suffix)                            \
    Type wcsto##suffix(const wchar_t *text, wchar_t **end) { \
        CONVERSION(Type, strto##suffix(bytes, &stop));       \
    }

TO_INTEGER(long, l)
TO_INTEGER(long long, ll)
TO_INTEGER(unsigned long, ul)
TO_INTEGER(unsigned long long, ull)
TO_INTEGER(intmax_t, imax)
TO_INTEGER(uintmax_t, umax)
TO_FLOATING(float, f)
TO_FLOATING(double, d)
TO_FLOATING(long double, ld)

size_t wcsftime(wchar_t *text, size_t count, const wchar_t *format, const void *date) {
    size_t used = 0;
    while (*format && used < count) {
        if (*format != '%') {
            text[used++] = *format++;
            continue;
        }
        char conversion[16] = "", piece[256];
        size_t length = 1 + wcsspn(format + 1, L"_-^#0123456789EO");
        length += format[length] != 0;
        for (size_t i = 0; i < length && i + 1 < sizeof conversion; i++)
            conversion[i] = format[i];
        format += length;
        length = strftime(piece, sizeof piece, conversion, date);
        for (size_t i = 0; i < length && used < count; i++)
            text[used++] = piece[i];
    }
    if (used >= count)
        return 0;
    text[used] = 0;
    return used;
}
