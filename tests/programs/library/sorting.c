// qsort is stable and compares what glibc compares, in the same order, at every size of item.
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned long comparisons;

static int by_first_byte(const void *a, const void *b) {
    comparisons = comparisons * 1000003 + *(const unsigned char *)a * 256 + *(const unsigned char *)b;
    return *(const unsigned char *)a / 8 - *(const unsigned char *)b / 8;
}

static int scaled(const void *a, const void *b, void *sign) {
    return *(int *)sign * (*(const int *)a - *(const int *)b);
}

static int by_text(const void *a, const void *b) { return strcmp(*(char **)a, *(char **)b); }

struct padded { char key; long rest; };

int main(void) {
    static unsigned char items[300 * 100];
    const int sizes[] = {1, 2, 4, 8, 12, 16, 17, 32, 100}, counts[] = {0, 1, 2, 3, 4, 5, 7, 16, 300};
    for (int s = 0; s < 9; s++) {
        unsigned long digest = 0;
        for (int c = 0; c < 9; c++) {
            for (int i = 0; i < sizes[s] * counts[c]; i++)
                items[i] = rand();
            qsort(items, counts[c], sizes[s], by_first_byte);
            for (int i = 0; i < sizes[s] * counts[c]; i++)
                digest = digest * 31 + items[i];
        }
        unsigned char key = 100, *found = bsearch(&key, items, 300, sizes[s], by_first_byte);
        printf("%d: %lx %lx %td\n", sizes[s], digest, comparisons, found - items);
    }
    int numbers[] = {3, 1, 4, 1, 5}, sign = -1;
    qsort_r(numbers, 5, sizeof *numbers, scaled, &sign);
    printf("%d %d %d\n", numbers[0], numbers[2], numbers[4]);
    const char *words[] = {"pear", "fig", "apple", "plum", "date"};
    qsort(words, 5, sizeof *words, by_text);
    printf("%s %s %s\n", words[0], words[2], words[4]);
    struct padded partly_set[3];
    for (int i = 0; i < 3; i++)
        partly_set[i].key = 90 - 30 * i;
    qsort(partly_set, 3, sizeof *partly_set, by_first_byte);
    printf("%d\n", partly_set[0].key);
}
