// mode: check
#include <stdlib.h>

struct node {
    struct node *next;
};

int main(void) {
    struct node *head = calloc(1, sizeof *head);
    for (struct node *n = head; n; n = n->next) // fault: use_after_free read of n->next
        free(n);
}
