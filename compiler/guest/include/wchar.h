// Wide strings and wide input and output (C17 7.29).
#pragma once

#include <bits/file.h>
#include <bits/mbstate.h>
#include <bits/size.h>
#include <bits/wchar.h>
#include <bits/wchar_limits.h>
#include <bits/wint.h>

int wprintf(const wchar_t *format, ...);
int fwprintf(FILE *stream, const wchar_t *format, ...);
int swprintf(wchar_t *text, size_t count, const wchar_t *format, ...);
int vwprintf(const wchar_t *format, __builtin_va_list arguments);
int vfwprintf(FILE *stream, const wchar_t *format, __builtin_va_list arguments);
int vswprintf(wchar_t *text, size_t count, const wchar_t *format, __builtin_va_list arguments);
int wscanf(const wchar_t *format, ...);
int fwscanf(FILE *stream, const wchar_t *format, ...);
int swscanf(const wchar_t *text, const wchar_t *format, ...);
int vwscanf(const wchar_t *format, __builtin_va_list arguments);
int vfwscanf(FILE *stream, const wchar_t *format, __builtin_va_list arguments);
int vswscanf(const wchar_t *text, const wchar_t *format, __builtin_va_list arguments);

wint_t getwchar(void);
wint_t getwc(FILE *stream);
wint_t fgetwc(FILE *stream);
wint_t ungetwc(wint_t character, FILE *stream);
wchar_t *fgetws(wchar_t *text, int count, FILE *stream);
wint_t putwchar(wchar_t character);
wint_t putwc(wchar_t character, FILE *stream);
wint_t fputwc(wchar_t character, FILE *stream);
int fputws(const wchar_t *text, FILE *stream);
int fwide(FILE *stream, int orientation);

long wcstol(const wchar_t *text, wchar_t **end, int base);
long long wcstoll(const wchar_t *text, wchar_t **end, int base);
unsigned long wcstoul(const wchar_t *text, wchar_t **end, int base);
unsigned long long wcstoull(const wchar_t *text, wchar_t **end, int base);
float wcstof(const wchar_t *text, wchar_t **end);
double wcstod(const wchar_t *text, wchar_t **end);
long double wcstold(const wchar_t *text, wchar_t **end);

size_t wcslen(const wchar_t *text);
size_t wcsnlen(const wchar_t *text, size_t count);
wchar_t *wcscpy(wchar_t *to, const wchar_t *from);
wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wcscat(wchar_t *to, const wchar_t *from);
wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wcsdup(const wchar_t *text);
int wcscmp(const wchar_t *a, const wchar_t *b);
int wcsncmp(const wchar_t *a, const wchar_t *b, size_t count);
int wcscasecmp(const wchar_t *a, const wchar_t *b);
int wcsncasecmp(const wchar_t *a, const wchar_t *b, size_t count);
int wcscoll(const wchar_t *a, const wchar_t *b);
size_t wcsxfrm(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wcschr(const wchar_t *text, wchar_t character);
wchar_t *wcsrchr(const wchar_t *text, wchar_t character);
wchar_t *wcsstr(const wchar_t *text, const wchar_t *part);
wchar_t *wcspbrk(const wchar_t *text, const wchar_t *set);
size_t wcsspn(const wchar_t *text, const wchar_t *set);
size_t wcscspn(const wchar_t *text, const wchar_t *set);
wchar_t *wcstok(wchar_t *text, const wchar_t *separators, wchar_t **rest);
wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count);
wchar_t *wmemset(wchar_t *memory, wchar_t character, size_t count);
wchar_t *wmemchr(const wchar_t *memory, wchar_t character, size_t count);
int wmemcmp(const wchar_t *a, const wchar_t *b, size_t count);
// `date` is a struct tm, which only time.h declares.
size_t wcsftime(wchar_t *text, size_t count, const wchar_t *format, const void *date);
int wcwidth(wchar_t character);
int wcswidth(const wchar_t *text, size_t count);

wint_t btowc(int byte);
int wctob(wint_t character);
int mbsinit(const mbstate_t *state);
size_t mbrlen(const char *bytes, size_t size, mbstate_t *state);
size_t mbrtowc(wchar_t *character, const char *bytes, size_t size, mbstate_t *state);
size_t wcrtomb(char *bytes, wchar_t character, mbstate_t *state);
size_t mbsrtowcs(wchar_t *wide, const char **text, size_t count, mbstate_t *state);
size_t wcsrtombs(char *text, const wchar_t **wide, size_t size, mbstate_t *state);
