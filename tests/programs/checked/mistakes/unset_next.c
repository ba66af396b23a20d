// mode: check
#include <stdlib.h>

struct node {
    int key;
    struct node *next;
};

int main(void) {
    struct node *head = malloc(sizeof *head);
    head->key = 1;
    for (struct node *n = head; n; n = n->next) // fault: uninitialized_read n->next is read
        n->key++;
}
