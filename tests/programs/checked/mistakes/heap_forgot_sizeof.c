// mode: check
#include <stdlib.h>

int main(void) {
    int *a = malloc(10);
    for (int i = 0; i < 10; i++)
        a[i] = i; // fault: out_of_bounds write to a[2], but the block has room for 2 elements, in 10 bytes
}
