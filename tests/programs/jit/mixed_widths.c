// Arithmetic that is narrower or wider than the memory it updates.
#include <stdio.h>

static unsigned long wide[4] = {-1UL, 1UL << 40, 0xffffffff, 5};
static unsigned char narrow[4] = {255, 128, 1, 0};

int main(int argc, char **argv) {
    unsigned step = argc + (argv == NULL);
    for (int i = 0; i < 4 * argc; i++) {
        wide[i] = (unsigned)wide[i] + step;
        narrow[i] += step * 0x100000001UL;
    }
    for (int i = 0; i < 4 * argc; i++)
        printf("%lx %d\n", wide[i], narrow[i]);
    return 0;
}
