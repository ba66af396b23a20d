// mode: check
#include <stdio.h>

int main(void) {
    const char *format = "%d %d\n";
    printf(format, 1); // fault: format_mismatch %d
}
