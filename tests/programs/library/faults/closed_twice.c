// A stale handle stays recognisable after another file is opened.
#include <stdio.h>

int main(void) {
    FILE *file = tmpfile();
    fclose(file);
    tmpfile();
    fclose(file); // fault: double_free already closed
}
