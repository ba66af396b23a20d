// Quicksort, merge sort with a count of inversions, insertion sort, and a Fenwick tree.
#include <stdio.h>
#include <stdlib.h>

#define N 1000000

static void quicksort(int *a, int low, int high) {
    if (low >= high)
        return;
    int pivot = a[(low + high) / 2], i = low, j = high;
    while (i <= j) {
        while (a[i] < pivot)
            i++;
        while (a[j] > pivot)
            j--;
        if (i <= j) {
            int held = a[i];
            a[i++] = a[j];
            a[j--] = held;
        }
    }
    quicksort(a, low, j);
    quicksort(a, i, high);
}

static long long merge_sort(int *a, int *spare, int low, int high) {
    if (high - low < 2)
        return 0;
    int middle = (low + high) / 2, i = low, j = middle, k = low;
    long long inversions = merge_sort(a, spare, low, middle) + merge_sort(a, spare, middle, high);
    while (i < middle && j < high) {
        if (a[i] <= a[j]) {
            spare[k++] = a[i++];
        } else {
            spare[k++] = a[j++];
            inversions += middle - i;
        }
    }
    while (i < middle)
        spare[k++] = a[i++];
    while (j < high)
        spare[k++] = a[j++];
    for (i = low; i < high; i++)
        a[i] = spare[i];
    return inversions;
}

static void insertion_sort(int *a, int n) {
    for (int i = 1; i < n; i++) {
        int key = a[i], j = i - 1;
        for (; j >= 0 && a[j] > key; j--)
            a[j + 1] = a[j];
        a[j + 1] = key;
    }
}

static long long count_ascending_pairs(const int *a, int *tree) {
    long long pairs = 0;
    for (int i = 0; i < N; i++) {
        for (int x = a[i]; x > 0; x -= x & -x)
            pairs += tree[x];
        for (int x = a[i] + 1; x <= N; x += x & -x)
            tree[x]++;
    }
    return pairs;
}

static int *random_numbers(void) {
    int *a = malloc(N * sizeof(int));
    for (int i = 0; i < N; i++)
        a[i] = rand() % N;
    return a;
}

int main(void) {
    int *a = random_numbers(), *b = random_numbers(), *c = random_numbers();
    long long pairs = count_ascending_pairs(a, calloc(N + 1, sizeof(int)));
    quicksort(a, 0, N - 1);
    long long inversions = merge_sort(b, malloc(N * sizeof(int)), 0, N);
    insertion_sort(c, 25000);
    printf("%lld %d %lld %d\n", pairs, a[N / 3], inversions, c[777]);
    return 0;
}
