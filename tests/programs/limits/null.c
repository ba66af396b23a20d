#include <stdio.h>

struct node { int key; struct node *next; };

static int second(struct node *list) {
    return list->next->key; // fault: null_dereference
}

int main(void) {
    puts("before");
    return second(&(struct node){1, NULL});
}
