// mode: check
#include <stdio.h>

int main(void) {
    char digits[4];
    sprintf(digits, "%d", 1234); // fault: out_of_bounds digits has 4 elements
}
