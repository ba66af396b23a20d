// The builtins, on constants and on values known only while running.
#include <limits.h>
#include <math.h>
#include <stdio.h>

#define BITS(f, x) do { volatile __typeof__(x) v = x; \
    printf(#f " %lld %lld\n", (long long)__builtin_##f(x), (long long)__builtin_##f(v)); } while (0)
#define CHECKED(op, a, b, T) do { T r; int o = __builtin_##op##_overflow(a, b, &r); \
    printf(#op " %s %s " #T ": %d %Lg\n", #a, #b, o, (long double)r); } while (0)
#define TOP ((unsigned __int128)1 << 127)

int main(void) {
    BITS(popcount, -2); BITS(popcountll, -2LL); BITS(clz, 5); BITS(clzl, 5L); BITS(ctz, 48);
    BITS(ctzll, 1LL << 40); BITS(ffs, 8); BITS(ffsll, LLONG_MIN); BITS(parity, 7); BITS(clrsb, -5);
    BITS(clrsbll, 5LL); BITS(bswap16, 0x1234); BITS(bswap32, 0x12345678); BITS(bswap64, 0x0102L);
    CHECKED(add, INT_MAX, 1, int); CHECKED(add, INT_MAX, 1, unsigned); CHECKED(sub, 0u, 1u, int);
    CHECKED(sub, 0, 1, unsigned long); CHECKED(mul, UINT_MAX, UINT_MAX, int);
    CHECKED(mul, ULONG_MAX, ULONG_MAX, long); CHECKED(mul, LONG_MIN, -1, unsigned long);
    CHECKED(add, 200, 100, unsigned char); CHECKED(smul, 65536, 65536, int);
    CHECKED(uaddll, -1, 1, unsigned long long); CHECKED(mul, TOP, 2, unsigned __int128);
    CHECKED(mul, TOP, -1, __int128); CHECKED(add, TOP, -1, __int128); CHECKED(sub, 1, TOP, __int128);
    CHECKED(add, TOP, TOP, unsigned __int128); CHECKED(sub, -1, TOP, __int128);
    printf("%d\n", __builtin_mul_overflow_p(1 << 20, 1 << 20, 0));

    double values[] = {0, -0.0, 1, 1e-310, INFINITY, -INFINITY, NAN};
    for (int i = 0; i < 7; i++) {
        double x = values[i];
        printf("%d %d %d %d %d %d %d %d\n", __builtin_isnan(x), __builtin_isinf_sign(x),
               __builtin_isfinite(x), __builtin_isnormal(x), !!__builtin_signbit((long double)x),
               __builtin_fpclassify(0, 1, 2, 3, 4, x), __builtin_isunordered(x, 1.f),
               __builtin_islessgreater(x, 1.0));
    }
    int n = 3;
    char *scratch = __builtin_alloca(n + 1);
    __builtin_strcpy(scratch, "abc");
    printf("%ld %d %d %zu %s\n", __builtin_expect(n, 0), __builtin_constant_p(2 * 3),
           __builtin_constant_p(*scratch + printf("no")), sizeof __builtin_choose_expr(0, 1, 1.0), scratch);
    return 0;
}
