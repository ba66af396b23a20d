// Locales, wide strings, and wide input and output.
#define _GNU_SOURCE
#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <uchar.h>
#include <wchar.h>
#include <wctype.h>

int main(void) {
    wchar_t text[64], word[16], *rest;
    char bytes[32];
    int number, count;
    wprintf(L"%s %d %lc\n", setlocale(LC_ALL, NULL), snprintf(bytes, 9, "%ls", L"é"), L'日');
    wprintf(L"%p %d %zu\n", setlocale(LC_ALL, "Portuguese"), iswalpha(L'é') != 0, MB_CUR_MAX);
    wprintf(L"%d %s\n", printf("bytes on a wide stream"), localeconv()->decimal_point);
    freopen(NULL, "a", stdout);
    setlocale(LC_ALL, "C.UTF-8");
    count = wprintf(L"[%5ls|%-4.2s|%3lc|%c] %d %.1f é\n", L"añø", "жук", L'€', 'x', 42, 2.5);
    sprintf(bytes, "%6ls|%.3ls|%lc", L"añø", L"ñøa", L'😀');
    wprintf(L"%d %s %zu %zu\n", count, bytes, mbstowcs(NULL, bytes, 0), wcstombs(NULL, L"€uro", 0));
    wprintf(L"%d %d\n", swprintf(word, 4, L"%d", 1234), swprintf(text, 64, L"%s=%d", "ключ", 12));
    count = swscanf(text, L"%l[а-я]=%d", word, &number);
    wprintf(L"%d %ls %d\n", count, word, number);
    count = wscanf(L"%d %ls ", &number, word);
    wprintf(L"%d %d %ls %lc ", count, number, word, ungetwc(towupper(getwchar()), stdin));
    fputws(fgetws(text, 64, stdin), stdout);
    for (wchar_t *token = wcstok(text, L" \n", &rest); token; token = wcstok(NULL, L" \n", &rest))
        wprintf(L"%zu:%d ", wcslen(token), wcswidth(token, 99));
    wcscat(wcscpy(text, L" -0x1f"), L"2.5e1ü");
    wprintf(L"%ld %g %d %d\n", wcstol(text, &rest, 0), wcstod(wcschr(text, L'2'), NULL), wcscmp(L"a", L"é") < 0,
            wcscasecmp(L"ÉA", L"éa"));
    unsigned long digest = 0;
    for (wint_t c = 0; c < 0x20000; c += c < 0x600 ? 1 : 37)
        digest = digest * 31 + !iswalpha(c) + 2 * !iswupper(c) + 4 * !iswspace(c) + 8 * !iswpunct(c) +
                 16 * !iswctype(c, wctype("alnum")) + towlower(c) + 3 * towupper(c) + 32 * wcwidth(c);
    mbstate_t state = {0};
    char16_t units[2];
    long steps[] = {mbrtowc(text, "\xe2\x82", 2, &state), 0, 0, 0, 0};
    steps[1] = mbrtowc(text, "\xac", 1, &state);
    steps[2] = mbrtoc16(units, "😀", 4, &state);
    steps[3] = mbrtoc16(units + 1, "", 1, &state);
    steps[4] = c16rtomb(bytes, units[0], &state);
    wprintf(L"%lx %ld %ld %ld %ld %ld %x %x %zu\n", digest, steps[0], steps[1], steps[2], steps[3], steps[4], text[0],
            units[1], c16rtomb(bytes, units[1], &state));
    count = mblen("\xc0\x80", 2);
    wprintf(L"%d %d\n", count, errno == EILSEQ);
}
