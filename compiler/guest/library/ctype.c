// Classes of characters. As in glibc, a test that holds returns its class's bit rather than 1.
#include <ctype.h>

enum {
    BLANK = 1,
    CONTROL = 2,
    PUNCTUATION = 4,
    ALPHANUMERIC = 8,
    UPPER = 0x100,
    LOWER = 0x200,
    ALPHA = 0x400,
    DIGIT = 0x800,
    HEX = 0x1000,
    SPACE = 0x2000,
    PRINT = 0x4000,
    GRAPH = 0x8000,
    MARK = PRINT | GRAPH | PUNCTUATION,
    LETTER = PRINT | GRAPH | ALPHANUMERIC | ALPHA,
};

// Indexed by the low byte, which for EOF and for a negative char is in no class.
static const unsigned short classes[256] = {
    [0 ... 8] = CONTROL,
    ['\t'] = CONTROL | SPACE | BLANK,
    ['\n' ... '\r'] = CONTROL | SPACE,
    [14 ... 31] = CONTROL,
    [' '] = PRINT | SPACE | BLANK,
    ['!' ... '/'] = MARK,
    ['0' ... '9'] = PRINT | GRAPH | ALPHANUMERIC | DIGIT | HEX,
    [':' ... '@'] = MARK,
    ['A' ... 'F'] = LETTER | UPPER | HEX,
    ['G' ... 'Z'] = LETTER | UPPER,
    ['[' ... '`'] = MARK,
    ['a' ... 'f'] = LETTER | LOWER | HEX,
    ['g' ... 'z'] = LETTER | LOWER,
    ['{' ... '~'] = MARK,
    [127] = CONTROL,
};

#define TEST(name, class)                                 \
    int name(int character) {                             \
        return classes[(unsigned char)character] & class; \
    }

TEST(isalnum, ALPHANUMERIC)
TEST(isalpha, ALPHA)
TEST(isblank, BLANK)
TEST(iscntrl, CONTROL)
TEST(isdigit, DIGIT)
TEST(isgraph, GRAPH)
TEST(islower, LOWER)
TEST(isprint, PRINT)
TEST(ispunct, PUNCTUATION)
TEST(isspace, SPACE)
TEST(isupper, UPPER)
TEST(isxdigit, HEX)

int isascii(int character) {
    return (unsigned)character < 128;
}

int toascii(int character) {
    return character & 127;
}

// glibc's tables turn a negative char, but not EOF, into the same byte unsigned.
#define UNSIGNED(character) ((character) + (((unsigned)(character) + 128 < 127) << 8))

int tolower(int character) {
    return UNSIGNED(character) + (((unsigned)character - 'A' < 26) << 5);
}

int toupper(int character) {
    return UNSIGNED(character) - (((unsigned)character - 'a' < 26) << 5);
}
