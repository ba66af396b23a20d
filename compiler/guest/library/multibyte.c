// Conversions between bytes and wide characters, for stdlib.h, wchar.h and uchar.h.
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <uchar.h>
#include <wchar.h>

// Both fail with -1 and EILSEQ. Decoding gives -2 for bytes that only begin a character.
int __cloche_encode(char *bytes, unsigned int character);
int __cloche_decode(unsigned long bytes, int count);

#define INVALID ((size_t)-1)
#define INCOMPLETE ((size_t)-2)
#define FROM_EARLIER ((size_t)-3)

// A state holds __count bytes of a character in __value, or with this count a surrogate.
enum { HOLDS_SURROGATE = -1, MOST_HELD_BYTES = 4 };

int mbsinit(const mbstate_t *state) {
    return !state || !state->__count;
}

size_t mbrtowc(wchar_t *character, const char *bytes, size_t size, mbstate_t *state) {
    static mbstate_t shared;
    state = state ? state : &shared;
    if (!bytes)
        return mbrtowc(NULL, "", 1, state);
    int count = state->__count & 7, decoded = -2;
    unsigned long held = count ? state->__value : 0;
    size_t used = 0;
    while (decoded == -2 && used < size) {
        held |= (unsigned long)(unsigned char)bytes[used++] << 8 * count++;
        decoded = __cloche_decode(held, count);
    }
    *state = (mbstate_t){decoded == -2 && count <= MOST_HELD_BYTES ? count : 0, held};
    if (decoded < 0)
        return decoded;
    if (character)
        *character = decoded;
    return decoded ? used : 0;
}

size_t mbrlen(const char *bytes, size_t size, mbstate_t *state) {
    static mbstate_t shared;
    return mbrtowc(NULL, bytes, size, state ? state : &shared);
}

int mbtowc(wchar_t *character, const char *bytes, size_t size) {
    size_t used = bytes ? mbrtowc(character, bytes, size, &(mbstate_t){0}) : 0;
    return used >= INCOMPLETE ? -1 : (int)used;
}

int mblen(const char *bytes, size_t size) {
    return mbtowc(NULL, bytes, size);
}

size_t wcrtomb(char *bytes, wchar_t character, mbstate_t *state) {
    (void)state;
    return bytes ? __cloche_encode(bytes, character) : 1;
}

int wctomb(char *bytes, wchar_t character) {
    return bytes ? __cloche_encode(bytes, character) : 0;
}

wint_t btowc(int byte) {
    return (unsigned)byte < 128 ? (wint_t)byte : WEOF;
}

int wctob(wint_t character) {
    return character < 128 ? (int)character : EOF;
}

size_t mbsrtowcs(wchar_t *wide, const char **text, size_t count, mbstate_t *state) {
    mbstate_t copy = state ? *state : (mbstate_t){0};
    const char *next = *text;
    size_t done = 0;
    for (; !wide || done < count; done++) {
        size_t used = mbrtowc(wide ? wide + done : NULL, next, MB_LEN_MAX, &copy);
        if (used == INVALID) {
            done = INVALID;
            break;
        }
        next = used ? next + used : NULL;
        if (!next)
            break;
    }
    if (wide) {
        *text = next;
        if (state)
            *state = copy;
    }
    return done;
}

size_t wcsrtombs(char *text, const wchar_t **wide, size_t size, mbstate_t *state) {
    const wchar_t *next = *wide;
    size_t done = 0;
    while (next && (!text || done < size)) {
        char bytes[MB_LEN_MAX];
        size_t count = wcrtomb(bytes, *next, state);
        if (count == INVALID || (text && done + count > size)) {
            done = count == INVALID ? INVALID : done;
            break;
        }
        if (text)
            memcpy(text + done, bytes, count);
        done += *next ? count : 0;
        next = *next ? next + 1 : NULL;
    }
    if (text)
        *wide = next;
    return done;
}

size_t mbstowcs(wchar_t *wide, const char *text, size_t count) {
    return mbsrtowcs(wide, &text, count, NULL);
}

size_t wcstombs(char *text, const wchar_t *wide, size_t size) {
    return wcsrtombs(text, &wide, size, NULL);
}

size_t mbrtoc32(char32_t *character, const char *bytes, size_t size, mbstate_t *state) {
    static mbstate_t shared;
    return mbrtowc((wchar_t *)character, bytes, size, state ? state : &shared);
}

size_t c32rtomb(char *bytes, char32_t character, mbstate_t *state) {
    return wcrtomb(bytes, character, state);
}

size_t mbrtoc16(char16_t *character, const char *bytes, size_t size, mbstate_t *state) {
    static mbstate_t shared;
    state = state ? state : &shared;
    wchar_t unit = 0;
    size_t used = FROM_EARLIER;
    if (state->__count == HOLDS_SURROGATE) {
        unit = state->__value;
        state->__count = 0;
    } else if ((used = mbrtowc(&unit, bytes, size, state)) >= INCOMPLETE) {
        return used;
    } else if (unit > 0xffff) {
        *state = (mbstate_t){HOLDS_SURROGATE, 0xdc00 | (unit & 0x3ff)};
        unit = 0xd800 | (unit - 0x10000) >> 10;
    }
    if (character && bytes)
        *character = unit;
    return used;
}

size_t c16rtomb(char *bytes, char16_t character, mbstate_t *state) {
    static mbstate_t shared;
    state = state ? state : &shared;
    wchar_t whole = character;
    if (state->__count == HOLDS_SURROGATE) {
        // Without its second half the first is left for wcrtomb to refuse.
        whole = character >> 10 == 0xdc00 >> 10
                    ? 0x10000 + ((state->__value & 0x3ff) << 10 | (character & 0x3ff))
                    : state->__value;
        state->__count = 0;
    } else if (bytes && character >> 10 == 0xd800 >> 10) {
        *state = (mbstate_t){HOLDS_SURROGATE, character};
        return 0;
    }
    return wcrtomb(bytes, whole, state);
}
