// Elsewhere this prints whatever happened to be in memory.
#include <stdio.h>

int main(void) {
    int prices[3] = {4, 7, 2};
    int total;

    for (int i = 0; i < 3; i++)
        total += prices[i];
    printf("%d\n", total);
    return 0;
}
