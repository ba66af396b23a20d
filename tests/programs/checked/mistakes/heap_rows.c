// mode: check
#include <stdlib.h>

int main(void) {
    int **rows = malloc(2 * sizeof *rows);
    for (int i = 0; i < 2; i++)
        rows[i] = calloc(3, sizeof(int));
    int i = 1, j = 3;
    return rows[i][j]; // fault: out_of_bounds read of rows[1][3]
}
