// Counts the words of a text in a hash table, reading it with getchar.
// With an argument, prints its input.
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define SLOTS 262144

static struct {
    char word[16];
    int count;
} table[SLOTS];

static void print_text(void) {
    unsigned seed = 99;
    for (int i = 0; i < 1300000; i++) {
        seed = seed * 1664525u + 1013904223u;
        for (unsigned word = (seed >> 8) % (1 + (seed >> 4) % 90000) + 1; word; word /= 19)
            putchar((i % 9 ? 'a' : 'A') + word % 19);
        putchar(i % 12 ? ' ' : '\n');
    }
}

static int add(const char *word) {
    unsigned hash = 5381;
    for (const char *p = word; *p; p++)
        hash = hash * 33 + *p;
    unsigned slot = hash * 2654435761u >> 14;
    while (table[slot].count && strcmp(table[slot].word, word) != 0)
        slot = (slot + 1) % SLOTS;
    if (table[slot].count++ == 0)
        strcpy(table[slot].word, word);
    return slot;
}

int main(int argc, char **argv) {
    if (argc > 1 && argv[1]) {
        print_text();
        return 0;
    }
    char word[16];
    int length = 0, distinct = 0, best = 0, c;
    while ((c = getchar()) != EOF) {
        if (isalpha(c) && length < 15) {
            word[length++] = tolower(c);
        } else if (length > 0) {
            word[length] = '\0';
            int slot = add(word);
            distinct += table[slot].count == 1;
            if (table[slot].count > table[best].count)
                best = slot;
            length = 0;
        }
    }
    printf("%d %s %d\n", distinct, table[best].word, table[best].count);
    return 0;
}
