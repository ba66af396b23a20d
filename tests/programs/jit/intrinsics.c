// Library functions that the JIT does in line give what the library does, errno included.
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double inputs[] = {0, -0.0, 0.5, -1, 2.5, -2.5, 1e-310, 800, -800, 1e300, INFINITY};

#define SHOW(call)                                            \
    do {                                                      \
        errno = 0;                                            \
        double result = call;                                 \
        printf(" %.12g/%d", isnan(result) ? 7 : result, errno); \
    } while (0)

static void maths(void) {
    for (unsigned i = 0; i < sizeof inputs / sizeof *inputs; i++) {
        double x = inputs[i];
        SHOW(sqrt(x)); SHOW(sqrtf(x)); SHOW(sqrtl(x)); SHOW(fabs(x)); SHOW(fabsl(x));
        SHOW(floor(x)); SHOW(ceil(x)); SHOW(trunc(x)); SHOW(rint(x)); SHOW(floorf(x));
        SHOW(sin(x)); SHOW(cos(x)); SHOW(tan(x)); SHOW(asin(x)); SHOW(acos(x)); SHOW(atan(x));
        SHOW(exp(x)); SHOW(log(x)); SHOW(log2(x)); SHOW(log10(x)); SHOW(tanh(x)); SHOW(round(x));
        SHOW(pow(x, 400.5)); SHOW(atan2(x, 3)); SHOW(hypot(x, 1.7e308));
        SHOW(fmin(x, 1)); SHOW(fmax(x, 1));
        putchar('\n');
    }
}

static void bits(void) {
    for (long long x = 1; x < 1LL << 50; x = x * -777 + 6)
        if (x > -(1LL << 50))
            printf("%d %lld %d %d %d %d %d %d %x %llx\n", abs((short)x), llabs(x),
                   __builtin_popcount(x), __builtin_popcountll(x), __builtin_clz(x | 8),
                   __builtin_clzll(x), __builtin_ctz(x | 64), __builtin_ctzll(x),
                   __builtin_bswap32(x), (unsigned long long)__builtin_bswap64(x));
        else
            break;
}

static void blocks(void) {
    char text[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    float number = 1.5f;
    unsigned bits;
    memcpy(&bits, &number, sizeof bits);
    memmove(text + 3, text, 39);
    puts(memmove(text, text + 2, 21));
    printf("%x %zu %s\n", bits, strlen((char *)memset(text + 7, 0, 11) - 7), text + 18);
}

// Also when `stdout` names another stream.
static void characters(void) {
    int c, total = 0;
    while ((c = total % 3 ? getchar() : getc(stdin)) != EOF) {
        if (c == 'q')
            ungetc('Q', stdin);
        else
            total += putchar(c + 256) + putc('.', stdout);
    }
    FILE *kept = stdout, *other = tmpfile();
    stdout = other;
    for (int i = 0; i < 200000; i++)
        putchar('a' + i % 26);
    stdout = kept;
    rewind(other);
    while ((c = fgetc(other)) != EOF)
        total += c;
    printf("%d\n", total);
}

int main(void) {
    maths();
    bits();
    blocks();
    characters();
    return 0;
}
