// A FILE pointer is looked up, never followed.
#include <stdio.h>

int main(void) {
    static long fake[27];
    fputs("x", (FILE *)fake); // fault: invalid_pointer not a stream
}
