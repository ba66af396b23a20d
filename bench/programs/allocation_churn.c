// Builds and frees binary trees, and replaces blocks of many sizes at random.
#include <stdio.h>
#include <stdlib.h>

#define LIVE 4096

typedef struct Tree {
    struct Tree *left, *right;
} Tree;

static Tree *grow(int depth) {
    Tree *tree = malloc(sizeof(Tree));
    tree->left = depth ? grow(depth - 1) : NULL;
    tree->right = depth ? grow(depth - 1) : NULL;
    return tree;
}

static int fell(Tree *tree) {
    int nodes = tree->left ? 1 + fell(tree->left) + fell(tree->right) : 1;
    free(tree);
    return nodes;
}

int main(void) {
    long long total = 0;
    for (int depth = 4; depth <= 16; depth += 4)
        for (int i = 0; i < 1 << (20 - depth); i++)
            total += fell(grow(depth));
    static int *blocks[LIVE];
    unsigned seed = 1;
    for (int i = 0; i < 5000000; i++) {
        seed = seed * 1664525u + 1013904223u;
        int slot = seed >> 20;
        if (blocks[slot])
            total += *blocks[slot];
        free(blocks[slot]);
        blocks[slot] = malloc(4 + (seed >> 8 & 511));
        *blocks[slot] = i & 15;
    }
    printf("%lld\n", total);
    return 0;
}
