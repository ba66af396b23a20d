// The running maximum is never read, but it decides how many cycles each round takes.
#include <stdio.h>

static int values[64];

int main(int argc, char **argv) {
    int most = argc, sum = argv != NULL;
    for (int i = 0; i < 64; i++)
        values[i] = i * 37 % 61;
    for (int i = 0; i < 64; i++) {
        if (values[i] > most)
            most = values[i];
        sum += i & 1;
    }
    printf("%d\n", sum);
    return 0;
}
