// Nested functions see the locals of the calls that enclose them.
#include <stdio.h>
#include <stdlib.h>

static int depth_sum(int depth) {
    int own = depth * 10;
    int visit(void) {
        int below = depth ? depth_sum(depth - 1) : 0;
        return below + own++;
    }
    if (depth == 1)
        return visit() + own;
    return visit();
}

int main(void) {
    int n = 4, direction = -1, values[n], calls = 0;
    auto int is_even(int);
    int is_odd(int x) { return x && is_even(x - 1); }
    int is_even(int x) { calls++; return !x || is_odd(x - 1); }
    void fill(void) {
        void set(int i) { values[i] = i * i; }
        for (size_t i = 0; i < sizeof values / sizeof *values; i++)
            set(i);
    }
    int last(int grid[][n / 2]) { return grid[1][1]; }
    int compare(const void *a, const void *b) { return direction * (*(int *)a - *(int *)b); }
    fill();
    printf("%d\n", last((void *)values));
    qsort(values, n, sizeof *values, compare);
    int even = is_even(6);
    printf("%d %d %d %d %d\n", values[0], values[3], even, calls, depth_sum(3));
}
