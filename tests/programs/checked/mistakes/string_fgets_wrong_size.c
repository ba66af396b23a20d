// mode: check
#include <stdio.h>

int main(void) {
    char line[5];
    fgets(line, 50, stdin); // fault: out_of_bounds line has 5 elements
}
