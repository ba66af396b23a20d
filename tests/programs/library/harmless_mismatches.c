// Checked mode lets through what prints the right value on every 64-bit machine.
#include <stdio.h>
#include <string.h>

static int (*const show)(const char *, ...) = printf;

int main(void) {
    char letter = 'a';
    show("%d %u %c %x %hhd\n", letter, -1, 98, -2, 300);
    show("%d %ld %lld %zu\n", strlen("four"), 5, 6L, 7LL);
    show("%p %s\n", NULL, "extra arguments are ignored", 1, 2.0);
}
