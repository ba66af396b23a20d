// mode: check
#include <stdlib.h>

struct node {
    int key;
    struct node *next;
};

int main(void) {
    struct node only = {1, NULL}, *p = &only;
    return p->next->key; // fault: null_dereference read of p->next->key, but p->next is NULL
}
