// Selection sort. swap reaches the array through two
// pointers.
#include <stdio.h>

void swap(int *a, int *b) {
    int kept = *a;
    *a = *b;
    *b = kept;
}

int main(void) {
    int numbers[6] = {31, 4, 15, 9, 26, 5};

    for (int i = 0; i < 5; i++) {
        int least = i;
        for (int j = i + 1; j < 6; j++)
            if (numbers[j] < numbers[least])
                least = j;
        swap(&numbers[i], &numbers[least]);
    }
    for (int i = 0; i < 6; i++)
        printf("%d ", numbers[i]);
    printf("\n");
    return 0;
}
