#include <stdio.h>
#include <stdlib.h>

struct tree {
    struct tree *left;
    int key;
    struct tree *right;
};

struct tree *insert(struct tree *node, int key) {
    if (node == NULL) {
        node = calloc(1, sizeof *node);
        node->key = key;
    } else if (key < node->key) {
        node->left = insert(node->left, key);
    } else {
        node->right = insert(node->right, key);
    }
    return node;
}

void print_and_free(struct tree *node) {
    if (node == NULL)
        return;
    print_and_free(node->left);
    printf("%d ", node->key);
    print_and_free(node->right);
    free(node);
}

int main(void) {
    struct tree *root = NULL;
    root = insert(root, 50);
    root = insert(root, 30);
    root = insert(root, 70);
    root = insert(root, 20);
    root = insert(root, 40);
    root = insert(root, 80);
    print_and_free(root);
    printf("\n");
    return 0;
}
