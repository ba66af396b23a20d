// mode: check
#include <stdlib.h>

struct node {
    int key;
    struct node *next;
};

int main(void) {
    struct node *n = malloc(sizeof n);
    n->key = 1;
    n->next = NULL; // fault: out_of_bounds write to n->next, but the block has 8 bytes
}
