// limit: heap=1000000
#include <stdlib.h>

int main(void) {
    char *fits = malloc(500000), *too_much = malloc(600000);
    int is_wrong = !fits || too_much;
    free(fits);
    return is_wrong;
}
