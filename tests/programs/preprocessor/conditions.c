// Every #error here is in a group that has to be skipped.
#include <limits.h>
#include <stdint.h>

#define TWO 2
#define IS_DEFINED defined(TWO)
#if 1 + TWO * 3 != 7 || (1 ? 2 : 3) != 2 || (0 ? 1 : 0 ? 2 : 3) != 3 || 7 / -2 != -3 || 7 % -2 != 1
#error arithmetic
#endif
#if -1 < 0u || !(-1 < 0) || -1 >> 63 != -1 || ~0u >> 63 != 1 || (1 ? -1 : 0u) < 0 || 1 << 62 < 0
#error signedness
#endif
#if 0x10 != 020 || 0b11 != 3 || 10ULL != 10l || 18446744073709551615u != -1
#error literals
#endif
#if 'a' != 97 || '\n' != 10 || '\377' != -1 || '\x41' != 'A' || L'\xff' != 255 || 'ab' != 0x6162
#error characters
#endif
#if (0 && 1 / 0) || !(1 || 1 / 0) || (1 ? 0 : 1 % 0) || unknown || !IS_DEFINED || !defined TWO
#error logic
#endif
#if INT_MAX != 2147483647 || SIZE_MAX < UINT32_MAX || CHAR_MIN != -128 || __GNUC__ != 12
#error limits
#endif
#if !__has_include(<stdio.h>) || __has_include("absent.h") || !defined __has_include
#error __has_include
#endif
#if !__has_attribute(packed) || __has_attribute(pack) || !__has_builtin(__builtin_expect)
#error features
#endif
#ifdef EOF
#error a macro of a header that was not included
#endif

#if 0
It's no matter what is here: @ ` "
#if garbage (
#else
#nonsense
#endif
#elif TWO == 1
#error first
#elifdef TWO
#define CHOSEN 40
#elif 1 / 0
#else
#error last
#endif

#pragma push_macro("TWO")
#undef TWO
#define TWO 5
enum { INNER = TWO };
_Pragma("pop_macro(\"TWO\")")
#
#pragma GCC optimize("O3")
#pragma unheard of

#pragma pack(push, 2)
struct packed_by_two { char c; long l; };
#pragma pack(pop)
struct natural { char c; long l; };
_Static_assert(sizeof(struct packed_by_two) == 10 && sizeof(struct natural) == 16, "pack");

int main(void) {
    return CHOSEN + INNER + TWO; // exit: 47
}
