// Matrix powers modulo a prime, and products and elimination on allocated rows of doubles.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define MOD 1000000007
#define K 60

typedef struct {
    long long at[K][K];
} Matrix;

static Matrix times(const Matrix *a, const Matrix *b) {
    Matrix c = {0};
    for (int i = 0; i < K; i++)
        for (int k = 0; k < K; k++)
            for (int j = 0; j < K; j++)
                c.at[i][j] = (c.at[i][j] + a->at[i][k] * b->at[k][j]) % MOD;
    return c;
}

static double **random_rows(int n) {
    double **rows = malloc(n * sizeof *rows);
    for (int i = 0; i < n; i++) {
        rows[i] = malloc(n * sizeof **rows);
        for (int j = 0; j < n; j++)
            rows[i][j] = rand() % 2001 / 1000.0 - 1;
    }
    return rows;
}

static double log_determinant(double **a, int n) {
    double sum = 0;
    for (int column = 0; column < n; column++) {
        int pivot = column;
        for (int i = column + 1; i < n; i++)
            if (fabs(a[i][column]) > fabs(a[pivot][column]))
                pivot = i;
        double *row = a[pivot];
        a[pivot] = a[column];
        a[column] = row;
        sum += log(fabs(row[column]));
        for (int i = column + 1; i < n; i++) {
            double factor = a[i][column] / row[column];
            for (int j = column; j < n; j++)
                a[i][j] -= factor * row[j];
        }
    }
    return sum;
}

int main(int argc, char **argv) {
    (void)argv;
    static Matrix base, result;
    for (int i = 0; i < K; i++) {
        result.at[i][i] = 1;
        for (int j = 0; j < K; j++)
            base.at[i][j] = rand() % 10;
    }
    for (long long e = 999999999999999999; e; e /= 2) {
        if (e % 2)
            result = times(&result, &base);
        base = times(&base, &base);
    }
    int n = 499 + argc;
    double **a = random_rows(n), **b = random_rows(n), **c = random_rows(n);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i][j] += a[i][k] * b[k][j];
    printf("%lld %.4f\n", result.at[1][2], log_determinant(c, n));
    return 0;
}
