// Each unknown name is reported once, with its likeliest remedy.
#include <stdio.h>

struct node { int value; struct node *next; };

int main(void) {
    int counter = 0;
    countr++; // error: 'countr' is not declared; did you mean 'counter'?
    countr--;
    node *head = 0; // error: unknown type name 'node'; write 'struct node'
    head->value = 1;
    uint32_t wide = 1; // error: add #include <stdint.h>
    int most = INT_MAX; // error: add #include <limits.h>
    itn typo; // error: did you mean 'int'?
    string name; // error: an array of 'char'
    struct node item, *link = &item;
    item.vaule = 1; // error: no member named 'vaule'; did you mean 'value'?
    link.value = 2; // error: did you mean '->value'?
    item->value = 3; // error: did you mean '.value'?
    struct tm now; // error: add #include <time.h>
    goto nowhere; // error: there is no label 'nowhere'
}
