// mode: check
#include <stdio.h>

int main(void) {
    int n;
    const char *format = "%ld";
    scanf(format, &n); // fault: out_of_bounds scanf writes 8 bytes to n, but n has 4 bytes
}
