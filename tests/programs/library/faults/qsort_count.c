// A wrong count is blamed on the array, not on the copy that qsort makes.
// mode: check
#include <stdlib.h>

static int compare(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

int main(void) {
    int numbers[3] = {3, 2, 1};
    qsort(numbers, 4, sizeof(int), compare); // fault: out_of_bounds numbers
}
