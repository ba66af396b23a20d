// Checked mode names the conversion and the argument.
// mode: check
#include <stdio.h>

int main(void) {
    const char *format = "%s %5d";
    printf(format, "", 1.5); // fault: format_mismatch %5d needs an int, but argument 2 after the format is a double
}
