// mode: check
#include <stdio.h>

int main(void) {
    const char *format = "%s\n";
    printf(format, 42); // fault: format_mismatch %s
}
