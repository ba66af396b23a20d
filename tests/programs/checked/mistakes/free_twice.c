// mode: check
#include <stdlib.h>

int main(void) {
    char *p = malloc(4);
    char *alias = p;
    free(p);
    free(alias); // fault: double_free free of alias, but the block is gone already: freed on line 7, allocated on line 5
}
