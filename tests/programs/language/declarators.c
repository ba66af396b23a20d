// Declarators, scopes, linkage and the compatibility of types.
#include <stdio.h>

#define SAME(a, b) printf("%d", __builtin_types_compatible_p(a, b))

typedef int T;
static int twice(int x) { return 2 * x; }
static int (*pick(int which))(int) { return which ? twice : 0; }
static int (*rows(void))[3] { static int grid[2][3] = {{1}, {4, 5}}; return grid; }
static int apply(int(T), T);
static int apply(int f(int), T x) { return (***f)(x); }
static int first(const int values[static const 1]) { return *values; }
int tentative, tentative, later[];
int later[3] = {1, 2, 3};
extern int tentative;
struct forward *pointer;
struct forward { int value; } object = {9};
inline int square(int x) { return x * x; }
extern int square(int);
int aliased(int) __attribute__((alias("square")));
typedef enum sign Sign;
enum sign { MINUS = -1 };
enum color { RED, GREEN = 5, BLUE, };

int main(void) {
    printf("%d %d %d %d\n", pick(1)(4), rows()[1][1], apply(&twice, 21), first(later));
    pointer = &object;
    printf("%d %zu %d %d %d\n", pointer->value, sizeof later, square(3), aliased(4), BLUE);
    {
        T T = 3, tentative = T + 1;
        struct forward { char other[3]; };
        {
            extern int tentative;
            enum { RED = RED + 2 };
            printf("%d %d %zu\n", tentative, RED, sizeof(struct forward));
        }
        printf("%d\n", tentative);
    }
    for (int i = 0; i < 1; i++) {
        long i = 7;
        printf("%ld\n", i);
    }
T:  SAME(int[], int[3]); SAME(int[2], int[3]); SAME(char, signed char); SAME(const int, int);
    SAME(const int *, int *); SAME(enum color, unsigned); SAME(int (*)(), int (*)(int));
    SAME(int (*)(), int (*)(char)); SAME(long, long long); SAME(Sign, int); SAME(void (*)(int[]), void (*)(int *const));
    SAME(__typeof__(1 ? (void *)0 : pointer), struct forward *);
    SAME(__typeof__(1 ? (const void *)pointer : pointer), const void *);
    SAME(__typeof__(1 ? 'a' : 1.f), float); SAME(__typeof__((0, later)), int *);
    long unsigned const static int long spread = 1;
    printf("\n%llu\n", spread);
    return 0;
}
