// mode: check
#include <stdlib.h>
#include <string.h>

int main(void) {
    char *p = malloc(1000000);
    memset(p, 1, 900000);
    return p[899999] + p[900000]; // fault: uninitialized_read p[900000] is read
}
