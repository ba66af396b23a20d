// mode: check
#include <stdlib.h>

int main(void) {
    int *previous = NULL, sum = 0;
    for (int i = 0; i < 2; i++) {
        int current = i;
        if (previous)
            sum += *previous; // fault: use_after_return current no longer exists
        previous = &current;
    }
    return sum;
}
