// What is folded while compiling equals what is computed while running.
#include <limits.h>
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#define BOTH(T, a, op, b) do { volatile T x = a, y = b; \
    printf("%s %s %s: %Lg %Lg\n", #a, #op, #b, (long double)((T)(a) op (T)(b)), \
           (long double)(x op y)); } while (0)

struct pair { char tag; long values[3]; };
static const int width = 6;
static int area = width * 7;
static const double pi = acos(-1.0);
static double turn = 2 * pi;
static int modulus = pow(10, 9) + 7;
static int length = strlen("four");
static const int primes[] = {2, 3, 5};
static int third = primes[2], letter = "abc"[1];
static struct pair pairs[4];
static long *inner = &pairs[2].values[1] + 1;
static long distance = &pairs[3] - pairs;
static char *const name = "name";
static char *rest = name + 1;
static _Bool is_set = &area;
static int by_hand[(size_t)&((struct pair *)0)->values[1]];
enum { CHOSEN = 1 ? 2 : 1 / 0, SHORT_CIRCUIT = 0 && 1 / 0, CAST = (int)3.9 + (char)257 };

int main(void) {
    BOTH(int, -7, /, 2); BOTH(int, -7, %, 2); BOTH(unsigned, -7, /, 2); BOTH(int, -8, >>, 1);
    BOTH(unsigned, -8, >>, 1); BOTH(long, 1, <<, 62); BOTH(unsigned char, 200, +, 100);
    BOTH(unsigned, 1, -, 2); BOTH(unsigned long, -1, >, 1); BOTH(signed char, -1, <, 1);
    BOTH(float, 16777216, +, 1); BOTH(double, 1, /, 3); BOTH(long double, 1, /, 3);
    BOTH(double, 1, /, 0); BOTH(double, NAN, ==, NAN); BOTH(double, NAN, !=, NAN);
    BOTH(__int128, LONG_MAX, *, LONG_MIN); BOTH(_Bool, 2, +, 0.5);
    printf("%d %d %d\n", -1 < 1u, -1L < 1u, (short)-1 < (unsigned short)1);
    printf("%d %.15f %d %d %d %d\n", area, turn, modulus, length, third, letter);
    printf("%td %ld %s %d %zu\n", (char *)inner - (char *)pairs, distance, rest, is_set,
           sizeof by_hand);
    printf("%d %d %d %zu\n", CHOSEN, SHORT_CIRCUIT, CAST, offsetof(struct pair, values[2]));
    volatile double base = 1.1;
    printf("%d %d %d\n", strcmp("a", "d"), strncmp("abz", "aba", 3), memcmp("az", "ab", 1));
    printf("%.17g %.17g %g %g\n", pow(base++, 2), base, sqrt(2), sqrt(-1));
    printf("%.1f %.1f %llu\n", (float)ULLONG_MAX, (double)-1LL, (unsigned long long)1e19);
    return 0;
}
