// Constants, conversions and updates at the widths that take two slots or part of one.
#include <stdio.h>

static void show(unsigned __int128 value) {
    printf("%016lx %016lx\n", (unsigned long)(value >> 64), (unsigned long)value);
}

int main(void) {
    volatile int one = 1;
    show(((unsigned __int128)0x0123456789abcdef << 64 | 0xfedcba9876543210) + one);
    show((__int128)-5 * one);
    show((__int128)0x8000000000000000 * one);
    show((unsigned __int128)-1 / (one + 2));

    __int128 wide[2] = {1, 2}, *at = wide;
    show((*at++)++);
    show(*at <<= 100);
    show(wide[0] + (wide[1] ? ({ __int128 inner = wide[1]; inner >> 4; }) : 0));

    long double real = 1.0L / 3, reals[1] = {real};
    printf("%.20Lf", reals[0]++);
    printf(" %.20Lf %d\n", real = reals[0] *= 3, 0.0L && one);

    signed char small = 127, *pointer = &small;
    unsigned char byte = 255;
    unsigned short half = 1;
    _Bool flag = 0;
    printf("%d", (*pointer)++);
    printf(" %d %d %d %d", small, ++byte, half -= 2, flag += 0.25);
    printf(" %d %d %d", flag--, (short)half, (unsigned short)small);
    printf(" %d %d\n", flag, byte += 3.9);
}
