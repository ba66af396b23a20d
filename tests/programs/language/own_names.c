// A program may declare for itself what C23 or the library has taken since.
#include <stdio.h>

typedef enum { false, true } bool;
static int nullptr = 1, constexpr = 2, alignas = 3, thread_local = 4, new = 5, class = 6;
static int static_assert(int x) { return x + 1; }
int y1 = 7, index = 8, read[2] = {9}, time = 10;
struct tm { int own; };
static double round(double x) { return x + 100; }

int main(void) {
    bool done = true;
    struct tm moment = {11};
    printf("%d %zu %d\n", done, sizeof(bool), static_assert(nullptr));
    printf("%d %d %d %d %d\n", constexpr, alignas, thread_local, new, class);
    printf("%d %d %d %d %d %g\n", y1, index, read[0], time, moment.own, round(0.5));
    return false;
}
