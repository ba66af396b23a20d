// Sizes, alignments and bit positions, as the System V ABI and gcc have them.
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#define SIZE(T) printf("%s: %zu %zu\n", #T, sizeof(T), _Alignof(T))
#define BITS(T, member) do { T v; memset(&v, 0, sizeof v); v.member = -1; printf(#T "." #member " "); \
    for (size_t i = 0; i < sizeof v; i++) printf("%02x", ((unsigned char *)&v)[i]); \
    printf(" %lld\n", (long long)v.member); } while (0)

struct plain { char c; double d; short s; };
struct fields { char c; int a : 5, b : 20, c2 : 9; long d : 40; unsigned e : 1; };
struct breaks { char a : 3; int : 0; char b : 3; long : 7; };
struct __attribute__((packed)) packed { char c; int i; long l : 61; short s : 9; };
struct member_packed { char c; int i __attribute__((packed)); short s; };
struct aligned { char c; _Alignas(32) char d; } __attribute__((aligned(64)));
#pragma pack(push, 2)
struct pragma { char c; long l; int a : 30, b : 30; };
#pragma pack(pop)
union mixed { char c[5]; int i; int : 17; };
struct flexible { short n; long rest[]; };
struct nested { int a; struct { char b; union { long c; char d; }; }; };
struct empty {};
typedef int wide_int __attribute__((aligned(16)));
typedef unsigned half __attribute__((mode(HI)));
enum small { ONE = 1 } __attribute__((packed));
enum large { HUGE_VALUE = 1L << 40 };
enum negative { MINUS = -1 };
struct flags { enum small kind : 2; _Bool on : 1; unsigned long big : 40; unsigned full : 32; };

int main(void) {
    SIZE(struct plain); SIZE(struct fields); SIZE(struct breaks); SIZE(struct packed);
    SIZE(struct member_packed); SIZE(struct aligned); SIZE(struct pragma); SIZE(union mixed);
    SIZE(struct flexible); SIZE(struct nested); SIZE(struct empty); SIZE(wide_int); SIZE(half);
    SIZE(enum small); SIZE(enum large); SIZE(long double); SIZE(__int128); SIZE(float _Complex);
    SIZE(int[3][5]); SIZE(int (*)[5]); SIZE(struct flags);
    BITS(struct fields, a); BITS(struct fields, b); BITS(struct fields, c2); BITS(struct fields, d);
    BITS(struct fields, e); BITS(struct breaks, b); BITS(struct packed, l); BITS(struct packed, s);
    BITS(struct pragma, b); BITS(struct flags, on); BITS(struct flags, big);
    printf("%zu %zu\n", offsetof(struct nested, d), offsetof(struct aligned, d));
    printf("%d %d\n", (enum large)-1 > 0, (enum negative)-1 > 0);

    static char before, kept[17];
    char odd, own[] = "sixteen and more";
    printf("%d %zu\n", ((size_t)kept | (size_t)own) % 16 == 0 && &before != &odd, sizeof(char[1L << 62]));

    struct flags f = {ONE, 2, 0xffffffffff, 0};
    printf("%d %d %d\n", f.on, f.kind - 2 < 0, f.full - 1 < 0);
    printf("%lx %lx\n", (unsigned long)(f.big + 1), (unsigned long)(f.big << 8));
    printf("%d\n", (f.kind += 4));
    return 0;
}
