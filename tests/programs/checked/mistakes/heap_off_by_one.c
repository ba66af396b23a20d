// mode: check
#include <stdlib.h>

int main(void) {
    int *a = malloc(10 * sizeof *a);
    for (int i = 0; i <= 10; i++)
        a[i] = i; // fault: out_of_bounds write to a[10], but the block has room for 10 elements, in 40 bytes (allocated on line 5)
}
