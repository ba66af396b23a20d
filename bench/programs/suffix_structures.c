// A suffix array by doubling with counting sorts, a trie of substrings, and rolling hashes.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define N 300000

static char text[N + 1];
static int order[N], rank[2 * N], spare[2 * N], count[N + 1], child[2 * N][4], nodes = 1;

static void sort_suffixes(int n) {
    int *x = rank, *y = spare, classes = 128;
    for (int i = 0; i < n; i++) {
        x[i] = text[i];
        order[i] = i;
    }
    for (int k = 0; k < n; k = k ? 2 * k : 1) {
        int p = 0;
        for (int i = n - k; i < n; i++)
            y[p++] = i;
        for (int i = 0; i < n; i++)
            if (order[i] >= k)
                y[p++] = order[i] - k;
        memset(count, 0, (classes + 1) * sizeof(int));
        for (int i = 0; i < n; i++)
            count[x[i]]++;
        for (int i = 1; i <= classes; i++)
            count[i] += count[i - 1];
        for (int i = n - 1; i >= 0; i--)
            order[--count[x[y[i]]]] = y[i];
        int *old = x;
        x = y;
        y = old;
        x[order[0]] = classes = 1;
        for (int i = 1; i < n; i++) {
            int a = order[i - 1], b = order[i];
            x[b] = y[a] == y[b] && y[a + k] == y[b + k] ? classes : ++classes;
        }
    }
}

static void insert(const char *s, int length) {
    for (int i = 0, at = 0; i < length; i++) {
        int *next = &child[at][s[i] - 'a'];
        if (!*next)
            *next = nodes++;
        at = *next;
    }
}

static int count_repeats(int n, int width) {
    const long long mod = 1000000009;
    long long hash = 0, top = 1, first = 0;
    int repeats = 0;
    for (int i = 0; i < n; i++) {
        hash = (hash * 131 + text[i]) % mod;
        if (i < width) {
            top = top * 131 % mod;
            first = hash;
        } else {
            hash = ((hash - top * text[i - width]) % mod + mod) % mod;
            repeats += hash == first;
        }
    }
    return repeats;
}

int main(void) {
    long long total = 0;
    for (int round = 0; round < 4; round++) {
        for (int i = 0; i < N; i++)
            text[i] = 'a' + rand() % 4;
        sort_suffixes(N);
        for (int i = 0; i + 9 <= N; i++)
            insert(text + i, 9);
        for (int width = 1; width <= 10; width++)
            total += count_repeats(N, width);
        total += order[N / 2];
    }
    printf("%lld %d\n", total, nodes);
    return 0;
}
