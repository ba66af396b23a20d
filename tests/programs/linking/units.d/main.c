#include "shared.h"
#include <stdio.h>

static int own = 1;
int __attribute__((weak)) chosen(void) { return 0; }
int *alias = &table[2];

int main(void) {
    printf("%d %d %d %d %d %d\n", own, other_own(), *alias, chosen(), square(3), hooks[0]());
}
