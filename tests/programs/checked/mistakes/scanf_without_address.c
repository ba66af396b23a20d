// mode: check
#include <stdio.h>

int main(void) {
    int n = 0;
    const char *format = "%d";
    scanf(format, n); // fault: format_mismatch %d
}
