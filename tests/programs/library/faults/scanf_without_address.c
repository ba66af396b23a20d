// The value is passed instead of the address.
// mode: check
#include <stdio.h>

int main(void) {
    int number = 0;
    const char *format = "%d";
    sscanf("1", format, number); // fault: format_mismatch is a & missing
}
