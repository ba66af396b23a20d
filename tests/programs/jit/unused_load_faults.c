// A load whose value goes nowhere still faults, on its line in the inlined function.
#include <stdio.h>

static int peek(const int *pointer) {
    return *pointer * 0; // fault: null_dereference read
}

int main(int argc, char **argv) {
    int cell = 0, total = 0;
    for (int i = 0; i < 1000; i++)
        total += peek(i < 700 * argc ? &cell : NULL) + (argv != NULL);
    return total;
}
