// Breadth-first search and flood fill on a grid, union-find, and Floyd-Warshall.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIDE 700
#define NODES 420

typedef struct {
    int row, column;
} Cell;

static const int dr[] = {-1, 0, 1, 0}, dc[] = {0, 1, 0, -1};
static char grid[SIDE][SIDE];
static int steps[SIDE][SIDE], parent[SIDE * SIDE], cost[NODES][NODES];
static Cell queue[SIDE * SIDE];

static bool is_open(int r, int c) {
    return r >= 0 && r < SIDE && c >= 0 && c < SIDE && grid[r][c] == '.';
}

static int farthest_from(Cell start) {
    int head = 0, tail = 0;
    memset(steps, -1, sizeof steps);
    steps[start.row][start.column] = 0;
    queue[tail++] = start;
    while (head < tail) {
        Cell at = queue[head++];
        for (int d = 0; d < 4; d++) {
            Cell to = {at.row + dr[d], at.column + dc[d]};
            if (is_open(to.row, to.column) && steps[to.row][to.column] < 0) {
                steps[to.row][to.column] = steps[at.row][at.column] + 1;
                queue[tail++] = to;
            }
        }
    }
    return steps[queue[tail - 1].row][queue[tail - 1].column];
}

static int fill(int r, int c) {
    if (r < 0 || r >= SIDE || c < 0 || c >= SIDE || grid[r][c] != '#')
        return 0;
    grid[r][c] = '+';
    return 1 + fill(r - 1, c) + fill(r + 1, c) + fill(r, c - 1) + fill(r, c + 1);
}

static int find(int x) {
    return parent[x] == x ? x : (parent[x] = find(parent[x]));
}

int main(void) {
    long long total = 0;
    for (int round = 0; round < 8; round++) {
        for (int r = 0; r < SIDE; r++) {
            for (int c = 0; c < SIDE; c++) {
                grid[r][c] = rand() % 10 < 3 ? '#' : '.';
                parent[r * SIDE + c] = r * SIDE + c;
            }
        }
        total += farthest_from((Cell){SIDE / 2, SIDE / 2});
        for (int r = 0; r < SIDE; r++) {
            for (int c = 0; c < SIDE; c++) {
                total += fill(r, c) > 10;
                for (int d = 0; d < 2; d++)
                    if (is_open(r, c) && is_open(r + dr[d], c + dc[d]))
                        parent[find(r * SIDE + c)] = find((r + dr[d]) * SIDE + c + dc[d]);
            }
        }
        total += find(SIDE * 5 + 5);
    }
    for (int i = 0; i < NODES; i++)
        for (int j = 0; j < NODES; j++)
            cost[i][j] = 1 + rand() % 100000;
    for (int k = 0; k < NODES; k++)
        for (int i = 0; i < NODES; i++)
            for (int j = 0; j < NODES; j++)
                if (cost[i][k] + cost[k][j] < cost[i][j])
                    cost[i][j] = cost[i][k] + cost[k][j];
    printf("%lld %d\n", total, cost[3][NODES - 1]);
    return 0;
}
