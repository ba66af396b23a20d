// Variable-length arrays: when their sizes are worked out, and how long they last.
#include <stdio.h>

static int trace(int n, int matrix[n][n]) {
    int sum = 0;
    n = 0; // the parameter's type keeps the length that it had on entry
    for (size_t i = 0; i < sizeof *matrix / sizeof **matrix; i++)
        sum += matrix[i][i];
    return sum + n;
}
static int corner(int, int, int[*][*]);
static int corner(int rows, int columns, int grid[rows][columns]) { return grid[rows - 1][columns - 1]; }

int main(void) {
    int n = 3, grid[n][n], mixed[2][n][4];
    for (int i = 0; i < n * n; i++)
        grid[i / n][i % n] = i;
    printf("%d %d %zu %zu\n", trace(n, grid), corner(n, n, grid), sizeof mixed, sizeof mixed[0]);

    typedef char Row[n++];
    Row row;
    printf("%zu %zu %d\n", sizeof(Row), sizeof row, n);
    int (*cursor)[3] = grid, (*moving)[n - 1] = grid;
    moving++;
    moving += 1;
    printf("%d %td %d\n", (*moving)[1], moving - grid, cursor[1][0]);
    size_t size = sizeof(int[n++]);
    printf("%zu %d\n", size, n);
    size = sizeof *moving--;
    printf("%zu %d %d\n", size, **moving, ((int (*)[n - 3])grid)[2][1]);

    long total = 0;
    for (int round = 0; round < 2000; round++) {
        char large[100000 + round];
        large[round] = 1;
        if (round % 2)
            continue;
        total += large[round];
    }
    printf("%ld\n", total);
    return 0;
}
