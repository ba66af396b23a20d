// Undefined, but common in textbooks and quizzes, which print what gcc makes of it.
#include <stdio.h>

int main(void) {
    int x = 1, y = 5;
    printf("%d %d %d\n", x++, x++, x++);
    printf("%d %d %d\n", ++x, x, ++x);
    printf("%d %d %d\n", x, x++, x);
    printf("%d %d %d\n", x++, ++x, x--);
    x = 1, printf("%d\n", x++ + ++x);
    x = 1, printf("%d\n", ++x + ++x);
    x = 1, printf("%d\n", ++x + x++);
    x = 1, printf("%d\n", x - ++x);
    x = 1, x = x++, printf("%d\n", x);
    x = 3, x ^= y ^= x ^= y, printf("%d %d\n", x, y);
    x = x + y - (y = x), printf("%d %d\n", x, y);
}
