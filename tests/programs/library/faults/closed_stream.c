// Checked mode stops at a stream that was closed.
// mode: check
#include <stdio.h>

int main(void) {
    FILE *file = tmpfile();
    fclose(file);
    fputs("late", file); // fault: use_after_free already closed
}
