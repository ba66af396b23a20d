// mode: check
#include <stdlib.h>

int main(void) {
    int *a = malloc(4 * sizeof *a), sum = 0;
    for (int i = 0; i < 4; i++)
        sum += a[i]; // fault: uninitialized_read a[0] is read before it is given a value (allocated on line 5)
    return sum;
}
