// Textbook recursion: Fibonacci, Ackermann, Hanoi, subset sums and permutations.
#include <stdio.h>

static int weights[26], order[11];
static long long moves;

static long long fibonacci(int n) {
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

static int ackermann(int m, int n) {
    if (m == 0)
        return n + 1;
    return n == 0 ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1));
}

static void hanoi(int disks, int from, int to, int spare) {
    if (disks == 0)
        return;
    hanoi(disks - 1, from, spare, to);
    moves += from * 3 + to;
    hanoi(disks - 1, spare, to, from);
}

static int subsets(int index, int left) {
    if (left == 0)
        return 1;
    if (index == 26 || left < 0)
        return 0;
    return subsets(index + 1, left - weights[index]) + subsets(index + 1, left);
}

static void swap(int *a, int *b) {
    int held = *a;
    *a = *b;
    *b = held;
}

static int derangements(int k, int n) {
    if (k == n)
        return 1;
    int count = 0;
    for (int i = k; i < n; i++) {
        swap(&order[k], &order[i]);
        if (order[k] != k)
            count += derangements(k + 1, n);
        swap(&order[k], &order[i]);
    }
    return count;
}

int main(int argc, char **argv) {
    (void)argv;
    for (int i = 0; i < 26; i++)
        weights[i] = 3 + i * i % 41;
    for (int i = 0; i < 11; i++)
        order[i] = i;
    hanoi(23 + argc, 0, 2, 1);
    printf("%lld %d %lld ", fibonacci(36 + argc), ackermann(2 + argc, 8), moves);
    printf("%d %d\n", subsets(0, 230), derangements(0, 10 + argc));
    return 0;
}
