// %n cannot write to a literal.
#include <stdio.h>

int main(void) {
    printf("%n", (int *)"constant"); // fault: read_only_write
}
