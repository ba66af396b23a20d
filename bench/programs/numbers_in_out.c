// Reads a million numbers with scanf and writes their running sums with printf.
// With an argument, prints its input.
#include <stdio.h>

int main(int argc, char **argv) {
    int n = 1000000;
    if (argc > 1 && argv[1]) {
        unsigned seed = 4711;
        printf("%d\n", n);
        for (int i = 0; i < n; i++) {
            seed = seed * 1664525u + 1013904223u;
            printf("%d\n", (int)(seed >> 14) - 131000);
        }
        return 0;
    }
    int sum = 0;
    if (scanf("%d", &n) != 1)
        return 1;
    for (int i = 0; i < n; i++) {
        int x;
        if (scanf("%d", &x) != 1)
            return 1;
        sum = (sum + x) % 100000;
        printf("%d\n", sum);
    }
    return 0;
}
