// A program's own definitions win, and do not change what the library does.
#include <stdio.h>
#include <stdlib.h>

int rand(void) { return 4; }
int time = 3, index = 2;
static int strlen(int n) { return n; }
int __attribute__((weak)) absent(void);

static int compare(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

int main(void) {
    int values[] = {rand(), time, index, strlen(1)};
    qsort(values, 4, sizeof *values, compare);
    printf("%d %d %d %d %d\n", values[0], values[1], values[2], values[3], !absent);
}
