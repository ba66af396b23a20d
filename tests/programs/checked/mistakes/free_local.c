// mode: check
#include <stdlib.h>

int main(void) {
    int a[4], *p = a;
    free(p); // fault: invalid_free free of p, but it points to a (declared
}
