// Pascal's triangle: an array of pointers to rows of
// different lengths.
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int height = 5;
    int **rows = malloc(height * sizeof *rows);

    for (int r = 0; r < height; r++) {
        rows[r] = malloc((r + 1) * sizeof **rows);
        rows[r][0] = rows[r][r] = 1;
        for (int c = 1; c < r; c++)
            rows[r][c] = rows[r - 1][c - 1] + rows[r - 1][c];
    }
    for (int r = 0; r < height; r++) {
        for (int c = 0; c <= r; c++)
            printf("%d ", rows[r][c]);
        printf("\n");
        free(rows[r]);
    }
    free(rows);
    return 0;
}
