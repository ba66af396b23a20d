// What was in registers or hoisted before a longjmp is right after it, and the stack comes back.
#include <setjmp.h>
#include <stdio.h>

static jmp_buf back;
static int counter, table[4];

static int descend(int depth, double weight) {
    char scratch[depth + 5000];
    scratch[depth] = 1;
    counter += scratch[depth];
    table[depth & 3] += depth;
    if (depth == 0)
        longjmp(back, counter % 5);
    return descend(depth - 1, weight * 2) + (int)weight;
}

static long attempt(int scale, double ratio) {
    volatile long total = 0;
    for (volatile int round = 0; round < 2000; round++) {
        int before = counter;
        switch (setjmp(back)) {
        case 0:
            total += scale * 7 + before + table[1];
            descend(round % 9, ratio);
            break;
        case 1:
            total += counter * (long)(ratio * 4) + table[1];
            break;
        default:
            total -= scale * 7;
        }
    }
    return total;
}

int main(void) {
    long first = attempt(3, 0.75);
    printf("%ld %ld\n", first, attempt(counter, 2.5));
    return 0;
}
