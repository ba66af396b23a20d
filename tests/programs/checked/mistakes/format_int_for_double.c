// mode: check
#include <stdio.h>

int main(void) {
    const char *format = "%d\n";
    printf(format, 1.5); // fault: format_mismatch %d
}
