// Output stops at the limit exactly, whichever stream passes it.
// limit: output=20
#include <stdio.h>

int main(void) {
    printf("twelve bytes");
    fputs("four", stderr);
    printf("%-2000000000d", 123456); // fault: output_limit
}
