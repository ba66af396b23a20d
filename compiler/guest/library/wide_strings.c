// string.h's functions for wide characters.
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

size_t wcsnlen(const wchar_t *text, size_t count) {
    size_t length = 0;
    while (length < count && text[length])
        length++;
    return length;
}

size_t wcslen(const wchar_t *text) {
    return wcsnlen(text, -1);
}

wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count) {
    return memcpy(to, from, count * sizeof *to);
}

wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count) {
    return memmove(to, from, count * sizeof *to);
}

wchar_t *wmemset(wchar_t *memory, wchar_t character, size_t count) {
    for (size_t i = 0; i < count; i++)
        memory[i] = character;
    return memory;
}

wchar_t *wmemchr(const wchar_t *memory, wchar_t character, size_t count) {
    for (; count; count--, memory++)
        if (*memory == character)
            return (wchar_t *)memory;
    return NULL;
}

int wmemcmp(const wchar_t *a, const wchar_t *b, size_t count) {
    for (; count; count--, a++, b++)
        if (*a != *b)
            return *a < *b ? -1 : 1;
    return 0;
}

wchar_t *wcscpy(wchar_t *to, const wchar_t *from) {
    return wmemcpy(to, from, wcslen(from) + 1);
}

wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t count) {
    size_t length = wcsnlen(from, count);
    wmemset(to + length, 0, count - length);
    return wmemcpy(to, from, length);
}

wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t count) {
    size_t length = wcsnlen(from, count);
    wmemcpy(to + wcslen(to), from, length)[length] = 0;
    return to;
}

wchar_t *wcscat(wchar_t *to, const wchar_t *from) {
    return wcsncat(to, from, -1);
}

wchar_t *wcsdup(const wchar_t *text) {
    wchar_t *copy = malloc((wcslen(text) + 1) * sizeof *copy);
    return copy ? wcscpy(copy, text) : NULL;
}

int wcsncmp(const wchar_t *a, const wchar_t *b, size_t count) {
    for (; count && (*a || *b); count--, a++, b++)
        if (*a != *b)
            return *a < *b ? -1 : 1;
    return 0;
}

int wcscmp(const wchar_t *a, const wchar_t *b) {
    return wcsncmp(a, b, -1);
}

int wcscoll(const wchar_t *a, const wchar_t *b) {
    return wcscmp(a, b);
}

int wcsncasecmp(const wchar_t *a, const wchar_t *b, size_t count) {
    for (; count && (*a || *b); count--, a++, b++)
        if (towlower(*a) != towlower(*b))
            return towlower(*a) - towlower(*b);
    return 0;
}

int wcscasecmp(const wchar_t *a, const wchar_t *b) {
    return wcsncasecmp(a, b, -1);
}

size_t wcsxfrm(wchar_t *to, const wchar_t *from, size_t count) {
    size_t length = wcslen(from);
    wmemcpy(to, from, length < count ? length + 1 : count);
    return length;
}

wchar_t *wcschr(const wchar_t *text, wchar_t character) {
    for (; *text != character; text++)
        if (!*text)
            return NULL;
    return (wchar_t *)text;
}

wchar_t *wcsrchr(const wchar_t *text, wchar_t character) {
    for (size_t i = wcslen(text) + 1; i--;)
        if (text[i] == character)
            return (wchar_t *)text + i;
    return NULL;
}

wchar_t *wcsstr(const wchar_t *text, const wchar_t *part) {
    for (size_t length = wcslen(part); wcsncmp(text, part, length) != 0; text++)
        if (!*text)
            return NULL;
    return (wchar_t *)text;
}

size_t wcsspn(const wchar_t *text, const wchar_t *set) {
    size_t length = 0;
    while (text[length] && wcschr(set, text[length]))
        length++;
    return length;
}

size_t wcscspn(const wchar_t *text, const wchar_t *set) {
    size_t length = 0;
    while (!wcschr(set, text[length]))
        length++;
    return length;
}

wchar_t *wcspbrk(const wchar_t *text, const wchar_t *set) {
    text += wcscspn(text, set);
    return *text ? (wchar_t *)text : NULL;
}

wchar_t *wcstok(wchar_t *text, const wchar_t *separators, wchar_t **rest) {
    text = text ? text : *rest;
    if (!text)
        return NULL;
    text += wcsspn(text, separators);
    *rest = wcspbrk(text, separators);
    if (*rest)
        *(*rest)++ = 0;
    return *text ? text : NULL;
}
