// Counts the words of its input, and how often each
// argument is among them.
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    int found[8] = {0};
    int words = 0;
    char word[16];

    while (scanf("%15s", word) == 1) {
        words++;
        for (int i = 1; i < argc && i < 8; i++)
            if (strcmp(word, argv[i]) == 0)
                found[i]++;
    }
    printf("%d words\n", words);
    for (int i = 1; i < argc && i < 8; i++)
        printf("%s: %d\n", argv[i], found[i]);
    return 0;
}
