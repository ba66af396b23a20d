// Switches, jumps and compound assignments in their less usual forms.
#include <stdio.h>

static void copy(char *to, const char *from, int count) {
    int rounds = (count + 3) / 4;
    switch (count % 4) {
    case 0: do { *to++ = *from++;
    case 3:      *to++ = *from++;
    case 2:      *to++ = *from++;
    case 1:      *to++ = *from++;
            } while (--rounds > 0);
    }
}

static const int NOTHING = 0;

static int choose(unsigned long value) {
    switch (value) {
        int skipped;
    default: skipped = 1; return skipped;
    case -1: return 2;
    case 1UL << 32: switch ((char)value) case 0: return 3;
    case NOTHING: break;
    }
    return 4;
}

int main(void) {
    char text[8] = "";
    copy(text, "abcdefg", 6);
    printf("%s %d %d %d %d\n", text, choose(5), choose(-1), choose(1UL << 32), choose(0));
    int i = 0;
    goto inside;
    for (; i < 5; i++) {
        switch (i) { case 1: continue; case 3: goto out; }
inside: printf("%d ", i);
    }
out:
    if (i) if (!i) puts("no"); else puts("dangling");
    unsigned char small = 250; small += 10; small /= 0.5;
    _Bool flag = 0; flag--; flag += 2;
    short shifted = -1; shifted >>= 20; 
    double real = 0.5; real++;
    char *cursor = text; cursor += 3u; cursor -= (unsigned char)1;
    printf("%d %d %d %g %c %c %d\n", small, flag, shifted, real, *cursor, 1[text], !real);
    return 0;
}
