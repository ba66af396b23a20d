// Dynamic programming over weights, over two sequences and over subsets.
#include <stdio.h>
#include <string.h>

#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CITIES 18

int capacity, length, cities;
long long best[100001];
int ways[100001], common[2][6001], tour[1 << CITIES][CITIES], road[CITIES][CITIES];
char s[6001], t[6001];
unsigned seed = 31337;

int next_int(int bound) {
    seed = seed * 1103515245 + 12345;
    return (seed >> 10) % bound;
}

int main(void) {
    sscanf("100000 6000 18", "%d %d %d", &capacity, &length, &cities);
    ways[0] = 1;
    for (int item = 0; item < 500; item++) {
        int weight = 1 + next_int(2000), value = next_int(1000000);
        for (int w = capacity; w >= weight; w--)
            best[w] = MAX(best[w], best[w - weight] + value);
        for (int w = weight; w <= capacity; w++)
            ways[w] = (ways[w] + ways[w - weight]) % 1000000007;
    }

    for (int i = 0; i < length; i++) {
        s[i] = 'a' + next_int(20);
        t[i] = 'a' + next_int(20);
    }
    for (int i = 1; i <= length; i++) {
        for (int j = 1; j <= length; j++) {
            if (s[i - 1] == t[j - 1])
                common[i & 1][j] = common[~i & 1][j - 1] + 1;
            else
                common[i & 1][j] = MAX(common[~i & 1][j], common[i & 1][j - 1]);
        }
    }

    for (int i = 0; i < cities; i++)
        for (int j = 0; j < cities; j++)
            road[i][j] = 1 + next_int(1000);
    memset(tour, 0x3f, sizeof tour);
    tour[1][0] = 0;
    for (int seen = 1; seen < 1 << cities; seen++) {
        for (int from = 0; from < cities; from++) {
            if (!(seen >> from & 1))
                continue;
            for (int to = 0; to < cities; to++) {
                if (seen & 1 << to)
                    continue;
                if (tour[seen][from] + road[from][to] < tour[seen | 1 << to][to])
                    tour[seen | 1 << to][to] = tour[seen][from] + road[from][to];
            }
        }
    }
    printf("%lld %d %d %d\n", best[capacity], ways[capacity], common[length & 1][length],
           tour[(1 << cities) - 1][1]);
    return 0;
}
