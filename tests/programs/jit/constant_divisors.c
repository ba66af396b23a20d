// Dividing by a constant gives what dividing by a variable does, at the edges of each type and of
// the ranges that the JIT can prove.
#include <stdio.h>
#include <stdlib.h>

typedef unsigned long ulong;
static int checks, failures;
static long zero; // that the JIT cannot see through

#define BY(Type, n, d)                                                    \
    checks++;                                                             \
    failures += (n) / (Type)(d) != (n) / (Type)((d) + zero) ||            \
                (n) % (Type)(d) != (n) % (Type)((d) + zero);
#define BY_ALL(Type, n)                                                                    \
    BY(Type, n, 2) BY(Type, n, 3) BY(Type, n, 7) BY(Type, n, 10) BY(Type, n, 64)           \
    BY(Type, n, 641) BY(Type, n, -2) BY(Type, n, -7) BY(Type, n, -64) BY(Type, n, 998244353) \
    BY(Type, n, 1000000007) BY(Type, n, 2147483647) BY(Type, n, 2147483648)                \
    BY(Type, n, 4294967297) BY(Type, n, 1000000000000000003) BY(Type, n, 0x7ffffffffffffffd)
#define CHECKER(Type)                   \
    static void check_##Type(Type n) {  \
        BY_ALL(Type, n)                 \
        if (n > 0) { BY_ALL(Type, n) }  \
        BY_ALL(Type, n & 0xffff)        \
        BY_ALL(Type, n & 0x3fffffff)    \
    }

CHECKER(int)
CHECKER(unsigned)
CHECKER(long)
CHECKER(ulong)

int main(void) {
    static const ulong factors[] = {1, 7, 641, 1000000007, 998244353, 1000000000000000003};
    zero = atol("0");
    for (int shift = 0; shift < 64; shift++) {
        for (int i = 0; i < 6; i++) {
            for (int near = -1; near <= 1; near++) {
                ulong n = (1UL << shift) / factors[i] * factors[i] + near;
                for (int turn = 0; turn < 2; turn++, n = -n) {
                    check_int((int)n);
                    check_unsigned((unsigned)n);
                    check_long((long)n);
                    check_ulong(n);
                }
            }
        }
    }
    // A counter that starts below zero, or runs down through it, is not known to be positive.
    long sum = 0;
    for (int i = 20; i > -20; i--)
        sum = sum * 3 % 1000003 + i / 4 + i % 8;
    for (int i = 0, j = 5; i < 40; i++, j -= i & 1)
        sum += (i - 3) % 4 + j / 2;
    printf("%d of %d wrong, %ld\n", failures, checks, sum);
    return 0;
}
