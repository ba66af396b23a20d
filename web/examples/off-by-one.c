// One character of this program is wrong. Run it to find
// out which.
#include <stdio.h>

int main(void) {
    int scores[5] = {72, 88, 95, 61, 84};
    int total = 0;

    for (int i = 0; i <= 5; i++)
        total += scores[i];
    printf("The average is %d\n", total / 5);
    return 0;
}
