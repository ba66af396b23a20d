// mode: check
#include <stdlib.h>
#include <string.h>

static char *copy(const char *text) {
    return strdup(text); // leak: 8
}

int main(void) {
    for (int i = 0; i < 3; i++) {
        int *lost = malloc(10); // leak: 30
        free(malloc(100));
    }
    copy("abc");
    copy("def");
    char *grown = malloc(1);
    grown = realloc(grown, 50); // leak: 50
}
