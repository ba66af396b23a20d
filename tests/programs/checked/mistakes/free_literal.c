// mode: check
#include <stdlib.h>

int main(void) {
    char *name = malloc(8);
    name = "Ada";
    free(name); // fault: invalid_free it points to a string literal
}
