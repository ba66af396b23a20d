// mode: unchecked
// Arguments past the registers, wide values, and calls through pointers of the wrong type.
#include <stdio.h>
#include <stdlib.h>

static long double many(int depth, long a, double b, __int128 c, float d, long double e, long f,
                        long g, long h, long i, long j, __int128 k, double l, double m, double n,
                        double o, double p, double q, double r, char s) {
    if (depth)
        return many(depth - 1, f, r, k, d * 2, e / 3, g, h, i, j, a, c, m, n, o, p, q, b, l, s + 1) + e;
    return a - b + (long)(c >> 60) * d + e + f * 2 + g * 3 + h * 4 + i * 5 + j * 6 + (long)k + l * 7 +
           m * 8 + n * 9 + o * 10 + p * 11 + q * 12 + r * 13 + s;
}

static __int128 doubled(__int128 x, int times) {
    return times ? doubled(x + x, times - 1) + 1 : x;
}

static int second(int a, int b) { return b - a; }
static double mixed(double x, int n) { return x * n; }

int main(void) {
    __typeof__(many) *volatile pointers[] = {many};
    for (int depth = 0; depth < 7; depth += 3)
        printf("%.6Lf\n", pointers[depth / 9](depth, 1, 2, (__int128)3 << 70, 4, 5, 6, 7, 8, 9, 10, 11, 12,
                                      13, 14, 15, 16, 17, 18, 19));
    __int128 big = doubled(3, 100);
    printf("%lx %lx\n", (long)(big >> 64), (long)big);

    void (*wrong[])(void) = {(void (*)(void))second, (void (*)(void))mixed, (void (*)(void))abs};
    for (int i = 0; i < 3; i++) {
        if (i == 1)
            printf("%g\n", ((double (*)(int, double))wrong[i])(3, 1.5));
        else
            printf("%d\n", ((int (*)(long, double, long, long))wrong[i])(-5, 0.5, 8, 99));
    }
    return 0;
}
