#include <stdio.h>
#include <stdlib.h>

struct node { int value; struct node *next; };

struct node *push(struct node *rest, int value) {
    struct node *fresh = malloc(sizeof *fresh);
    fresh->value = value;
    fresh->next = rest;
    return fresh;
}

int main(void) {
    struct node *list = NULL;
    for (int i = 3; i >= 1; i--)
        list = push(list, i * 10);

    int sum = 0;
    for (struct node *at = list; at; at = at->next)
        sum += at->value;
    printf("The sum is %d\n", sum);

    while (list) {
        struct node *next = list->next;
        free(list);
        list = next;
    }
}
