// Classes and widths of wide characters, from the traits in vm/libc/unicode.h.
#include <string.h>
#include <wchar.h>
#include <wctype.h>

int __cloche_character_traits(wint_t character);

enum { UPPER = 1, LOWER = 2, ALPHA = 4, SPACE = 8, PRINT = 16, GRAPH = 32, BLANK = 64 };
enum { CONTROL = 128, PUNCTUATION = 256, WIDTH_SHIFT = 9 };

#define TEST(name, trait)                                           \
    int name(wint_t character) {                                    \
        return (__cloche_character_traits(character) & trait) != 0; \
    }

TEST(iswalpha, ALPHA)
TEST(iswblank, BLANK)
TEST(iswcntrl, CONTROL)
TEST(iswgraph, GRAPH)
TEST(iswlower, LOWER)
TEST(iswprint, PRINT)
TEST(iswpunct, PUNCTUATION)
TEST(iswspace, SPACE)
TEST(iswupper, UPPER)

int iswdigit(wint_t character) {
    return character - '0' < 10;
}

int iswxdigit(wint_t character) {
    return iswdigit(character) || (character | 32) - 'a' < 6;
}

int iswalnum(wint_t character) {
    return iswdigit(character) || iswalpha(character);
}

static const struct {
    char name[8];
    int (*test)(wint_t character);
} classes[] = {
    {"alnum", iswalnum}, {"alpha", iswalpha}, {"blank", iswblank}, {"cntrl", iswcntrl},
    {"digit", iswdigit}, {"graph", iswgraph}, {"lower", iswlower}, {"print", iswprint},
    {"punct", iswpunct}, {"space", iswspace}, {"upper", iswupper}, {"xdigit", iswxdigit},
};
enum { CLASS_COUNT = sizeof classes / sizeof classes[0] };

wctype_t wctype(const char *name) {
    for (int i = 0; i < CLASS_COUNT; i++)
        if (strcmp(classes[i].name, name) == 0)
            return i + 1;
    return 0;
}

int iswctype(wint_t character, wctype_t class) {
    return class - 1 < CLASS_COUNT && classes[class - 1].test(character);
}

static const int to_lower, to_upper;

wctrans_t wctrans(const char *name) {
    return strcmp(name, "tolower") == 0   ? &to_lower
           : strcmp(name, "toupper") == 0 ? &to_upper
                                          : NULL;
}

wint_t towctrans(wint_t character, wctrans_t mapping) {
    if (mapping == &to_lower)
        return towlower(character);
    return mapping == &to_upper ? towupper(character) : character;
}

int wcwidth(wchar_t character) {
    int traits = __cloche_character_traits(character);
    return traits & PRINT || !character ? traits >> WIDTH_SHIFT : -1;
}

int wcswidth(const wchar_t *text, size_t count) {
    int total = 0;
    for (; count && *text; count--) {
        int width = wcwidth(*text++);
        if (width < 0)
            return -1;
        total += width;
    }
    return total;
}
