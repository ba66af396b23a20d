// The console asks for input whenever scanf wants some.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(void) {
    srand(time(NULL));
    int secret = rand() % 100 + 1;
    int guess, tries = 0;

    printf("Guess my number, from 1 to 100: ");
    while (scanf("%d", &guess) == 1) {
        tries++;
        if (guess == secret) {
            printf("Yes! That took %d tries.\n", tries);
            return 0;
        }
        printf("%s. Again: ", guess < secret ? "Higher" : "Lower");
    }
    printf("It was %d.\n", secret);
    return 0;
}
