// A conversion with nothing to convert.
// mode: check
#include <stdio.h>

int main(void) {
    const char *format = "%d %s";
    printf(format, 1); // fault: format_mismatch no argument is left
}
