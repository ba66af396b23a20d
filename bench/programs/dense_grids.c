// Loops over whole arrays: heat diffusion, a product of matrices on the heap, and counting.
#include <stdio.h>
#include <stdlib.h>

#define SIDE 514
#define TEXT_BYTES (1 << 20)

typedef struct {
    int size;
    double **rows;
} Matrix;

static unsigned seed = 1;

static unsigned next(void) {
    return (seed = seed * 1664525u + 1013904223u) >> 12;
}

static float diffuse(int steps) {
    static float now[SIDE][SIDE], then[SIDE][SIDE];
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++)
            now[i][j] = next() % 100 + 1;
    while (steps--) {
        for (int i = 1; i < SIDE - 1; i++)
            for (int j = 1; j < SIDE - 1; j++)
                then[i][j] =
                    0.25f * (now[i - 1][j] + now[i + 1][j] + now[i][j - 1] + now[i][j + 1]);
        for (int i = 1; i < SIDE - 1; i++)
            for (int j = 1; j < SIDE - 1; j++)
                now[i][j] = then[i][j];
    }
    return now[99][99];
}

static Matrix random_matrix(int size, int bound) {
    Matrix matrix = {size, malloc(size * sizeof *matrix.rows)};
    for (int i = 0; i < size; i++) {
        matrix.rows[i] = malloc(size * sizeof **matrix.rows);
        for (int j = 0; j < size; j++)
            matrix.rows[i][j] = next() % bound;
    }
    return matrix;
}

static void add_product(Matrix *sum, const Matrix *a, const Matrix *b) {
    for (int i = 0; i < a->size; i++)
        for (int k = 0; k < a->size; k++)
            for (int j = 0; j < a->size; j++)
                sum->rows[i][j] += a->rows[i][k] * b->rows[k][j];
}

static long count_letters(int rounds) {
    static char text[TEXT_BYTES];
    long total = 0;
    for (int i = 0; i < TEXT_BYTES; i++)
        text[i] = 'a' + next() % 26;
    for (int round = 0; round < rounds; round++) {
        char letter = 'a' + round % 26;
        int count = 0;
        for (int i = 0; i < TEXT_BYTES; i++)
            if (text[i] == letter)
                count++;
        total += (long)count * round;
    }
    return total;
}

int main(void) {
    Matrix a = random_matrix(500, 9), b = random_matrix(500, 7), sum = random_matrix(500, 1);
    add_product(&sum, &a, &b);
    float heat = diffuse(400);
    printf("%f %f %ld\n", sum.rows[5][7], heat, count_letters(250));
    return 0;
}
