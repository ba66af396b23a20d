// Sorts numbers, records and strings with qsort.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define N 300000

typedef struct {
    long long score;
    int id, group;
    double time;
} Record;

static int numbers[4 * N];
static Record records[N];
static char names[N / 2][12];

static int by_value(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static int by_score(const void *a, const void *b) {
    const Record *x = a, *y = b;
    if (x->score != y->score)
        return x->score > y->score ? -1 : 1;
    return x->id - y->id;
}

static int by_name(const void *a, const void *b) {
    return strcmp(a, b);
}

int main(void) {
    srand(7);
    for (int i = 0; i < 4 * N; i++)
        numbers[i] = rand() % 1000000000;
    for (int i = 0; i < N; i++)
        records[i] = (Record){rand() % 50000, i, i % 7, i * 0.5};
    for (int i = 0; i < N / 2; i++)
        for (int j = 0; j < 8; j++)
            names[i][j] = 'a' + rand() % 26;
    qsort(numbers, 4 * N, sizeof(int), by_value);
    qsort(records, N, sizeof(Record), by_score);
    qsort(names, N / 2, sizeof names[0], by_name);
    printf("%d %d %s\n", numbers[N], records[N / 3].id, names[N / 5]);
    return 0;
}
