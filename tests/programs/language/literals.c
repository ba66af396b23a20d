// Constants and their types, escapes, and wide and UTF literals.
#include <stdio.h>
#include <string.h>

#define TYPE(x) _Generic((x), int: "int", unsigned: "unsigned", long: "long", char: "char", \
    unsigned long: "unsigned long", long long: "long long", float: "float", double: "double", \
    unsigned long long: "unsigned long long", long double: "long double", \
    unsigned short: "unsigned short", default: "other")
#define SHOW(x) printf("%s: %s %Lg\n", #x, TYPE(x), (long double)(x))

static void dump(const void *data, size_t size) {
    for (size_t i = 0; i < size; i++)
        printf("%02x", ((const unsigned char *)data)[i]);
    puts("");
}
#define DUMP(s) dump(s, sizeof(s))

int main(void) {
    SHOW(2147483647); SHOW(2147483648); SHOW(0x7fffffff); SHOW(0x80000000); SHOW(0x100000000);
    SHOW(0xffffffffffffffff); SHOW(017777777777); SHOW(020000000000); SHOW(1u); SHOW(1lu);
    SHOW(1LL); SHOW(1ull); SHOW(4294967296u); SHOW(0b1011); SHOW(-2147483648); SHOW(0);
    SHOW(1.); SHOW(.5f); SHOW(1e3L); SHOW(0x1.8p1); SHOW(0x.8P-1f); SHOW(09.5); SHOW(1e-320);
    SHOW('a'); SHOW('\377'); SHOW('\x41'); SHOW('\0'); SHOW('\e'); SHOW('\''); SHOW('"');
    SHOW(L'é'); SHOW(u'€'); SHOW(U'😀'); SHOW(L'\xffffffff');
    DUMP("a\tb\1012\x4g" "\x41" "1"); DUMP("é\u00e9\U0001F600"); DUMP(u8"é"); DUMP(L"a" "é");
    DUMP(u"😀x"); DUMP(U"😀"); DUMP(""); DUMP("a\0b");
    printf("%.20g %.20g %.25Lg\n", 0.1f, 0.1, 0.1L);
    // Rounded once, from the digits, and not through a wider type.
    printf("%a\n", 1.00000005960464477539062500000000000000001f);
    printf("%s %zu %c\n", __func__, sizeof __func__, "abc"[1]);
    return 0;
}
