// A wrong width is a fault once it loses the value.
// mode: check
#include <stdio.h>

int main(void) {
    const char *format = "%d";
    printf(format, 5000000000); // fault: format_mismatch is a long
}
