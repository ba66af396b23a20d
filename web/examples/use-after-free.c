// Two pointers lead to one block, and it is freed through
// the first.
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int *balance = malloc(sizeof *balance);
    *balance = 100;
    int *same = balance;

    free(balance);
    printf("%d\n", *same);
    return 0;
}
