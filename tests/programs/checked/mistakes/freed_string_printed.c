// mode: check
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    char *name = strdup("Ada");
    free(name);
    puts(name); // fault: use_after_free puts reads name
}
